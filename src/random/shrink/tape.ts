import type fc from 'fast-check';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { InputError } from '../../cosim/errors';
import { copyOf, emptyScope, type Pick, picksOf, type Scope, SKIP_REST, type Stimulus } from './stimulus';

/** How a run's stimulus is to differ from the one that is played. Picks are named by their ids. */
export interface Edit {
  readonly removed?: ReadonlySet<number>;
  readonly replaced?: ReadonlyMap<number, fc.Value<unknown>>;
  /** The path of a stream whose draws beyond the recorded ones are to be skipped. */
  readonly skipRestOf?: string;
  /** Leaves the noise where the run itself takes it. */
  readonly ownNoise?: boolean;
}

/** Where a run is in one scope of the stimulus that it plays, and what it has been given there. */
interface Cursor {
  readonly source: Scope | undefined;
  readonly played: Scope;
  draw: number;
  /** How much of the `Skip` at `draw` is used up. */
  skipped: number;
  list: number;
  placeholder?: object;
}

const cursorOver = (source: Scope | undefined): Cursor => ({
  source,
  played: emptyScope(),
  draw: 0,
  skipped: 0,
  list: 0,
});

/** Counts the words taken from a generator, so that a replay can go on to the same place. */
export class CountedNoise implements RandomGenerator {
  constructor(
    private readonly generator: RandomGenerator,
    public used = 0,
  ) {}

  next(): number {
    this.used++;
    return this.generator.next();
  }

  clone(): CountedNoise {
    return new CountedNoise(this.generator.clone(), this.used);
  }

  getState(): readonly number[] {
    return this.generator.getState();
  }
}

/** What a `Random` on a tape is made of. */
export interface Stream {
  readonly path: string;
  readonly source: fc.Random;
  readonly noise: CountedNoise;
}

/**
 * Records what the streams of one run give, and can give them recorded values in place of new ones.
 * Ordinary runs have no tape.
 */
export class Tape {
  /** Set when the edited stimulus is one that the test could not have made, so that the run shows nothing. */
  misfit: { readonly reason: string; readonly readSkipped?: number } | undefined;
  /** The picks whose noise the run would not have reached by itself. */
  readonly noiseMoved = new Set<number>();
  private readonly roots = new Map<string, Cursor>();
  private readonly current = new Map<string, Cursor>();
  private readonly placeholders = new WeakSet<object>();
  private readonly drawsByValue = new WeakMap<object, Pick>();
  private readonly latestDraw = new Map<string, Pick>();
  private nextId = 0;

  /** Without a `source`, the tape only records. */
  constructor(
    private readonly source?: Stimulus,
    private readonly edit: Edit = {},
  ) {
    for (const { pick } of picksOf(source ?? new Map())) this.nextId = Math.max(this.nextId, pick.id + 1);
  }

  /** What the run has been given. Played again, it gives the same run. */
  get played(): Stimulus {
    return new Map([...this.roots].map(([path, { played }]) => [path, played]));
  }

  draw<T>(stream: Stream, arbitrary: fc.Arbitrary<T>): T {
    const cursor = this.cursorOf(stream.path);
    const { draws } = cursor.played;
    let step = cursor.source?.draws[cursor.draw];
    if (!step && stream.path === this.edit.skipRestOf && cursor === this.roots.get(stream.path)) {
      step = cursor.draw === cursor.source?.draws.length ? { skip: SKIP_REST } : undefined;
    }
    if (step && ('skip' in step || this.edit.removed?.has(step.id))) {
      const count = 'skip' in step ? step.skip : 1;
      // A skip is kept whole even if this run ends inside it, as a later one may get further.
      if (cursor.skipped === 0) {
        const last = draws.at(-1);
        if (last && 'skip' in last) last.skip += count;
        else draws.push({ skip: count });
      }
      if (++cursor.skipped === count) [cursor.draw, cursor.skipped] = [cursor.draw + 1, 0];
      if (!('skip' in step)) return this.placeholder(stream.path, step.id) as T;
      return (cursor.placeholder ??= this.placeholder(stream.path, undefined)) as T;
    }
    if (step) cursor.draw++;
    const pick = step ? this.again(step, stream, arbitrary) : this.fresh(stream, arbitrary);
    const value = copyOf(pick.value);
    draws.push(pick);
    this.latestDraw.set(stream.path, pick);
    if (typeof value === 'object' && value !== null) this.drawsByValue.set(value, pick);
    return value as T;
  }

  items<T>(stream: Stream, arbitrary: fc.Arbitrary<T>, count: number): Generator<T, void> {
    const cursor = this.cursorOf(stream.path);
    const played: Pick[] = [];
    cursor.played.lists.push(played);
    const recorded = this.source && (cursor.source?.lists[cursor.list++] ?? []);
    const kept = recorded?.filter(({ id }) => !this.edit.removed?.has(id));
    return this.play(stream, arbitrary, kept?.length ?? count, kept, played);
  }

  /** Whether `send` is to leave the item out. `path` is that of the sequence's stream. */
  skips(item: unknown, path: string): boolean {
    const isObject = typeof item === 'object' && item !== null;
    if (isObject && this.placeholders.has(item)) return true;
    const pick = isObject ? this.drawsByValue.get(item) : this.latestDraw.get(path);
    if (pick && (isObject || pick.value === item)) pick.sent = true;
    return false;
  }

  /** The streams that hold recorded values and that the run never asked for one. */
  unplayed(): string[] {
    const played = new Set(picksOf(this.played).map(({ path }) => path));
    const kept = picksOf(this.source ?? new Map()).filter(({ pick }) => !this.edit.removed?.has(pick.id));
    return [...new Set(kept.map(({ path }) => path))].filter((path) => !played.has(path));
  }

  private *play<T>(
    stream: Stream,
    arbitrary: fc.Arbitrary<T>,
    count: number,
    recorded: Pick[] | undefined,
    played: Pick[],
  ): Generator<T, void> {
    for (let index = 0; index < count; index++) {
      const pick = recorded ? this.again(recorded[index], stream, arbitrary) : this.fresh(stream, arbitrary);
      const outer = this.cursorOf(stream.path);
      const inner = cursorOver(recorded?.[index].inner);
      played.push({ ...pick, inner: inner.played });
      this.current.set(stream.path, inner);
      try {
        yield copyOf(pick.value) as T;
      } finally {
        this.current.set(stream.path, outer);
      }
    }
  }

  private cursorOf(path: string): Cursor {
    let cursor = this.current.get(path);
    if (!cursor) {
      cursor = cursorOver(this.source?.get(path));
      this.roots.set(path, cursor);
      this.current.set(path, cursor);
    }
    return cursor;
  }

  private fresh(stream: Stream, arbitrary: fc.Arbitrary<unknown>): Pick {
    const { value, context } = arbitrary.generate(stream.source, undefined);
    return { id: this.nextId++, value, noise: stream.noise.used, origin: { arbitrary, context } };
  }

  private again(pick: Pick, { path, noise }: Stream, arbitrary: fc.Arbitrary<unknown>): Pick {
    const replacement = this.edit.replaced?.get(pick.id);
    const value = replacement ? replacement.value : pick.value;
    const made = pick.origin ?? { arbitrary, context: undefined };
    const origin = replacement ? { ...made, context: replacement.context } : made;
    // Constraints given at the call may follow from earlier items, which may have changed or gone.
    if (origin.arbitrary !== arbitrary && !arbitrary.canShrinkWithoutContext(value)) {
      if (origin.arbitrary.canShrinkWithoutContext(value)) {
        throw this.refuse({ reason: `an item of ${path} no longer meets the constraints of its draw` });
      }
    }
    if (!this.edit.ownNoise && noise.used < (pick.noise ?? 0)) {
      this.noiseMoved.add(pick.id);
      while (noise.used < (pick.noise ?? 0)) noise.next();
    }
    return { id: pick.id, value, noise: noise.used, origin };
  }

  /**
   * Stands in for a draw that is not to be sent. A test that looks at it may count on its being sent, say in a
   * model of its own, and would then fail for a reason that is not the design's.
   */
  private placeholder(path: string, id: number | undefined): object {
    const read = (): never => {
      throw this.refuse({
        reason: `the test reads a draw of ${path} that the stimulus skips`,
        readSkipped: id,
      });
    };
    const placeholder = new Proxy(
      {},
      { get: read, set: read, has: read, ownKeys: read, getPrototypeOf: read },
    );
    this.placeholders.add(placeholder);
    return placeholder;
  }

  private refuse(misfit: NonNullable<Tape['misfit']>): InputError {
    this.misfit ??= misfit;
    return new InputError(misfit.reason);
  }
}
