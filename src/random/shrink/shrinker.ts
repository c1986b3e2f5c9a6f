import fc from 'fast-check';
import { InputError } from '../../cosim/errors';
import { type Located, picksOf, type Stimulus } from './stimulus';
import { type Edit, Tape } from './tape';

/** Some of fast-check's shrinkers have no end of offers. */
const MAX_RUNS_PER_VALUE = 300;
/** With this few items left, it is affordable to try deleting every two. */
const MAX_ITEMS_FOR_PAIRS = 16;
/** After this many different draws of one stream turned out to be read by the test, the rest are taken to be. */
const MAX_READ_DRAWS = 6;

export interface ShrinkProgress {
  readonly step: 'deleting' | 'simplifying';
  readonly runs: number;
  /** Items and draws left. */
  readonly size: number;
}

export interface ShrinkOptions {
  /** Saved stimulus to start from, in place of what the test generates. */
  from?: Stimulus;
  /** Runs the test on a fresh simulator and gives its failure's signature, if it fails. */
  run(tape: Tape): Promise<string | undefined>;
  /** Asked before each run; true ends the search with the best stimulus so far. */
  shouldStop(): boolean;
  onProgress?(progress: ShrinkProgress): void;
}

export interface ShrinkResult {
  readonly stimulus: Stimulus;
  /** The picks whose place in the noise has to be saved with them. */
  readonly noiseMoved: ReadonlySet<number>;
  readonly originalSize: number;
  readonly runs: number;
  /** False if it was stopped while there was still something to try. */
  readonly complete: boolean;
  /** Streams whose draws could not be deleted because the test reads them. */
  readonly readStreams: readonly string[];
}

class Stopped extends Error {}

/** Finds less and simpler stimulus with which a run fails in the same way. Gives nothing if it does not fail. */
export async function shrinkStimulus(options: ShrinkOptions): Promise<ShrinkResult | undefined> {
  const recording = new Tape(options.from);
  const signature = await options.run(recording);
  return signature === undefined ? undefined : new Shrinker(options, recording, signature).shrink();
}

class Shrinker {
  private picks: Located[];
  private runs = 1;
  private step: ShrinkProgress['step'] = 'deleting';
  /** By stream: the arbitraries whose draws the test reads. */
  private readonly read = new Map<string, Set<unknown>>();

  constructor(
    private readonly options: ShrinkOptions,
    private best: Tape,
    private readonly signature: string,
  ) {
    this.picks = picksOf(best.played);
  }

  async shrink(): Promise<ShrinkResult> {
    const originalSize = this.picks.length;
    let complete = true;
    try {
      if (!(await this.accepts({}))) {
        throw new InputError(
          'the run does not fail in the same way twice; does the test use Math.random, the time of day, or state that outlives a run?',
        );
      }
      await this.search();
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      complete = false;
    }
    const { played: stimulus, noiseMoved } = this.best;
    return {
      stimulus,
      noiseMoved,
      originalSize,
      runs: this.runs,
      complete,
      readStreams: [...this.read.keys()],
    };
  }

  private async search(): Promise<void> {
    const sending = this.picks.filter(({ pick, depth }) => pick.sent && depth === 0);
    for (const path of new Set(sending.map((located) => located.path)))
      await this.accepts({ skipRestOf: path });
    await this.deleteAll();
    // Simpler items may make others needless, and fewer items may let the rest be simpler.
    while ((await this.simplifyAll()) && (await this.deleteAll()));
    if (this.best.noiseMoved.size > 0) await this.accepts({ ownNoise: true });
  }

  private deletable(): Located[] {
    return this.picks.filter(({ path, pick, listed }) => {
      const read = this.read.get(path);
      return (
        listed || (pick.sent && !(read && (read.size >= MAX_READ_DRAWS || read.has(pick.origin?.arbitrary))))
      );
    });
  }

  /** Whether anything could be deleted. */
  private async deleteAll(): Promise<boolean> {
    this.step = 'deleting';
    const before = this.picks.length;
    const paths = new Set(this.deletable().map(({ path }) => path));
    for (const path of paths) await this.without(this.deletable().filter((located) => located.path === path));
    for (let size = Infinity; this.picks.length < size;) {
      size = this.picks.length;
      await this.deleteChunks();
      if (this.picks.length >= size) await this.deletePair();
    }
    return this.picks.length < before;
  }

  /** Delta debugging: deletes halves, then quarters, and so on down to single items. */
  private async deleteChunks(): Promise<void> {
    for (let chunk = Infinity; chunk > 1;) {
      const all = this.deletable();
      chunk = Math.ceil(Math.min(chunk, all.length) / 2);
      // From the end, where a deletion disturbs the least of what follows.
      for (let end = all.length; end > 0; end -= chunk)
        await this.without(all.slice(Math.max(0, end - chunk), end));
    }
  }

  /** Two items may cancel out, or matter only by the parity of their number. */
  private async deletePair(): Promise<void> {
    const all = this.deletable();
    if (all.length > MAX_ITEMS_FOR_PAIRS) return;
    for (const [index, later] of all.entries()) {
      for (const earlier of all.slice(0, index)) if (await this.without([earlier, later])) return;
    }
  }

  private async without(chunk: readonly Located[]): Promise<boolean> {
    const wanted = new Set(chunk.map(({ pick }) => pick.id));
    for (;;) {
      const removed = new Set(this.deletable().flatMap(({ pick }) => (wanted.has(pick.id) ? [pick.id] : [])));
      if (removed.size === 0) return false;
      const deletable = this.deletable().length;
      if (await this.accepts({ removed })) return true;
      if (this.deletable().length === deletable) return false;
    }
  }

  /** Whether anything could be made simpler. */
  private async simplifyAll(): Promise<boolean> {
    this.step = 'simplifying';
    let any = false;
    // What is listed or sent comes first, as there may be no time for the rest.
    const ids = new Set([...this.deletable(), ...this.picks].map(({ pick }) => pick.id));
    for (const id of ids) any = (await this.simplify(id)) || any;
    return any;
  }

  private async simplify(id: number): Promise<boolean> {
    const tried = new Set<string>();
    for (let improved = false; ; improved = true) {
      const pick = this.picks.find((located) => located.pick.id === id)?.pick;
      if (!pick?.origin) return improved;
      const { arbitrary, context } = pick.origin;
      if (context === undefined && !arbitrary.canShrinkWithoutContext(pick.value)) return improved;
      tried.add(fc.stringify(pick.value));
      let accepted = false;
      for (const simpler of arbitrary.shrink(pick.value, context).take(10 * MAX_RUNS_PER_VALUE)) {
        if (tried.size === tried.add(fc.stringify(simpler.value)).size) continue;
        if (tried.size > MAX_RUNS_PER_VALUE) break;
        accepted = await this.accepts({ replaced: new Map([[id, simpler]]) });
        if (accepted) break;
      }
      if (!accepted) return improved;
    }
  }

  /** Runs the edited stimulus and, if it fails as the original did, goes on from it. */
  private async accepts(edit: Edit): Promise<boolean> {
    if (this.options.shouldStop()) throw new Stopped();
    const tape = new Tape(this.best.played, edit);
    const signature = await this.options.run(tape);
    this.runs++;
    const read = this.picks.find(({ pick }) => pick.id === tape.misfit?.readSkipped);
    if (read)
      this.read.set(read.path, (this.read.get(read.path) ?? new Set()).add(read.pick.origin?.arbitrary));
    // Beyond its recorded draws a test gets new ones, which may make up for those that were deleted.
    const picks = picksOf(tape.played);
    const same =
      signature === this.signature &&
      !tape.misfit &&
      picks.length <= this.picks.length - (edit.removed ? 1 : 0);
    if (same) [this.best, this.picks] = [tape, picks];
    this.options.onProgress?.({ step: this.step, runs: this.runs, size: this.picks.length });
    return same;
  }
}
