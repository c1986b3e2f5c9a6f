import type { Random } from '../../random/random';
import type { PciPlanSource } from './target-driver';
import type { PciDecode, PciTargetPlan } from './types';

export interface PciRandomPlanOptions {
  /** The speeds to choose among. Default: all four. */
  readonly decodes?: readonly PciDecode[];
  /** The probability of waits in a transaction. Default 0.5. */
  readonly waits?: number;
  /** The probabilities of each termination. Defaults: 0.1, 0.2 and 0. */
  readonly retry?: number;
  readonly disconnect?: number;
  readonly abort?: number;
  /** Disconnects and aborts fall within this many data phases. Default 8. */
  readonly within?: number;
}

const LONGEST_WAITS = [7, 7, 7, 7, 7, 7, 7, 7];

function someClocks(random: Random, most: number): number {
  return random.int(0, random.chance(0.2) ? most : 1);
}

/** Plans that keep every rule, with waits up to the limits. */
export function randomPciPlans(options: PciRandomPlanOptions = {}): PciPlanSource {
  const { decodes = ['fast', 'medium', 'slow', 'subtractive'], waits = 0.5, within = 8 } = options;
  const { retry = 0.1, disconnect = 0.2, abort = 0 } = options;
  if (!(Math.min(retry, disconnect, abort) >= 0 && retry + disconnect + abort <= 1)) {
    throw new RangeError(`retry ${retry}, disconnect ${disconnect} and abort ${abort} must be shares of 1`);
  }
  const terminations: [number, PciTargetPlan['termination']][] = [
    [retry, 'retry'],
    [disconnect / 2, 'disconnect-with-data'],
    [disconnect / 2, 'disconnect-without-data'],
    [abort, 'target-abort'],
    [1 - (retry + disconnect + abort), undefined],
  ];
  return (random) => {
    const termination = random.weighted(terminations);
    const slow = random.chance(waits);
    return {
      decode: random.pick(decodes),
      initialWaits: slow ? someClocks(random, 12) : 0,
      waits: slow ? LONGEST_WAITS.map((most) => someClocks(random, most)) : 0,
      termination,
      // Without data in the first phase, it would be a retry.
      terminateAt: Math.max(random.int(0, within - 1), termination === 'disconnect-without-data' ? 1 : 0),
    };
  };
}
