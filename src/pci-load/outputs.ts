import { join } from 'node:path';
import { writeFileAtomically } from '../cosim/text-file';
import { csv } from './csv';
import { sweepPage } from './page';
import type { PciLoadScenario } from './scenario';
import type { LoadResult } from './sweep';
import { mastersTable, throughputTable, transferTimesTable, utilisationTable } from './tables';

/** Writes the page and the CSV files, and gives their names. */
export function writeOutputs(
  folder: string,
  scenario: PciLoadScenario,
  results: readonly LoadResult[],
): string[] {
  const files = {
    'plots.html': sweepPage(scenario, results),
    'throughput.csv': csv(throughputTable(results)),
    'masters.csv': csv(mastersTable(scenario, results)),
    'utilisation.csv': csv(utilisationTable(results)),
    'transfer-times.csv': csv(transferTimesTable(scenario, results)),
  };
  for (const [name, text] of Object.entries(files)) writeFileAtomically(join(folder, name), text);
  return Object.keys(files);
}
