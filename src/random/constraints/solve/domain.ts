/** Integers from the first to the second, both included. */
export type Span = readonly [low: bigint, high: bigint];

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const magnitude = (a: bigint): bigint => (a < 0n ? -a : a);
export const floorMod = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;
export const floorDiv = (a: bigint, b: bigint): bigint => (a - floorMod(a, b)) / b;
export const ceilDiv = (a: bigint, b: bigint): bigint => -floorDiv(-a, b);
export const bitLength = (a: bigint): number => (a === 0n ? 0 : magnitude(a).toString(2).length);

export function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? magnitude(a) : gcd(b, a % b);
}

/** The x with a * x = 1 (mod m), for coprime a and m. */
function inverse(a: bigint, m: bigint): bigint {
  let [rest, nextRest, factor, nextFactor] = [floorMod(a, m), m, 1n, 0n];
  while (nextRest !== 0n) {
    const quotient = rest / nextRest;
    [rest, nextRest] = [nextRest, rest - quotient * nextRest];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return floorMod(factor, m);
}

/** Sorts spans, drops the empty ones and joins those that touch. */
export function normalise(spans: readonly Span[]): Span[] {
  const joined: [bigint, bigint][] = [];
  const sorted = spans.filter(([low, high]) => low <= high).sort(([a], [b]) => (a < b ? -1 : 1));
  for (const [low, high] of sorted) {
    const last = joined.at(-1);
    if (last && low <= last[1] + 1n) last[1] = greatest(last[1], high);
    else joined.push([low, high]);
  }
  return joined;
}

/** What normalised spans leave of `low..high`. */
export function complement(spans: readonly Span[], low: bigint, high: bigint): Span[] {
  const gaps: Span[] = [];
  let next = low;
  for (const [from, to] of spans) {
    gaps.push([next, least(from - 1n, high)]);
    next = greatest(next, to + 1n);
  }
  gaps.push([next, high]);
  return gaps.filter(([from, to]) => from <= to);
}

export function intersect(left: readonly Span[], right: readonly Span[]): Span[] {
  const common: Span[] = [];
  for (let l = 0, r = 0; l < left.length && r < right.length;) {
    const low = greatest(left[l][0], right[r][0]);
    const high = least(left[l][1], right[r][1]);
    if (low <= high) common.push([low, high]);
    if (left[l][1] < right[r][1]) l++;
    else r++;
  }
  return common;
}

export const hex = (value: bigint): string =>
  magnitude(value) < 256n ? `${value}` : `${value < 0n ? '-' : ''}0x${magnitude(value).toString(16)}`;

/** A finite set of integers: every `step`th value of some spans, all of which end on such a value. */
export class Domain {
  readonly size: bigint;

  private constructor(
    readonly spans: readonly Span[],
    readonly step: bigint,
  ) {
    let size = 0n;
    for (const [low, high] of spans) size += (high - low) / step + 1n;
    this.size = size;
  }

  static range(low: bigint, high: bigint): Domain {
    return new Domain(low <= high ? [[low, high]] : [], 1n);
  }

  get empty(): boolean {
    return this.spans.length === 0;
  }

  get low(): bigint {
    return this.spans[0][0];
  }

  get high(): bigint {
    return this.spans[this.spans.length - 1][1];
  }

  has(value: bigint): boolean {
    return this.spans.some(
      ([low, high]) => low <= value && value <= high && (value - low) % this.step === 0n,
    );
  }

  /** The values that lie in the normalised spans. */
  within(spans: readonly Span[]): Domain {
    return this.empty ? this : Domain.onGrid(intersect(this.spans, spans), this.step, this.low);
  }

  between(low: bigint, high: bigint): Domain {
    return this.within(low <= high ? [[low, high]] : []);
  }

  without(value: bigint): Domain {
    return this.empty ? this : this.within(complement([[value, value]], this.low, this.high));
  }

  /** The values that leave `residue` when divided by `modulus`. */
  congruent(modulus: bigint, residue: bigint): Domain {
    if (this.empty) return this;
    const common = gcd(this.step, modulus);
    const gap = residue - this.low;
    if (gap % common !== 0n) return new Domain([], 1n);
    const period = modulus / common;
    const steps = floorMod((gap / common) * inverse(this.step / common, period), period);
    return Domain.onGrid(this.spans, this.step * period, this.low + steps * this.step);
  }

  /** The value that has `index` smaller ones. */
  at(index: bigint): bigint {
    let rest = index * this.step;
    for (const [low, high] of this.spans) {
      if (rest <= high - low) return low + rest;
      rest -= high - low + this.step;
    }
    throw new RangeError(`A domain of ${this.size} values has no index ${index}`);
  }

  /** How many values are smaller than this one. */
  indexOf(value: bigint): bigint {
    return this.between(this.low, value - 1n).size;
  }

  /** The value nearest to zero. */
  get simplest(): bigint {
    if (this.low >= 0n) return this.low;
    if (this.high <= 0n) return this.high;
    const index = this.indexOf(0n);
    const [below, above] = [this.at(index - 1n), this.at(index)];
    return -below < above ? below : above;
  }

  halves(): [Domain, Domain] {
    const middle = this.at(this.size / 2n);
    return [this.between(this.low, middle - 1n), this.between(middle, this.high)];
  }

  toString(): string {
    const spans = this.spans.map(([low, high]) => (low === high ? hex(low) : `${hex(low)}..${hex(high)}`));
    const shown = spans.length > 6 ? [...spans.slice(0, 6), '...'] : spans;
    return `${shown.join(', ')}${this.step > 1n ? ` in steps of ${this.step}` : ''}`;
  }

  private static onGrid(spans: readonly Span[], step: bigint, origin: bigint): Domain {
    if (step === 1n) return new Domain(spans, step);
    const trimmed = spans.map(([low, high]): Span => [
      low + floorMod(origin - low, step),
      high - floorMod(high - origin, step),
    ]);
    return new Domain(
      trimmed.filter(([low, high]) => low <= high),
      step,
    );
  }
}
