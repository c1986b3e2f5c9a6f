import type fc from 'fast-check';
import type { Domain, Span } from './domain';

export type Picker = (rng: fc.Random) => number | bigint;

/** One entry of a `dist`. A shared weight is that of the whole span (`:/`), else of each value (`:=`). */
export interface Weight {
  readonly span: Span;
  readonly weight: number;
  readonly shared: boolean;
}

/** The numbers `low + index * step`, for an index from 0 to `last`. */
export interface EvenRange {
  readonly low: number;
  readonly step: number;
  readonly last: number;
}

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export const held = (value: bigint, wide: boolean): number | bigint => (wide ? value : Number(value));

export function pickFrom(domain: Domain, rng: fc.Random): bigint {
  return domain.at(rng.nextBigInt(0n, domain.size - 1n));
}

/** The last index whose start is not above the value. */
function indexAt(starts: readonly number[], value: number): number {
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (starts[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function evenRange({ spans, low, high, step, size }: Domain, wide: boolean): EvenRange | undefined {
  if (wide || spans.length > 1 || high - low > MAX_SAFE) return undefined;
  return { low: Number(low), step: Number(step), last: Number(size) - 1 };
}

export function uniformPicker(domain: Domain, wide: boolean): Picker {
  if (domain.size === 1n) {
    const only = held(domain.low, wide);
    return () => only;
  }
  if (wide || domain.high - domain.low > MAX_SAFE) return (rng) => held(pickFrom(domain, rng), wide);
  const step = Number(domain.step);
  const last = Number(domain.size) - 1;
  const lows = domain.spans.map(([low]) => Number(low));
  if (lows.length === 1) {
    const [low] = lows;
    return (rng) => low + rng.nextInt(0, last) * step;
  }
  const starts = runningTotals(domain.spans.map(([low, high]) => Number((high - low) / domain.step) + 1));
  starts.pop();
  return (rng) => {
    const index = rng.nextInt(0, last);
    const span = indexAt(starts, index);
    return lows[span] + (index - starts[span]) * step;
  };
}

/** Zero, then the total after each amount. */
function runningTotals(amounts: readonly number[]): number[] {
  const totals = [0];
  for (const amount of amounts) totals.push(totals[totals.length - 1] + amount);
  return totals;
}

/** Picks an index in proportion to its weight, which is honoured to within 2^-32 of the total. */
export function indexPicker(weights: readonly number[]): (rng: fc.Random) => number {
  if (weights.length === 1) return () => 0;
  const starts = runningTotals(weights);
  const scale = starts[weights.length] / 2 ** 32;
  starts.pop();
  return (rng) => indexAt(starts, rng.nextInt(0, 0xffff_ffff) * scale);
}

/** Ratios of counts that may be too large for a double. */
export function proportions(counts: readonly bigint[]): number[] {
  const excess = BigInt(Math.max(0, ...counts.map((count) => count.toString(2).length - 900)));
  return counts.map((count) => Number(count >> excess));
}

/** Picks by the weights among the values of the domain; uniformly if no weight touches it. */
export function weightedPicker(domain: Domain, weights: readonly Weight[], wide: boolean): Picker {
  const parts = weights
    .map((entry) => ({ ...entry, values: domain.within([entry.span]) }))
    .filter(({ values }) => !values.empty);
  if (parts.length === 0) return uniformPicker(domain, wide);
  const sizes = proportions(parts.map(({ values, shared }) => (shared ? 1n : values.size)));
  const pickPart = indexPicker(parts.map(({ weight }, index) => weight * (sizes[index] || 1)));
  const pickers = parts.map(({ values }) => uniformPicker(values, wide));
  return (rng) => pickers[pickPart(rng)](rng);
}
