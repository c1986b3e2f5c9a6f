import { InputError } from '../cosim/errors';
import { startProgress } from '../report/progress';
import type { RunResult } from '../report/results';
import { errorResult } from './execute';
import { recordFailureTimings } from './failure-timing';
import type { Launcher } from './launcher';
import { inRunningOrder, type Job, jobKey } from './plan';
import type { Project } from './project';
import { changedFiles, projectSources } from './sources';
import { RegressionStore } from './store';
import type { Assignment } from './worker-process';

export interface RegressionOptions {
  launcher: Launcher;
  jobs: number;
  timeLimit: number;
  /** Ends the regression at the first run that does not pass. */
  stopEarly?: boolean;
  verbosity?: string;
  signal: AbortSignal;
}

/** The runs of the newest regression that has readable results. They only decide the order of the next. */
function history(root: string): RunResult[] {
  for (const store of RegressionStore.all(root)) {
    try {
      return store.results().runs;
    } catch {
      continue;
    }
  }
  return [];
}

function hasResult(store: RegressionStore, job: Job): boolean {
  try {
    return store.result(job) !== undefined;
  } catch {
    return false; // A damaged result is made again.
  }
}

/** Takes over an interrupted regression, unless its finished runs were of other sources. */
export async function reopen(project: Project, directory?: string): Promise<RegressionStore> {
  const store = RegressionStore.open(project.root, directory);
  const plan = store.plan();
  project.simulator = plan.simulator;
  const current = await projectSources(project, plan.jobs);
  const changed = Object.keys(current).flatMap((bench) => changedFiles(plan.sources[bench], current[bench]));
  if (changed.length > 0)
    throw new InputError(`cannot resume, as the sources have changed since: ${changed.join(', ')}`);
  store.claim();
  return store;
}

/** Builds what is needed and runs every planned job that has no result yet. */
export async function runMissing(
  project: Project,
  store: RegressionStore,
  options: RegressionOptions,
): Promise<void> {
  const missing = store.plan().jobs.filter((job) => !hasResult(store, job));
  const unbuilt: RunResult[] = [];
  const prepared = await Promise.all(
    inRunningOrder(missing, history(project.root)).map(async (job): Promise<Assignment[]> => {
      try {
        const build = await project.build(
          project.benchOf(job.test),
          project.test(job.test).variant,
          job.toggles,
        );
        return [
          {
            root: project.root,
            job,
            build,
            directory: store.runDirectory(job),
            verbosity: options.verbosity,
          },
        ];
      } catch (error) {
        unbuilt.push(errorResult(job, error));
        return [];
      }
    }),
  );
  if (options.signal.aborted) return; // Its compilers were interrupted too, which is no result.

  const stop = new AbortController();
  options.signal.addEventListener('abort', () => stop.abort(), { once: true });
  const progress = startProgress(missing.length);
  const launch = { ...options, assignments: prepared.flat(), directory: store.directory };
  const failures = new Map<string, RunResult>();
  const onResult = (result: RunResult): void => {
    store.saveResult(result);
    progress.finished(result);
    if (result.failure) failures.set(jobKey(result), result);
    if (options.stopEarly && result.status !== 'passed') stop.abort();
  };
  try {
    unbuilt.forEach(onResult);
    await options.launcher({ ...launch, signal: stop.signal, onResult });
  } finally {
    progress.stop();
  }
  const inPlanOrder = missing.flatMap((job) => failures.get(jobKey(job)) ?? []);
  await recordFailureTimings(inPlanOrder, options.launcher, launch);
}
