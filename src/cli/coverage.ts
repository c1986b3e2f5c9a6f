import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Command } from 'commander';
import { InputError, messageOf } from '../cosim/errors';
import { packageFile } from '../cosim/package-files';
import { writeFileAtomically } from '../cosim/text-file';
import { analyseCoverage } from '../coverage/analyse';
import type { CoverageAnalysis, CoverageRun } from '../coverage/analysis-types';
import { readAnalysis } from '../coverage/baseline';
import { readTestbenchCoverage } from '../coverage/testbench-coverage';
import { coverageRuns } from '../regress/conclude';
import { jobKey } from '../regress/plan';
import { RegressionStore } from '../regress/store';
import { REPORT_FILE, writeReport } from '../regress/write-report';
import { cobertura } from '../report/cobertura';
import { coverageText, holesText } from '../report/coverage-text';
import { lcov } from '../report/lcov';
import { storedText } from '../report/results';
import { ucis } from '../report/ucis';
import { list, openProject } from './options';

const ANALYSIS_FILE = 'coverage.json';

interface CoverageFlags {
  bench?: string[];
  baseline?: string;
  holes?: string | true;
  nyc?: string;
}

function ofBenches(runs: CoverageRun[], benches: readonly string[]): CoverageRun[] {
  const benchOf = (run: CoverageRun): string => run.test.split('/')[0];
  const present = new Set(runs.map(benchOf));
  const absent = benches.find((bench) => !present.has(bench));
  if (absent !== undefined)
    throw new InputError(`the regression has no runs of ${absent}, only of ${[...present].join(', ')}`);
  return runs.filter((run) => benches.includes(benchOf(run)));
}

function readBaseline(path: string): CoverageAnalysis {
  return readAnalysis(existsSync(path) && statSync(path).isDirectory() ? join(path, ANALYSIS_FILE) : path);
}

/** The regression's own nyc figure, or else that of the project's last `nyc mocha`. */
function addTestbench(
  analysis: CoverageAnalysis,
  root: string,
  store: RegressionStore,
  given?: string,
): void {
  const file = given ?? [store.path('nyc/lcov.info'), join(root, 'build/nyc/lcov.info')].find(existsSync);
  try {
    if (file !== undefined) analysis.testbench = readTestbenchCoverage(file, root);
  } catch (error) {
    // A file that nobody asked for is no reason to fail.
    if (given !== undefined) throw error;
    console.log(`left out: ${messageOf(error)}`);
  }
}

function writeFiles(root: string, analysis: CoverageAnalysis, store: RegressionStore): string[] {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  // The planned job also says whether the run gathers toggles.
  const jobs = new Map(store.plan().jobs.map((job) => [jobKey(job), job]));
  const smallest = analysis.benches.flatMap(({ runs, ranking }) =>
    ranking.map(({ run }) => jobs.get(jobKey(runs[run]))),
  );
  const date = statSync(store.path('results.json')).mtime;
  const files = {
    [ANALYSIS_FILE]: `${JSON.stringify(analysis)}\n`,
    'smallest-suite.json': storedText({ runs: smallest }),
    'lcov.info': lcov(analysis),
    'cobertura.xml': cobertura(analysis, date),
    'ucis.xml': ucis(analysis, date, version),
  };
  for (const [name, text] of Object.entries(files)) writeFileAtomically(store.path(name), text);
  writeReport(root, store, store.results(), analysis);
  return [...Object.keys(files), 'summary.md', REPORT_FILE];
}

function coverage(directory: string | undefined, flags: CoverageFlags): void {
  const { root } = openProject();
  const store = RegressionStore.open(root, directory);
  const { suite, runs } = store.results();
  const all = coverageRuns(store, runs);
  const baseline = flags.baseline === undefined ? undefined : readBaseline(flags.baseline);
  const analysis = analyseCoverage({
    root,
    suite,
    baseline,
    runs: flags.bench ? ofBenches(all, flags.bench) : all,
  });
  addTestbench(analysis, root, store, flags.nyc);

  if (flags.holes !== undefined) console.log(holesText(analysis, flags.holes === true ? '' : flags.holes));
  // The files speak for the whole regression, so a look at a part of it leaves them alone.
  if (!flags.bench)
    console.log(
      `wrote ${writeFiles(root, analysis, store).join(', ')} in ${relative(root, store.directory)}\n`,
    );
  process.stdout.write(coverageText(analysis));
  process.exitCode = analysis.passed ? 0 : 1;
}

export function addCoverageCommand(program: Command): void {
  program
    .command('coverage')
    .description("merge a regression's coverage, check it against the goals, and export it")
    .argument('[folder]', 'the regression; the latest by default')
    .option('--bench <names>', 'only these benches, writing no files', list)
    .option('--holes [text]', 'list the holes, or those whose line holds this text')
    .option('--baseline <path>', `an earlier regression's folder or ${ANALYSIS_FILE} to compare with`)
    .option('--nyc <file>', "nyc's lcov file for the testbench")
    .action(coverage);
}
