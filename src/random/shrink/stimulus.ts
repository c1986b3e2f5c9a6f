import type fc from 'fast-check';

/** One value that a stream gave: a `draw`, or one of the `items`. */
export interface Pick {
  /** Names the pick from one run to the next. */
  readonly id: number;
  readonly value: unknown;
  /** How much of the stream's noise was used before it, so that deleting other picks shifts none of its own. */
  readonly noise?: number;
  /** What the stream gave while the test's loop was at this item. It goes when the item goes. */
  readonly inner?: Scope;
  /** What made it. A file does not say, so its picks get that of the call that plays them. */
  readonly origin?: { readonly arbitrary: fc.Arbitrary<unknown>; readonly context: unknown };
  /** For a draw: that it went to a sequence's `send`, which can leave it out. */
  sent?: boolean;
}

/** So many draws in a row that `send` leaves out. */
export interface Skip {
  skip: number;
}

/** Stands for all the draws that are still to come. It is finite so that an endless loop still gets somewhere. */
export const SKIP_REST = 1_000_000;

export interface Scope {
  readonly draws: (Pick | Skip)[];
  /** One list for each call of `items`. */
  readonly lists: Pick[][];
}

/** All that a run's streams gave, by path. */
export type Stimulus = ReadonlyMap<string, Scope>;

export const emptyScope = (): Scope => ({ draws: [], lists: [] });

export interface Located {
  readonly path: string;
  readonly pick: Pick;
  /** One of the `items`, as opposed to a `draw`. */
  readonly listed: boolean;
  readonly depth: number;
}

function* picksIn(path: string, { draws, lists }: Scope, depth: number): Generator<Located> {
  for (const pick of draws) if (!('skip' in pick)) yield { path, pick, listed: false, depth };
  for (const pick of lists.flat()) {
    yield { path, pick, listed: true, depth };
    if (pick.inner) yield* picksIn(path, pick.inner, depth + 1);
  }
}

export function picksOf(stimulus: Stimulus): Located[] {
  return [...stimulus].flatMap(([path, scope]) => [...picksIn(path, scope, 0)]);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** A deep copy of plain data, since a test may change what it is given. Anything else is shared. */
export function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  if (Buffer.isBuffer(value)) return Buffer.from(value) as T;
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copyOf(field)])) as T;
}
