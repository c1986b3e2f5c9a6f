import { statSync } from 'node:fs';
import { writeFileAtomically } from '../cosim/text-file';
import type { CoverageAnalysis } from '../coverage/analysis-types';
import { gatherReport } from '../report/html/gather';
import { reportPage } from '../report/html/page';
import { markdownSummary } from '../report/markdown';
import type { Results } from '../report/results';
import type { RegressionStore } from './store';

export const REPORT_FILE = 'report/index.html';

/** Writes the page and the Markdown summary of a regression whose results.json is stored. */
export function writeReport(
  root: string,
  store: RegressionStore,
  results: Results,
  coverage: CoverageAnalysis,
): void {
  const date = statSync(store.path('results.json')).mtime;
  const data = gatherReport({
    root,
    results,
    coverage,
    date,
    runDirectory: (run) => store.runDirectory(run),
  });
  writeFileAtomically(store.path('summary.md'), markdownSummary(data));
  writeFileAtomically(store.path(REPORT_FILE), reportPage(data));
}
