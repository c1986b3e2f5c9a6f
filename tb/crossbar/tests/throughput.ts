import { rand, type Test } from 'tsuvm';
import type { WishboneItem } from 'tsuvm/wishbone';
import { indices } from '../../../sequences/crossbar/parameters';
import { traffic } from '../../../sequences/crossbar/traffic';
import type { Build } from '../builds';
import { startCrossbar } from '../env';
import { type CrossbarTest, PERIOD, type Ports } from '../harness';

/** The slaves among which each of the eight masters picks, for each bus cycle anew. */
const PATTERNS = {
  'a slave each': (master: number) => [master],
  'any of 8 slaves': () => indices(8),
  'one slave': () => [0],
};

export interface Rate {
  readonly pattern: keyof typeof PATTERNS;
  readonly beats: number;
  readonly wordsPerClock: number;
}

/**
 * Each master makes `cycles` bus cycles, an idle clock apart, to slaves that answer at once. The traffic depends on
 * the seed and not on the build.
 */
export async function measureThroughput(test: Test<Ports>, build: Build, cycles: number): Promise<Rate[]> {
  const env = await startCrossbar(test, build);
  let words = 0;
  for (const { monitor } of env.slaves) monitor.observed.connect(() => words++);
  const rates: Rate[] = [];
  for (const pattern of Object.keys(PATTERNS) as Rate['pattern'][]) {
    for (const beats of [1, 8]) {
      const data = indices(beats);
      const start = { time: test.sim.now, words };
      await env.onMasters((master) => {
        const bursts = rand
          .item({ slave: rand.bits(4).inside(...PATTERNS[pattern](master)), write: rand.bool() })
          .map(({ slave, write }): WishboneItem => ({
            burst: 'incrementing',
            address: slave * 2 ** 28,
            write,
            data,
          }));
        return traffic(bursts, cycles);
      });
      rates.push({
        pattern,
        beats,
        wordsPerClock: ((words - start.words) * PERIOD) / (test.sim.now - start.time),
      });
    }
  }
  return rates;
}

/** Holds the rates to what the timing in docs/crossbar.md implies. */
export const throughput: CrossbarTest = async (test, build) => {
  for (const { pattern, beats, wordsPerClock } of await measureThroughput(test, build, 50)) {
    // An arbiter with a queue loses one clock between owners. A master on its own loses its idle clock as well.
    const queued = beats / (beats + 1);
    const parallel = (8 * beats) / (beats + 2);
    const [least, most] =
      build === 'shared' || pattern === 'one slave'
        ? [0.99 * queued, queued]
        : [(pattern === 'a slave each' ? 1 : 0.5) * parallel, parallel];
    test.expectTrue(
      wordsPerClock >= least && wordsPerClock <= most,
      `bursts of ${beats} to ${pattern} moved ${wordsPerClock} words a clock, not ${least} to ${most}`,
    );
  }
};
