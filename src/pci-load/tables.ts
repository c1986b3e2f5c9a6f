import type { PciLoadScenario } from './scenario';
import type { LoadResult } from './sweep';

export interface Table {
  readonly columns: readonly string[];
  /** An empty text stands for a figure that does not exist. */
  readonly rows: readonly (readonly (string | number)[])[];
}

const rounded = (value: number | undefined, digits: number): number | '' =>
  value === undefined ? '' : Number(value.toFixed(digits));

export const loadName = (load: number): string => `${rounded(load, 6)}`;

export function throughputTable(results: readonly LoadResult[]): Table {
  return {
    columns: [
      'load',
      'generated_bytes',
      'transmitted_bytes',
      'least_transmitted',
      'most_transmitted',
      'utilisation',
      'overruns',
      'seeds_with_overruns',
    ],
    rows: results.map((result) => [
      rounded(result.load, 6),
      Math.round(result.generated),
      Math.round(result.transmitted),
      result.leastTransmitted,
      result.mostTransmitted,
      rounded(result.utilisation, 6),
      rounded(result.overruns, 3),
      result.seedsWithOverruns,
    ]),
  };
}

export function mastersTable({ masters }: PciLoadScenario, results: readonly LoadResult[]): Table {
  return {
    columns: [
      'load',
      'master',
      'generated_bytes',
      'transmitted_bytes',
      'overruns',
      'mean_burst',
      'longest_latency',
    ],
    rows: results.flatMap(({ load, masters: own }) =>
      own.map((result, index) => [
        rounded(load, 6),
        masters[index].name,
        Math.round(result.generated),
        Math.round(result.transmitted),
        rounded(result.overruns, 3),
        rounded(result.meanBurst, 1),
        result.longestLatency ?? '',
      ]),
    ),
  };
}

export function utilisationTable(results: readonly LoadResult[]): Table {
  return {
    columns: ['load', 'clock', 'utilisation'],
    rows: results.flatMap(({ load, slots }) =>
      slots.map(({ end, utilisation }) => [rounded(load, 6), end, rounded(utilisation, 6)]),
    ),
  };
}

export function transferTimesTable(
  { masters, bins }: PciLoadScenario,
  results: readonly LoadResult[],
): Table {
  return {
    columns: ['load', 'master', 'transfer_time', 'buffers'],
    rows: results.flatMap(({ load, masters: own }) =>
      own.flatMap(({ transferTimes }, index) =>
        [...transferTimes]
          .sort(([a], [b]) => a - b)
          .map(([bin, count]) => [rounded(load, 6), masters[index].name, rounded(bin / bins, 4), count]),
      ),
    ),
  };
}
