import { type Drawn, rand, type Random } from 'tsuvm';
import type { PciBar, PciPlanSource } from 'tsuvm/pci';
import {
  anyClock,
  anyConditions,
  type Conditions,
  pciPlans,
  PCI_PERIOD,
  type WishboneClock,
} from '../pci-bridge/conditions';

/** What the firmware is told to program. */
const anySettings = rand.item({
  /** Where the memory window and the RAM are on PCI. */
  pciMemory: rand.int(1, 3).map((nibble) => nibble * 2 ** 28),
  ramOnPci: rand.int(0x400, 0x7ff).map((megabyte) => megabyte * 2 ** 20),
  cacheLine: rand.int(0, 16).inside(0, 4, 8, 16),
  latencyTimer: rand.int(0, 64).inside(0, 8, 16, 64),
  /** The prefetch and read line bits of the images. */
  hostInbound: rand.int(0, 2).inside(0, 2),
  cardInbound: rand.int(0, 2).inside(0, 2),
  cardOutbound: rand.int(0, 3),
});
export type Settings = Drawn<typeof anySettings>;

/** A device's BARs in any order: its two buffers, and smaller ones that only have to be sized and placed. */
const anyBars = rand
  .item({
    bufferBits: rand.int(15, 22),
    wide: rand.bool(0.3),
    prefetchable: rand.bool(),
    spareMemoryBits: rand.int(4, 14),
    spareIoBits: rand.int(2, 7),
    spares: rand.int(0, 2),
    rotation: rand.int(0, 3),
  })
  .map(({ bufferBits, wide, prefetchable, spareMemoryBits, spareIoBits, spares, rotation }): PciBar[] => {
    const all: PciBar[] = [
      { space: 'memory', size: 2 ** bufferBits, prefetchable, ...(wide && { baseHigh: 0 }) },
      { space: 'io', size: 256 },
      { space: 'memory', size: 2 ** spareMemoryBits },
      { space: 'io', size: 2 ** spareIoBits },
    ];
    const bars = all.slice(0, 2 + spares);
    return bars.map((_, index) => bars[(index + rotation) % bars.length]);
  });

/** Those of a GUEST bridge with its default parameters: its registers, and the card's memory. */
export const CARD_BARS: readonly PciBar[] = [
  { space: 'memory', size: 0x1000 },
  { space: 'memory', size: 0x10_0000 },
];

/** A run costs as much as its fastest clock and lasts as long as its slowest. The bridge's bench has the extremes. */
const anyLocalClock = anyClock.with(({ period }) => period.inside([10_000, 60_000]));

/** Everything about a run but its jobs and traffic. */
export interface Setup {
  readonly settings: Settings;
  readonly bars: Readonly<Record<'device0' | 'device1', readonly PciBar[]>>;
  readonly conditions: Conditions;
  readonly systemClock: WishboneClock;
  readonly cardClock: WishboneClock;
}

/** Whether each local clock is faster than PCI's. */
export type Speeds = Readonly<Record<'system' | 'card', boolean>>;

export function drawSetup(random: Random, fixed: Partial<Settings> = {}, faster?: Speeds): Setup {
  const clockOf = (side: keyof Speeds): WishboneClock =>
    random.draw(
      faster
        ? anyLocalClock.with(({ period }) => (faster[side] ? period.lt(PCI_PERIOD) : period.ge(PCI_PERIOD)))
        : anyLocalClock,
    );
  return {
    settings: { ...random.draw(anySettings), ...fixed },
    bars: { device0: random.draw(anyBars), device1: random.draw(anyBars) },
    // PCI demands a fair arbiter, and bridges that wait for each other's posted writes depend on it.
    conditions: random.draw(anyConditions.with({ fixedPriority: false })),
    systemClock: clockOf('system'),
    cardClock: clockOf('card'),
  };
}

const PARITY_FAULT_RATE = 0.01;

/** The devices wait, retry and disconnect, and some report or send bad parity, which leaves the data right. */
export function devicePlans(conditions: Conditions): PciPlanSource {
  const plans = pciPlans(conditions, 0);
  return (random) => {
    const faulty = conditions.pciErrors && random.chance(PARITY_FAULT_RATE);
    return { ...plans(random), fault: faulty ? random.pick(['bad-parity', 'perr'] as const) : undefined };
  };
}
