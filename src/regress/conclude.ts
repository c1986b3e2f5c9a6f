import { messageOf } from '../cosim/errors';
import { writeFileAtomically } from '../cosim/text-file';
import { analyseCoverage } from '../coverage/analyse';
import type { CoverageAnalysis, CoverageRun } from '../coverage/analysis-types';
import { NOT_RUN } from '../report/failure-groups';
import { junit } from '../report/junit';
import { lcov } from '../report/lcov';
import { type Results, type RunResult, storedText } from '../report/results';
import { errorResult } from './execute';
import type { Job } from './plan';
import type { RegressionStore } from './store';
import { writeReport } from './write-report';

function resultOf(store: RegressionStore, job: Job): RunResult {
  try {
    return (
      store.result(job) ?? errorResult(job, 'the regression ended before this run had a result', 0, NOT_RUN)
    );
  } catch (error) {
    return errorResult(job, messageOf(error), 0, 'unreadable result');
  }
}

/** A regression's runs as the coverage analysis takes them. */
export function coverageRuns(store: RegressionStore, runs: readonly RunResult[]): CoverageRun[] {
  return runs.map((run) => ({
    test: run.test,
    seed: run.seed,
    passed: run.status === 'passed',
    cycles: run.cycles,
    file: store.coverageFile(run),
  }));
}

/** Gathers the runs' files into results.json, junit.xml, lcov.info and the report. A run without a result is an error. */
export function conclude(
  root: string,
  store: RegressionStore,
): { results: Results; coverage: CoverageAnalysis } {
  const { suite, seed, sources, jobs } = store.plan();
  const runs = jobs.map((job) => resultOf(store, job));
  const coverage = analyseCoverage({ root, suite, runs: coverageRuns(store, runs) });
  const { problems } = coverage;
  const passed = runs.length > 0 && problems.length === 0 && runs.every(({ status }) => status === 'passed');
  const results = { suite, seed, passed, problems, runs, sources };
  writeFileAtomically(store.path('junit.xml'), junit(runs));
  writeFileAtomically(store.path('lcov.info'), lcov(coverage));
  writeFileAtomically(store.path('results.json'), storedText(results));
  writeReport(root, store, results, coverage);
  return { results, coverage };
}
