import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../cosim/errors';
import { readStored, resultsSchema, type RunResult, type Sources } from '../report/results';
import { type Job, jobKey } from './plan';
import { RegressionStore } from './store';

/** A run as a regression stored it. */
export interface Recorded {
  run: RunResult;
  sources: Sources;
  /** Where it was found. */
  place: string;
}

function inResultsFile(path: string, job: Job): Recorded | undefined {
  const { runs, sources } = readStored(path, resultsSchema);
  const run = runs.find((candidate) => jobKey(candidate) === jobKey(job));
  return run && { run, sources, place: path };
}

/** Looks in `from` (a regression's folder or its results.json), or else in the project's regressions, newest first. */
export function findRecorded(root: string, job: Job, from?: string): Recorded | undefined {
  if (from !== undefined) {
    const path = existsSync(from) && statSync(from).isDirectory() ? join(from, 'results.json') : from;
    const recorded = inResultsFile(path, job);
    if (recorded === undefined)
      throw new InputError(`${path} has no run of ${job.test} with seed ${job.seed}`);
    return recorded;
  }
  // An artefact that was unpacked as `latest` is not among the project's own.
  const latest = join(root, 'build', 'regress', 'latest', 'results.json');
  const newest = existsSync(latest) ? inResultsFile(latest, job) : undefined;
  if (newest?.run.digest) return newest;
  for (const store of RegressionStore.all(root)) {
    const run = store.result(job);
    if (run?.digest) return { run, sources: store.plan().sources, place: store.directory };
  }
  return newest;
}
