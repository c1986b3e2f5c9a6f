import type fc from 'fast-check';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { Field } from './constraints/field';
import { seedWords } from './seed';
import { CountedNoise, type Stream, type Tape } from './shrink/tape';
import { StimulusSource } from './stimulus-source';

/** Up to this range, scaling one 32-bit word is uniform to within 2^-16, and several times faster. */
const SCALED_RANGE = 0x1_0000;

/**
 * A stream of random values that depends only on the run's seed and the stream's path.
 *
 * `draw` and `items` make stimulus from fast-check arbitraries. The other methods are for noise, such as
 * wait states, and use a generator of their own, so that one kind never shifts the other.
 */
export class Random {
  private readonly noise: RandomGenerator;
  private readonly stimulus: fc.Random;
  private readonly taped?: { tape: Tape; stream: Stream };

  /** A run that is being shrunk or replayed has a tape, which then supplies the stimulus. */
  constructor(
    readonly seed: number,
    readonly path = '',
    tape?: Tape,
  ) {
    const generator = (use: string): RandomGenerator =>
      xoroshiro128plusFromState(seedWords(seed, `${use}:${path}`));
    this.stimulus = new StimulusSource(generator('stimulus'), generator('wide'));
    this.noise = generator('noise');
    if (tape) {
      const noise = new CountedNoise(this.noise);
      this.noise = noise;
      this.taped = { tape, stream: { path, noise, source: this.stimulus } };
    }
  }

  /** An independent stream below this one. The same name gives the same values again. */
  stream(name: string): Random {
    return new Random(this.seed, this.path === '' ? name : `${this.path}.${name}`, this.taped?.tape);
  }

  /** One value of an arbitrary, without fast-check's bias towards extremes. */
  draw<T>(arbitrary: fc.Arbitrary<T>): T {
    if (this.taped) return this.taped.tape.draw(this.taped.stream, arbitrary);
    if (arbitrary instanceof Field) return (arbitrary as Field<T, unknown>).draw(this.stimulus);
    return arbitrary.generate(this.stimulus, undefined).value;
  }

  /** `count` values of an arbitrary, each made when it is asked for. Shrinking may leave out any of them. */
  items<T>(arbitrary: fc.Arbitrary<T>, count: number): IterableIterator<T> {
    if (this.taped) return this.taped.tape.items(this.taped.stream, arbitrary, count);
    return new Draws(this, arbitrary, count);
  }

  /** An unsigned 32-bit word. */
  word(): number {
    return this.noise.next() >>> 0;
  }

  /** An integer from `min` to `max`, both included. */
  int(min: number, max: number): number {
    const range = max - min + 1;
    if (!(range >= 1) || !Number.isSafeInteger(min) || !Number.isSafeInteger(max)) {
      throw new RangeError(`Random.int needs integers with min <= max, got ${min} and ${max}`);
    }
    if (range > SCALED_RANGE) return uniformInt(this.noise, min, max);
    return min + Math.floor((this.word() * range) / 2 ** 32);
  }

  /** True with the given probability. */
  chance(probability: number): boolean {
    return this.word() < probability * 2 ** 32;
  }

  pick<T>(choices: readonly T[]): T {
    if (choices.length === 0) throw new RangeError('Random.pick needs at least one choice');
    return choices[this.int(0, choices.length - 1)];
  }

  /** One of the `[weight, value]` choices, in proportion to the weights. */
  weighted<T>(choices: readonly (readonly [weight: number, value: T])[]): T {
    let total = 0;
    for (const [weight] of choices) total += weight;
    let rest = (this.word() / 2 ** 32) * total;
    for (const [weight, value] of choices) {
      rest -= weight;
      if (rest < 0) return value;
    }
    throw new RangeError('Random.weighted needs a choice with a weight above zero');
  }
}

/** Not a generator, which V8 cannot inline into the loop that uses it. */
class Draws<T> implements IterableIterator<T> {
  constructor(
    private readonly random: Random,
    private readonly arbitrary: fc.Arbitrary<T>,
    private left: number,
  ) {}

  next(): IteratorResult<T> {
    const done = !(this.left-- > 0);
    return { done, value: done ? undefined : this.random.draw(this.arbitrary) } as IteratorResult<T>;
  }

  /** Leaving a loop ends the items, as it does under a tape. */
  return(): IteratorResult<T> {
    this.left = 0;
    return this.next();
  }

  [Symbol.iterator](): this {
    return this;
  }
}
