import { type Drawn, rand, type Random } from 'tsuvm';
import { type PciArbiterSettings, type PciPlanSource, randomPciPlans } from 'tsuvm/pci';
import type { WishbonePlan } from 'tsuvm/wishbone';
import type { BridgeParameters } from './parameters';

export const PCI_PERIOD = 30_000;

/** The Wishbone clock, in picoseconds: from four times as fast as PCI to four times as slow, at any phase. */
export const anyClock = rand.item({
  period: rand
    .int(PCI_PERIOD / 4, PCI_PERIOD * 4)
    .dist(
      [PCI_PERIOD / 4, ':=', 2],
      [[PCI_PERIOD / 4 + 1, PCI_PERIOD - 1], ':/', 3],
      [PCI_PERIOD, ':=', 2],
      [[PCI_PERIOD + 1, PCI_PERIOD * 4 - 1], ':/', 3],
      [PCI_PERIOD * 4, ':=', 2],
    ),
  /** At 0, related clocks have edges at the same instant. */
  phase: rand.int(0, PCI_PERIOD - 1).dist([0, ':=', 1], [[1, PCI_PERIOD - 1], ':/', 5]),
});
export type WishboneClock = Drawn<typeof anyClock>;

const temper = rand.enum({ prompt: 2, uneven: 4, slow: 1 });

/** How the rest of the system behaves. It shrinks to targets that answer at once and never fail. */
export const anyConditions = rand.item({
  pciTargets: temper,
  wishboneSlave: temper,
  pciErrors: rand.bool(0.7),
  wishboneErrors: rand.bool(0.7),
  park: rand.enum(['nobody', 'bridge', 'last']),
  fixedPriority: rand.bool(0.2),
  grantDelay: rand.int(0, 3).dist([0, ':=', 6], [[1, 3], ':=', 1]),
  grantRemoval: rand.enum({ 'on-demand': 4, 'after-frame': 2, 'two-clocks': 1 }),
});
export type Conditions = Drawn<typeof anyConditions>;

export const CALM: Conditions = {
  pciTargets: 'prompt',
  wishboneSlave: 'prompt',
  pciErrors: false,
  wishboneErrors: false,
  park: 'last',
  fixedPriority: false,
  grantDelay: 0,
  grantRemoval: 'on-demand',
};

export function arbiterSettings({
  park,
  fixedPriority,
  grantDelay,
  grantRemoval,
}: Conditions): PciArbiterSettings {
  return {
    scheme: fixedPriority ? 'fixed' : 'rotating',
    park: ({ nobody: 'none', bridge: 0, last: 'last' } as const)[park],
    grantDelay,
    removal: grantRemoval,
  };
}

/** `errorRate` is the share of transactions with each kind of error, when errors are on. */
export function pciPlans({ pciTargets, pciErrors }: Conditions, errorRate: number): PciPlanSource {
  const rate = pciErrors ? errorRate : 0;
  const plans = randomPciPlans({
    abort: rate,
    ...{
      prompt: { decodes: ['fast'] as const, waits: 0, retry: 0, disconnect: 0 },
      uneven: { waits: 0.3, retry: 0.1, disconnect: 0.2 },
      slow: { waits: 1, retry: 0.4, disconnect: 0.3 },
    }[pciTargets],
    within: 4,
  });
  return (random) => {
    const plan = plans(random);
    if (!random.chance(2 * rate)) return plan;
    if (random.chance(0.25)) return { decode: 'none' };
    return { ...plan, fault: random.pick(['bad-parity', 'perr'] as const), faultAt: random.int(0, 2) };
  };
}

/** Errors include runs of RTY and silences that end just before, and just at, the bridge's limits. */
export function wishbonePlans(
  { wishboneSlave, wishboneErrors }: Conditions,
  errorRate: number,
  { WB_RETRY_LIMIT }: BridgeParameters,
): (random: Random) => WishbonePlan {
  const [mostWaits, retryRate] = { prompt: [0, 0], uneven: [1, 0.03], slow: [5, 0.1] }[wishboneSlave];
  let retriesLeft = 0;
  return (random) => {
    // A burst meets several plans, so each has less of a chance.
    if (retriesLeft === 0 && wishboneErrors && random.chance(errorRate / 2)) {
      const trouble = random.weighted([
        [4, 'err'],
        [2, 'none'],
        [1, 'late'],
        [4, 'retries'],
      ] as const);
      if (trouble === 'late') return { waits: 8 * WB_RETRY_LIMIT - 1, answer: 'ack' };
      if (trouble !== 'retries') return { waits: random.int(0, mostWaits), answer: trouble };
      retriesLeft = WB_RETRY_LIMIT - random.int(0, 1);
    }
    if (retriesLeft === 0)
      return { waits: random.int(0, mostWaits), answer: random.chance(retryRate) ? 'rty' : 'ack' };
    retriesLeft--;
    return { waits: 0, answer: 'rty' };
  };
}
