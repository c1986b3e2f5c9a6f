import type { PciLoadBus, PciLoadScenario } from './scenario';
import type { LoadResult } from './sweep';
import { loadName } from './tables';

const count = (value: number): string => Math.round(value).toLocaleString('en');

export function conditions({ bus, clocks, seed, seeds }: PciLoadScenario): string {
  const which = seeds === 1 ? `seed ${seed}` : `mean of seeds ${seed} to ${seed + seeds - 1}`;
  return `${bus.mhz} MHz, ${bus.bits} bits, ${bus.arbitration} arbitration, ${bus.grant} grant; ${count(clocks)} clocks, ${which}`;
}

/** Such a bus is simulated all the same. */
export function warnings({ mhz, bits }: PciLoadBus): string[] {
  return [
    ...([33, 66].includes(Math.floor(mhz)) ? [] : [`mhz: PCI runs at 33 or 66 MHz, not ${mhz}`]),
    ...([32, 64].includes(bits) ? [] : [`bits: PCI is 32 or 64 bits wide, not ${bits}`]),
  ];
}

/** Whether the bus carries the load, and if not, who loses data first. */
export function verdict({ masters }: PciLoadScenario, results: readonly LoadResult[]): string {
  const first = results.find(({ overruns }) => overruns > 0);
  if (first === undefined) return 'No overruns at any load.';
  const losers = masters.filter((_, index) => first.masters[index].overruns > 0).map(({ name }) => name);
  return `Overruns begin at load ${loadName(first.load)}, for ${losers.join(', ')}.`;
}

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((text, column) => text.padStart(widths[column])).join('  '));
}

export function summary(scenario: PciLoadScenario, results: readonly LoadResult[]): string {
  const totals = results.map((result) => [
    loadName(result.load),
    count(result.generated),
    count(result.transmitted),
    `${(100 * result.utilisation).toFixed(1)}%`,
    result.overruns.toFixed(1),
    `${result.seedsWithOverruns} of ${scenario.seeds}`,
  ]);
  const bursts = results.map(({ load, masters }) => [
    loadName(load),
    ...masters.map(({ meanBurst }) => meanBurst?.toFixed(1) ?? '-'),
  ]);
  return [
    scenario.title,
    conditions(scenario),
    '',
    ...aligned([['load', 'generated', 'transmitted', 'utilisation', 'overruns', 'in seeds'], ...totals]),
    '',
    'Mean burst, in data phases',
    ...aligned([['load', ...scenario.masters.map(({ name }) => name)], ...bursts]),
    '',
    verdict(scenario, results),
  ].join('\n');
}
