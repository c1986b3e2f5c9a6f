import { InputError } from '../cosim/errors';
import type { PciLoadTally } from './master';
import type { PciLoadScenario } from './scenario';
import { type PciLoadTrial, simulatePciLoad } from './trial';

const MAX_SWEEP_CLOCKS = 5e9;
const MAX_SWEEP_BUFFERS = 1e8;

/** Means over the seeds, but for what says otherwise. */
export interface Traffic {
  readonly generated: number;
  readonly transmitted: number;
  readonly overruns: number;
}

export interface MasterResult extends Traffic {
  /** In data phases, over the bursts of all seeds. A master that never had the bus has none. */
  readonly meanBurst?: number;
  /** The longest of any seed. A master that finished no buffer has none. */
  readonly longestLatency?: number;
  /** The buffers of all seeds, by bin. */
  readonly transferTimes: ReadonlyMap<number, number>;
}

export interface LoadResult extends Traffic {
  readonly load: number;
  readonly leastTransmitted: number;
  readonly mostTransmitted: number;
  readonly seedsWithOverruns: number;
  /** The fraction of clocks in which data moved. */
  readonly utilisation: number;
  /** The same for each slot, with the clock at which it ends. It is the first seed's: a mean would hide peaks. */
  readonly slots: readonly { readonly end: number; readonly utilisation: number }[];
  readonly masters: readonly MasterResult[];
}

type Tally = Readonly<PciLoadTally>;

const total = (tallies: readonly Tally[], key: Exclude<keyof Tally, 'transferTimes'>): number =>
  tallies.reduce((sum, tally) => sum + tally[key], 0);

const traffic = (tallies: readonly Tally[], seeds: number): Traffic => ({
  generated: total(tallies, 'generated') / seeds,
  transmitted: total(tallies, 'transmitted') / seeds,
  overruns: total(tallies, 'overruns') / seeds,
});

function masterResult(bySeed: readonly Tally[]): MasterResult {
  const transferTimes = new Map<number, number>();
  for (const tally of bySeed) {
    for (const [bin, count] of tally.transferTimes)
      transferTimes.set(bin, (transferTimes.get(bin) ?? 0) + count);
  }
  const bursts = total(bySeed, 'bursts');
  return {
    ...traffic(bySeed, bySeed.length),
    meanBurst: bursts > 0 ? total(bySeed, 'dataPhases') / bursts : undefined,
    longestLatency: Math.max(...bySeed.map(({ longestLatency }) => longestLatency)) || undefined,
    transferTimes,
  };
}

function loadResult(scenario: PciLoadScenario, load: number): LoadResult {
  const { clocks, slot, seed, seeds } = scenario;
  const trial = (index: number): PciLoadTrial => simulatePciLoad(scenario, { load, seed: seed + index });
  const first = trial(0);
  const bySeed = Array.from({ length: seeds }, (_, index) => (index === 0 ? first : trial(index)).masters);
  const transmitted = bySeed.map((masters) => total(masters, 'transmitted'));
  return {
    load,
    ...traffic(bySeed.flat(), seeds),
    leastTransmitted: Math.min(...transmitted),
    mostTransmitted: Math.max(...transmitted),
    seedsWithOverruns: bySeed.filter((masters) => total(masters, 'overruns') > 0).length,
    utilisation: total(bySeed.flat(), 'dataPhases') / (seeds * clocks),
    slots: first.dataClocks.map((moved, index) => {
      const end = Math.min((index + 1) * slot, clocks);
      return { end, utilisation: moved / (end - index * slot) };
    }),
    masters: scenario.masters.map((_, index) => masterResult(bySeed.map((masters) => masters[index]))),
  };
}

function refuseLongSweep({ clocks, loads, seeds, masters, bus }: PciLoadScenario): void {
  const buffersPerSecond = masters.reduce((sum, { rate, buffer }) => sum + rate / buffer, 0);
  const seconds = (seeds * clocks) / (bus.mhz * 1e6);
  const sizes = [
    ['clocks', clocks * loads.length * seeds, MAX_SWEEP_CLOCKS],
    ['buffers', buffersPerSecond * seconds * loads.reduce((sum, load) => sum + load), MAX_SWEEP_BUFFERS],
  ] as const;
  for (const [unit, size, limit] of sizes) {
    if (size > limit) {
      throw new InputError(
        `the sweep has ${Math.ceil(size)} ${unit} in all, and the limit is ${limit}; lower clocks, loads or seeds`,
      );
    }
  }
}

/** Runs every load with every seed. */
export function sweep(scenario: PciLoadScenario): LoadResult[] {
  refuseLongSweep(scenario);
  return scenario.loads.map((load) => loadResult(scenario, load));
}
