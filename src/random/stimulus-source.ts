import fc from 'fast-check';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

const WORDS = 2 ** 32;

/** fast-check's source of randomness with a faster `nextInt`, whose remainder of doubles was most of a draw. */
export class StimulusSource extends fc.Random {
  constructor(
    private readonly words: RandomGenerator,
    rest: RandomGenerator,
  ) {
    super(rest);
  }

  override clone(): StimulusSource {
    return new StimulusSource(this.words.clone(), xoroshiro128plusFromState(this.getState() ?? []));
  }

  override nextInt(min = -WORDS / 2, max = WORDS / 2 - 1): number {
    const size = max - min + 1;
    if ((size & (size - 1)) === 0 && size >= 2 && size <= WORDS) {
      // A power of two needs no division. This gives what the general way would.
      return min + (this.words.next() >>> Math.clz32(size - 1));
    }
    return this.nextByDivision(min, max);
  }

  private nextByDivision(min: number, max: number): number {
    const size = max - min + 1;
    if (!(size >= 1 && size <= WORDS)) return super.nextInt(min, max);
    // Every result gets the same number of words, and the few that are left over are drawn again.
    const wordsEach = Math.floor(WORDS / size);
    for (;;) {
      const index = Math.floor((this.words.next() >>> 0) / wordsEach);
      if (index < size) return min + index;
    }
  }
}
