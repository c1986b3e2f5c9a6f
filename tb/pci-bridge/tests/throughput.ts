import type { Test } from 'tsuvm';
import { PCI_PERIOD } from '../../../sequences/pci-bridge/conditions';
import type { Direction } from '../../../sequences/pci-bridge/parameters';
import { scramble } from '../../../sequences/pci-bridge/transfers';
import type { Build } from '../builds';
import type { BridgeTest, Ports } from '../env';
import { DIRECTIONS, startPlain, through } from './plain';

/** The share of PCI clocks that move a word, in a long transfer with nothing else going on. */
export type Throughput = Record<`${Direction} ${'write' | 'read'}`, number>;

/** Times one long burst of each kind, from its first request until its last word has arrived. */
export async function measureThroughput(
  test: Test<Ports>,
  build: Build,
  period: number,
  words: number,
): Promise<Throughput> {
  const env = await startPlain(test, build, { clock: { period, phase: 1234 } });
  const data = scramble(1, words);
  let lastWord = 0;
  env.pci.transfers.connect(() => (lastWord = test.sim.now));
  for (const { monitor } of [env.wishbone, env.wishboneSlave])
    monitor.observed.connect(() => (lastWord = test.sim.now));
  const shares: Partial<Throughput> = {};
  for (const direction of DIRECTIONS) {
    for (const write of [true, false]) {
      const start = test.sim.now;
      const read = await through(env, direction, { offset: 0, write, data });
      await env.drain();
      if (!write) test.expectEqual(read, data, `the ${direction} data`);
      shares[`${direction} ${write ? 'write' : 'read'}`] = (words * PCI_PERIOD) / (lastWord - start);
    }
  }
  return shares as Throughput;
}

/** In simulated time, so the figures are exact. They are a little under those of docs/pci-bridge-bench.md. */
const LEAST: Throughput = {
  'outbound write': 0.8,
  'outbound read': 0.57,
  'inbound write': 0.75,
  'inbound read': 0.53,
};

/** Guards the throughput with Wishbone at twice the PCI clock. */
export const throughput: BridgeTest = async (test, build) => {
  const shares = await measureThroughput(test, build, PCI_PERIOD / 2, 1024);
  for (const [kind, least] of Object.entries(LEAST) as [keyof Throughput, number][]) {
    test.expectTrue(
      shares[kind] >= least,
      `an ${kind} used ${shares[kind].toFixed(3)} of the PCI clocks, not ${least}`,
    );
  }
};
