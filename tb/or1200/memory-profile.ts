import { type AnalysisPort, Component } from 'tsuvm';
import { type CheckedRow, INFO } from 'tsuvm/or1k';
import type { WishboneBeat } from 'tsuvm/wishbone';

const { LOAD, STORE, FETCH_SOURCE_SHIFT, DATA_SOURCE_SHIFT } = INFO;

/** Where the core found an instruction or data, in the order of the retirement row's codes. */
const SOURCES = ['uncached', 'hits', 'misses', 'qmem'] as const;
export type AccessCounts = Record<(typeof SOURCES)[number], number>;

/** Assumed, not measured: a word across the bus costs as much as twenty look-ups in a RAM of the core's. */
export const ENERGY_WEIGHTS = { localAccess: 1, busAccess: 20 };

export interface MemoryProfile {
  fetches: AccessCounts;
  loads: AccessCounts;
  stores: AccessCounts;
  /** Words that crossed each bus, with refills and instructions that were fetched but never run. */
  bus: { instruction: number; data: number };
  /** Relative, by `ENERGY_WEIGHTS`. */
  energy: number;
}

/** Where each kind's counters start. */
const [FETCHES, LOADS, STORES, INSTRUCTION_BUS, DATA_BUS, COUNTERS] = [0, 4, 8, 12, 13, 14];

function profileOf(counters: Float64Array): MemoryProfile {
  const [fetches, loads, stores] = [FETCHES, LOADS, STORES].map(
    (first) => Object.fromEntries(SOURCES.map((name, at) => [name, counters[first + at]])) as AccessCounts,
  );
  const bus = { instruction: counters[INSTRUCTION_BUS], data: counters[DATA_BUS] };
  const local = [fetches, loads, stores].reduce(
    (sum, { hits, misses, qmem }) => sum + hits + misses + qmem,
    0,
  );
  const energy = ENERGY_WEIGHTS.localAccess * local + ENERGY_WEIGHTS.busAccess * (bus.instruction + bus.data);
  return { fetches, loads, stores, bus, energy };
}

export function describeProfile({ fetches, loads, stores, bus, energy }: MemoryProfile): string[] {
  const counts = ({ hits, misses, uncached, qmem }: AccessCounts): string =>
    `${hits} hits, ${misses} misses, ${uncached} uncached, ${qmem} in QMEM`;
  return [
    `fetches       ${counts(fetches)}`,
    `loads         ${counts(loads)}`,
    `stores        ${counts(stores)}`,
    `bus accesses  ${bus.instruction} instruction, ${bus.data} data`,
    `energy        ${energy} (relative)`,
  ];
}

interface ProfilerConfig {
  rows: AnalysisPort<CheckedRow>;
  instructionBus: AnalysisPort<WishboneBeat>;
  dataBus: AnalysisPort<WishboneBeat>;
}

/** Counts how a test uses the caches and the buses, and puts that into its log. */
export class MemoryProfiler extends Component<ProfilerConfig> {
  private readonly counters = new Float64Array(COUNTERS);

  get profile(): MemoryProfile {
    return profileOf(this.counters);
  }

  /** Gives a function that tells what has happened since this call. */
  mark(): () => MemoryProfile {
    const before = this.counters.slice();
    return () => profileOf(this.counters.map((count, at) => count - before[at]));
  }

  override connect(): void {
    const { counters } = this;
    const { rows, instructionBus, dataBus } = this.config;
    rows.connect(({ row: { info }, step }) => {
      if (step.fetched) counters[FETCHES + ((info >> FETCH_SOURCE_SHIFT) & 3)]++;
      if (info & (LOAD | STORE))
        counters[(info & LOAD ? LOADS : STORES) + ((info >> DATA_SOURCE_SHIFT) & 3)]++;
    });
    instructionBus.connect((beat) => (counters[INSTRUCTION_BUS] += Number(beat.termination === 'ack')));
    dataBus.connect((beat) => (counters[DATA_BUS] += Number(beat.termination === 'ack')));
  }

  override report(): void {
    this.log.info(['memory profile', ...describeProfile(this.profile)].join('\n  '));
  }
}
