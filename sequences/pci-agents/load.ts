import { join } from 'node:path';
import type { Random } from 'tsuvm';
import { type PciLoadScenario, readPciLoadScenario } from 'tsuvm/pci-load';

export type LoadMaster = PciLoadScenario['masters'][number];

export const manualExample = (): PciLoadScenario =>
  readPciLoadScenario(join(__dirname, '../../examples/pci-load/four-masters.yaml'));

/** A master that has a buffer of so many words every `period` clocks, at full load on a 33 MHz bus. */
function master(
  name: string,
  words: number,
  period: number,
  rest: Pick<LoadMaster, 'direction' | 'waits' | 'latencyTimer'>,
): LoadMaster {
  const buffer = 4 * words;
  return { name, priority: 0, buffer, rate: (buffer * 33e6) / period, randomWaits: false, ...rest };
}

/** The harness has three initiators, so the first master, with 0.01% of the bytes, is left out. */
export const manualMasters = (): LoadMaster[] =>
  manualExample()
    .masters.slice(1)
    .map((own) => (own.randomWaits ? { ...own, waits: own.waits / 2, randomWaits: false } : own));

/** Short bursts and short timers, where every clock of arbitration shows. They ask for 1.3 buses. */
export const shortBursts = (): LoadMaster[] => [
  master('audio', 12, 67, { direction: 'read', waits: 1, latencyTimer: 16 }),
  master('network', 40, 101, { direction: 'write', waits: 0, latencyTimer: 24 }),
  master('disk', 64, 401, { direction: 'read', waits: 2, latencyTimer: 32 }),
];

/** A target's plan has waits for nine data phases, so in these buffers each phase has a draw of its own. */
export const randomWaits = (): LoadMaster[] =>
  [
    master('audio', 6, 53, { direction: 'read', waits: 2, latencyTimer: 8 }),
    master('network', 9, 47, { direction: 'write', waits: 3, latencyTimer: 16 }),
    master('disk', 9, 71, { direction: 'read', waits: 5, latencyTimer: 24 }),
  ].map((own) => ({ ...own, randomWaits: true }));

/** Any three masters with fixed waits, each of which asks for a fifth of the bus to all of it. */
export const anyMasters = (random: Random): LoadMaster[] =>
  ['first', 'second', 'third'].map((name) => {
    const words = random.int(1, random.pick([2, 16, 100]));
    const waits = random.int(0, random.pick([0, 2, 7]));
    const busy = 3 + words * (1 + waits);
    return master(name, words, random.int(busy, 5 * busy), {
      direction: random.pick(['read', 'write']),
      waits,
      latencyTimer: random.int(0, random.pick([4, 32, 255])),
    });
  });
