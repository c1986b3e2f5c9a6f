import { type CoverValue, isKind, type Values } from './bins';

export type Integer = number | bigint;

/** The part of `Random` that aiming at a bin needs. Both bounds are inclusive. */
export interface IntegerSource {
  int(min: number, max: number): number;
}

/** How many members are tried in search of one that is not excluded. */
const SEARCH_LIMIT = 1 << 16;

export function toBigInt(value: Integer): bigint {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new Error(`${value} is not an integer that a number holds exactly`);
  }
  return BigInt(value);
}

/** A number where that is exact, since numbers compare several times faster. */
export function narrow(value: bigint): Integer {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function randomBelow(limit: bigint, random: IntegerSource): bigint {
  let wide = 0n;
  for (let room = limit << 24n; room > 0n; room >>= 24n)
    wide = (wide << 24n) | BigInt(random.int(0, 0xffffff));
  return wide % limit;
}

class Wildcard {
  readonly ones: bigint;
  readonly free: bigint;
  private readonly narrowOnes: number;
  private readonly narrowCare: number;

  constructor(pattern: string) {
    const digits = pattern.replaceAll('_', '');
    if (!/^[01?xz]+$/i.test(digits))
      throw new Error(`wildcard '${pattern}' may hold only 0, 1, ?, x, z and _`);
    this.ones = BigInt(`0b${digits.replace(/[^1]/g, '0')}`);
    this.free = BigInt(`0b${digits.replace(/[01]/g, '0').replace(/[^0]/g, '1')}`);
    // NaN equals nothing: no 32-bit value matches a pattern with a 1 above bit 31.
    this.narrowOnes = this.ones >> 32n ? NaN : Number(BigInt.asIntN(32, this.ones));
    this.narrowCare = Number(BigInt.asIntN(32, ~this.free));
  }

  has(value: Integer): boolean {
    if (typeof value === 'number') {
      if (value >>> 0 === value) return (value & this.narrowCare) === this.narrowOnes;
      if (!Number.isInteger(value)) return false;
    }
    return (BigInt(value) & ~this.free) === this.ones;
  }

  *members(): Generator<bigint> {
    let bits = 0n;
    do {
      yield this.ones | bits;
      bits = (bits - this.free) & this.free;
    } while (bits !== 0n);
  }
}

/** The values of one bin: integer intervals, wildcards and strings. */
export class ValueSet {
  readonly intervals: { low: Integer; high: Integer }[] = [];
  readonly wildcards: Wildcard[] = [];
  readonly strings: string[] = [];
  /** The type the author wrote, in which members are handed back. */
  private written: 'number' | 'bigint' | 'boolean' = 'number';

  constructor(values: Values) {
    this.add(values);
  }

  has(value: Integer | string): boolean {
    if (typeof value === 'string') return this.strings.includes(value);
    for (let i = 0; i < this.intervals.length; i++) {
      if (value >= this.intervals[i].low && value <= this.intervals[i].high) return true;
    }
    for (let i = 0; i < this.wildcards.length; i++) if (this.wildcards[i].has(value)) return true;
    return false;
  }

  /** The first member outside `excluded`, or undefined when there is none. */
  first(excluded: ValueSet): CoverValue | undefined {
    let tries = 0;
    const isKept = (value: bigint): boolean => {
      if (++tries > SEARCH_LIMIT)
        throw new Error(
          `${SEARCH_LIMIT} values of a bin in a row are ignored or illegal; narrow the bin, or remove it`,
        );
      return !excluded.has(value);
    };
    for (const { low, high } of this.intervals) {
      for (let value = BigInt(low); value <= high; value = excluded.endOfRun(value) + 1n)
        if (isKept(value)) return this.asWritten(value);
    }
    for (const wildcard of this.wildcards) {
      if (excluded.holdsAll(wildcard)) continue;
      for (const value of wildcard.members()) if (isKept(value)) return this.asWritten(value);
    }
    return this.strings.find((value) => !excluded.has(value));
  }

  /** The last of some members in a row that begin with this one. */
  private endOfRun(member: bigint): bigint {
    const interval = this.intervals.find(({ low, high }) => member >= low && member <= high);
    if (interval) return BigInt(interval.high);
    const free = this.wildcards.find((wildcard) => wildcard.has(member))?.free ?? 0n;
    return member | (free & ~(free + 1n));
  }

  /** Whether one part of this set has every member. */
  private holdsAll({ ones, free }: Wildcard): boolean {
    return (
      this.intervals.some(({ low, high }) => low <= ones && (ones | free) <= high) ||
      this.wildcards.some((other) => other.has(ones) && other.has(ones | free))
    );
  }

  /** A random member outside `excluded`: one of the listed parts, then a value in it. */
  pick(excluded: ValueSet, random: IntegerSource): CoverValue | undefined {
    const { intervals, wildcards, strings } = this;
    for (let tries = 0; tries < 32; tries++) {
      const part = random.int(0, intervals.length + wildcards.length + strings.length - 1);
      let value: bigint | string;
      if (part < intervals.length) {
        const low = BigInt(intervals[part].low);
        value = low + randomBelow(BigInt(intervals[part].high) - low + 1n, random);
      } else if (part < intervals.length + wildcards.length) {
        const { ones, free } = wildcards[part - intervals.length];
        value = ones | (randomBelow(1n << BigInt(free.toString(2).length), random) & free);
      } else value = strings[part - intervals.length - wildcards.length];
      if (!excluded.has(value)) return typeof value === 'string' ? value : this.asWritten(value);
    }
    return this.first(excluded);
  }

  /** The same text for the same definition; it goes into a covergroup's signature. */
  describe(): string {
    return [
      ...this.intervals.map(({ low, high }) => `${low}:${high}`),
      ...this.wildcards.map(({ ones, free }) => `${ones}?${free}`),
      ...this.strings.map((value) => JSON.stringify(value)),
    ].join();
  }

  private asWritten(value: bigint): CoverValue {
    if (this.written === 'boolean' && (value === 0n || value === 1n)) return value === 1n;
    return this.written === 'bigint' ? value : narrow(value);
  }

  private add(values: Values): void {
    if (typeof values === 'string') this.strings.push(values);
    else if (typeof values === 'boolean') {
      this.written = 'boolean';
      this.addInterval(Number(values), Number(values));
    } else if (typeof values === 'number' || typeof values === 'bigint') this.addInterval(values, values);
    else if (isKind(values, 'range')) this.addInterval(values.low, values.high);
    else if (isKind(values, 'wildcard')) this.wildcards.push(new Wildcard(values.pattern));
    else if (Array.isArray(values)) for (const part of values as readonly Values[]) this.add(part);
    else throw new Error('expected a value, a range, a wildcard or a list of them');
  }

  private addInterval(low: Integer, high: Integer): void {
    if (low > high) throw new Error(`range ${low} to ${high} is empty`);
    if (typeof low === 'bigint' || typeof high === 'bigint') this.written = 'bigint';
    this.intervals.push({ low: narrow(toBigInt(low)), high: narrow(toBigInt(high)) });
  }
}
