import { ENERGY_WEIGHTS, type MemoryProfile } from '../memory-profile';
import { matchesThesis, type PairResult } from './pairs';
import type { TestProfile } from './suite';

type Cell = string | number;

const BAR_WIDTH = 20;

/** Columns of numbers are aligned right, others left. */
function table(header: string[], rows: Cell[][]): string {
  const lines = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? cell.toLocaleString('en-US') : cell)),
  );
  const widths = header.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const pad = (text: string, column: number): string =>
    typeof rows[0][column] === 'number' ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}

function bar(share: number): string {
  return '#'.repeat(Math.ceil(share * BAR_WIDTH));
}

function busAccesses({ bus }: MemoryProfile): number {
  return bus.instruction + bus.data;
}

export function pairTable(pairs: readonly PairResult[]): string {
  const most = Math.max(...pairs.flatMap(({ hits }) => hits), 1);
  const rows = pairs.flatMap((result) =>
    result.profiles.map((profile, version) => [
      `${result.pair}.${version + 1}`,
      version === 0 ? '' : result.change,
      `${result.access}s`,
      result.published[version],
      result.hits[version],
      result.misses[version],
      busAccesses(profile),
      profile.energy,
      bar(result.hits[version] / most),
    ]),
  );
  const differing = pairs.filter((result) => !matchesThesis(result)).map(({ pair }) => pair);
  return [
    table(
      ['pair', 'change', 'counts', 'published hits', 'measured hits', 'misses', 'bus', 'energy', 'hits'],
      rows,
    ),
    differing.length === 0
      ? `All ${pairs.length} pairs have the published hit counts.`
      : `The hit counts differ from the published ones in pair ${differing.join(', ')}.`,
  ].join('\n');
}

export function suiteTable(tests: readonly TestProfile[]): string {
  const total = tests.reduce((sum, { energy }) => sum + energy, 0);
  const rows = tests.map((profile) => {
    const { fetches, loads, stores, energy } = profile;
    return [
      profile.test,
      profile.instructions,
      fetches.hits,
      fetches.misses,
      loads.hits + stores.hits,
      loads.misses + stores.misses,
      busAccesses(profile),
      energy,
      `${((100 * energy) / total).toFixed(0).padStart(3)}% ${bar(energy / total)}`,
    ];
  });
  return table(
    ['test', 'instructions', 'I hits', 'I misses', 'D hits', 'D misses', 'bus', 'energy', 'share'],
    rows,
  );
}

export const ENERGY_NOTE =
  `Energy is relative: ${ENERGY_WEIGHTS.localAccess} for each access to a cache or QMEM, ` +
  `${ENERGY_WEIGHTS.busAccess} for each word on a bus.`;
