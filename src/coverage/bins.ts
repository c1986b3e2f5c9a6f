/** What a cover point can sample. `false` and `true` equal 0 and 1. */
export type CoverValue = number | bigint | string | boolean;

export interface RangeBin {
  readonly kind: 'range';
  readonly low: number | bigint;
  readonly high: number | bigint;
}

export interface WildcardBin {
  readonly kind: 'wildcard';
  readonly pattern: string;
}

/** A value, a range, a wildcard, or a list of them. */
export type Values = CoverValue | RangeBin | WildcardBin | readonly Values[];

export interface SplitBins {
  readonly kind: 'split';
  readonly low: number | bigint;
  readonly high: number | bigint;
  /** Absent for one bin a value. */
  readonly count?: number;
}

export interface RepeatedStep {
  readonly kind: 'step';
  readonly values: Values;
  readonly min: number;
  readonly max: number;
  /** Other values may come before each match. */
  readonly waits: boolean;
}

export interface TransitionBin {
  readonly kind: 'transition';
  readonly steps: readonly (Values | RepeatedStep)[];
}

export interface OthersBin {
  readonly kind: 'others';
}

export type BinSpec = Values | SplitBins | TransitionBin | OthersBin;

/** Builders for the bins that are more than a value or a list of values. Bounds are inclusive. */
export const bins = {
  /** One bin for all of `low` to `high`: `{[low:high]}`. */
  range: (low: number | bigint, high: number | bigint): RangeBin => ({ kind: 'range', low, high }),
  /** A bin for each value: `name[] = {[low:high]}`. */
  each: (low: number | bigint, high: number | bigint): SplitBins => ({ kind: 'split', low, high }),
  /** `count` bins of equal size, the last taking the remainder: `name[count] = {[low:high]}`. */
  split: (low: number | bigint, high: number | bigint, count: number): SplitBins => ({
    kind: 'split',
    low,
    high,
    count,
  }),
  /** Binary digits with `?` for either, such as `'1??0'`. Bits above the pattern must be 0. */
  wildcard: (pattern: string): WildcardBin => ({ kind: 'wildcard', pattern }),
  /** Successive samples: `(a => b => c)`. */
  transition: (...steps: (Values | RepeatedStep)[]): TransitionBin => ({ kind: 'transition', steps }),
  /** A step of a transition that holds for `min` to `max` samples in a row: `v [* min:max]`. */
  repeat: (values: Values, min: number, max: number = min): RepeatedStep => ({
    kind: 'step',
    values,
    min,
    max,
    waits: false,
  }),
  /** A step of a transition that other values may precede: `v [-> times]`. */
  eventually: (values: Values, times: number = 1): RepeatedStep => ({
    kind: 'step',
    values,
    min: times,
    max: times,
    waits: true,
  }),
  /** Under `illegal`: every value that no bin holds and that is not ignored, as `default` does. */
  others: (): OthersBin => ({ kind: 'others' }),
} as const;

export function isKind<Spec, Kind extends string>(
  spec: Spec,
  kind: Kind,
): spec is Extract<Spec, { kind: Kind }> {
  return typeof spec === 'object' && spec !== null && 'kind' in spec && spec.kind === kind;
}
