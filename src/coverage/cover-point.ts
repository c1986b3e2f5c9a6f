import { CheckFailure } from '../cosim/errors';
import { type BinSpec, bins, type CoverValue, isKind, type SplitBins, type Values } from './bins';
import { MATCHED, Transition } from './transition';
import { type Integer, narrow, toBigInt, ValueSet } from './value-set';

export const MAX_POINT_BINS = 65_536;
/** Values from 0 up to this are looked up in a table, the rest by binary search. */
const TABLE_SIZE = 1024;

export const NO_BIN = -1;
/** Or anything else that a table cannot tell. */
export const SEVERAL_BINS = -2;

export interface CoverItemOptions<Sample> {
  /** Sample only when this holds: `iff`. */
  readonly when?: (sample: Sample) => boolean;
  /** Share in the group's figure; 0 leaves it out. Default 1. */
  readonly weight?: number;
  /** Hits that cover a bin. Default: the group's, or 1. */
  readonly atLeast?: number;
}

export interface CoverPointOptions<Sample> extends CoverItemOptions<Sample> {
  /** What to sample. `undefined` skips the point, and its crosses, for this sample. */
  readonly value: (sample: Sample) => CoverValue | undefined;
  /** Named bins; or a list of values, each a bin named after it; or `bins.each` or `bins.split`. */
  readonly bins?: Readonly<Record<string, BinSpec>> | readonly CoverValue[] | SplitBins;
  /** Instead of `bins`: automatic bins over an unsigned value of this many bits. */
  readonly width?: number;
  /** The most automatic bins. Default 64. */
  readonly autoBinMax?: number;
  /** Values taken out of every bin. A bin left with none is dropped. */
  readonly ignore?: Values;
  /** Values and transitions that fail the test. The values are also taken out of every bin. */
  readonly illegal?: Readonly<Record<string, BinSpec>>;
}

export interface PointBin {
  readonly name: string;
  readonly values?: ValueSet;
  readonly transition?: Transition;
  /** The bin's first value; transitions have none. */
  readonly first?: CoverValue;
}

/** What is known of a value without looking at wildcards or history. */
interface Segment {
  readonly bins: number[];
  excluded: boolean;
}

/** Prefixes an error with the part of the definition that it is about. */
export function within<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new Error(`${place}: ${(error as Error).message}`, { cause: error });
  }
}

function split(prefix: string, { low, high, count }: SplitBins): [string, Values][] {
  if (low > high) throw new Error(`range ${low} to ${high} is empty`);
  if (count !== undefined && !(Number.isInteger(count) && count > 0))
    throw new Error(`cannot make ${count} bins`);
  const [start, end] = [toBigInt(low), toBigInt(high)];
  const size = end - start + 1n;
  const parts = count === undefined || count > size ? size : BigInt(count);
  if (parts > MAX_POINT_BINS) throw new Error(`${parts} bins are more than a point's ${MAX_POINT_BINS}`);
  const asWritten = (value: bigint): Integer => (typeof high === 'bigint' ? value : narrow(value));
  return Array.from({ length: Number(parts) }, (_, i) => {
    const from = start + BigInt(i) * (size / parts);
    const to = i === Number(parts) - 1 ? end : from + size / parts - 1n;
    const label = from === to ? `${from}` : `${from}..${to}`;
    return [prefix ? `${prefix}[${label}]` : label, bins.range(asWritten(from), asWritten(to))];
  });
}

function declaredBins<Sample>({
  bins: given,
  width,
  autoBinMax = 64,
}: CoverPointOptions<Sample>): [string, BinSpec][] {
  if ((given === undefined) === (width === undefined)) throw new Error('give either bins or a width');
  if (given === undefined) {
    if (!Number.isInteger(width) || width! < 1 || width! > 1024)
      throw new Error(`width ${width} is not 1 to 1024`);
    return split('', bins.split(0, narrow((1n << BigInt(width!)) - 1n), autoBinMax));
  }
  if (Array.isArray(given)) {
    return (given as readonly CoverValue[]).map((value) => {
      if (typeof value === 'object') throw new Error('a list of bins holds plain values; name the others');
      return [String(value), value];
    });
  }
  return isKind(given, 'split') ? split('', given) : Object.entries(given as Record<string, BinSpec>);
}

/** A compiled cover point. It holds no counts or history, so that instances can share it. */
export class CoverPoint<Sample> {
  readonly value: (sample: Sample) => CoverValue | undefined;
  readonly when: ((sample: Sample) => boolean) | undefined;
  readonly bins: PointBin[] = [];
  /** Ignored and illegal values. */
  readonly excluded: ValueSet;
  /** `bin` is -1 for an illegal transition. */
  readonly transitions: { name: string; bin: number; transition: Transition }[] = [];
  /** The bin of each small integer and each string, as far as the value alone decides it. */
  readonly quickTable: Int32Array;
  readonly quickStrings: ReadonlyMap<string, number>;
  private readonly illegal: { name: string; values: ValueSet }[] = [];
  private illegalOthers: string | undefined = undefined;
  private readonly wildcardBins: number[] = [];
  private readonly starts: Integer[] = [-Infinity];
  private readonly segments: Segment[];
  private readonly table: Segment[];
  private readonly strings = new Map<string, Segment>();
  private readonly nowhere: Segment = { bins: [], excluded: false };

  constructor(
    readonly name: string,
    options: CoverPointOptions<Sample>,
  ) {
    if (typeof options.value !== 'function') throw new Error('value must be a function of the sample');
    this.value = options.value;
    this.when = options.when;
    const illegalValues = Object.entries(options.illegal ?? {}).map(([name, spec]) =>
      within(`illegal bin ${name}`, () => this.addIllegal(name, spec)),
    );
    this.excluded = within('ignore', () => new ValueSet([options.ignore ?? [], illegalValues]));
    for (const [name, spec] of declaredBins(options)) within(`bin ${name}`, () => this.addBin(name, spec));
    if (this.bins.length === 0) throw new Error('it has no bins that are not ignored or illegal');
    if (this.bins.length > MAX_POINT_BINS) throw new Error(`it has more than ${MAX_POINT_BINS} bins`);
    const names = new Set<string>();
    for (const { name } of this.bins) {
      if (names.has(name)) throw new Error(`two bins are named ${name}`);
      names.add(name);
    }
    this.segments = this.index();
    this.table = Array.from({ length: TABLE_SIZE }, (_, value) => this.segments[this.search(value)]);
    this.quickTable = Int32Array.from(this.table, (segment) => this.quickBin(segment));
    this.quickStrings = new Map([...this.strings].map(([text, segment]) => [text, this.quickBin(segment)]));
  }

  /** Writes the bins that `value` hits to `hits` and returns how many. Throws on an illegal bin. */
  match(value: Integer | string, hits: Int32Array, history: Int32Array): number {
    let segment: Segment;
    if (typeof value === 'string') segment = this.strings.get(value) ?? this.nowhere;
    else if (typeof value === 'number' && (value & (TABLE_SIZE - 1)) === value) segment = this.table[value];
    else if (typeof value === 'bigint' || Number.isInteger(value))
      segment = this.segments[this.search(value)];
    else
      throw new Error(`point ${this.name} cannot sample ${value}: it is not an integer, string or boolean`);

    let count = 0;
    if (segment.excluded || (this.excluded.wildcards.length > 0 && this.excluded.has(value))) {
      for (let i = 0; i < this.illegal.length; i++) {
        if (this.illegal[i].values.has(value)) throw this.illegalHit(this.illegal[i].name, value);
      }
    } else {
      for (; count < segment.bins.length; count++) hits[count] = segment.bins[count];
      for (let i = 0; i < this.wildcardBins.length; i++) {
        if (this.bins[this.wildcardBins[i]].values!.has(value)) hits[count++] = this.wildcardBins[i];
      }
      if (count === 0 && this.illegalOthers !== undefined) throw this.illegalHit(this.illegalOthers, value);
    }
    for (let i = 0; i < this.transitions.length; i++) {
      const { name, bin, transition } = this.transitions[i];
      history[i] = transition.advance(history[i], value);
      if ((history[i] & MATCHED) === 0) continue;
      if (bin < 0) throw this.illegalHit(name, value);
      hits[count++] = bin;
    }
    return count;
  }

  describe(): string {
    return JSON.stringify([
      this.bins.map((bin) => (bin.values ?? bin.transition)!.describe()),
      this.excluded.describe(),
    ]);
  }

  private quickBin({ bins, excluded }: Segment): number {
    const patterns = this.transitions.length + this.wildcardBins.length + this.excluded.wildcards.length;
    if (patterns > 0 || excluded || bins.length > 1) return SEVERAL_BINS;
    return bins[0] ?? (this.illegalOthers === undefined ? NO_BIN : SEVERAL_BINS);
  }

  private illegalHit(bin: string, value: CoverValue): Error {
    return new CheckFailure(`illegal bin ${this.name}.${bin} was hit by ${value}`);
  }

  private addIllegal(name: string, spec: BinSpec): Values {
    if (isKind(spec, 'others')) this.illegalOthers = name;
    else if (isKind(spec, 'transition'))
      this.transitions.push({ name, bin: -1, transition: new Transition(spec) });
    else {
      const values = isKind(spec, 'split') ? bins.range(spec.low, spec.high) : spec;
      this.illegal.push({ name, values: new ValueSet(values) });
      return values;
    }
    return [];
  }

  private addBin(name: string, spec: BinSpec): void {
    if (isKind(spec, 'others')) throw new Error('bins.others() belongs under illegal');
    if (isKind(spec, 'split')) for (const [part, values] of split(name, spec)) this.addBin(part, values);
    else if (isKind(spec, 'transition')) {
      const transition = new Transition(spec);
      this.transitions.push({ name, bin: this.bins.length, transition });
      this.bins.push({ name, transition });
    } else {
      const values = new ValueSet(spec);
      const first = values.first(this.excluded);
      if (first !== undefined) this.bins.push({ name, values, first });
    }
  }

  /** Cuts the integers into segments within which every value hits the same bins. */
  private index(): Segment[] {
    const edges = new Set<Integer>();
    for (const set of [this.excluded, ...this.bins.map((bin) => bin.values)]) {
      for (const { low, high } of set?.intervals ?? []) edges.add(low).add(narrow(BigInt(high) + 1n));
    }
    for (const edge of [...edges].sort((a, b) => (a < b ? -1 : 1))) this.starts.push(edge);
    const segments = this.starts.map((): Segment => ({ bins: [], excluded: false }));
    const segmentsOf = ({ intervals, strings }: ValueSet): Set<Segment> =>
      new Set([
        ...intervals.flatMap(({ low, high }) => segments.slice(this.search(low), this.search(high) + 1)),
        ...strings.map((value) => {
          if (!this.strings.has(value)) this.strings.set(value, { bins: [], excluded: false });
          return this.strings.get(value)!;
        }),
      ]);
    for (const segment of segmentsOf(this.excluded)) segment.excluded = true;
    this.bins.forEach(({ values }, bin) => {
      if (values?.wildcards.length) this.wildcardBins.push(bin);
      else if (values) for (const segment of segmentsOf(values)) segment.bins.push(bin);
    });
    return segments;
  }

  private search(value: Integer): number {
    let low = 0;
    for (let high = this.starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
