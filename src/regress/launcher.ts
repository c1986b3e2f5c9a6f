import type { RunResult } from '../report/results';
import { type Assignment, WorkerProcess } from './worker-process';

export interface Launch {
  /** In the order in which to start them. */
  assignments: readonly Assignment[];
  /** The regression's folder, in which a launcher may keep files while it works. */
  directory: string;
  /** How many may run at once. */
  jobs: number;
  /** The wall-clock seconds that one run may take. */
  timeLimit: number;
  /** Ends the runs under way, which then get no result, and starts no more. */
  signal: AbortSignal;
  onResult(result: RunResult, assignment: Assignment): void;
}

/** A way to get runs done. */
export type Launcher = (launch: Launch) => Promise<void>;

/** Runs on this machine, in worker processes that stay warm from one run to the next. */
export async function launchLocally(launch: Launch): Promise<void> {
  const { assignments, signal } = launch;
  const workers = Array.from(
    { length: Math.min(launch.jobs, assignments.length) },
    () => new WorkerProcess(),
  );
  const killAll = (): void => workers.forEach((worker) => worker.kill());
  signal.addEventListener('abort', killAll);
  let next = 0;
  try {
    await Promise.all(
      workers.map(async (worker) => {
        while (next < assignments.length && !signal.aborted) {
          const assignment = assignments[next++];
          const result = await worker.run(assignment, launch.timeLimit);
          if (!signal.aborted) launch.onResult(result, assignment);
        }
      }),
    );
  } catch (error) {
    next = assignments.length;
    killAll();
    throw error;
  } finally {
    signal.removeEventListener('abort', killAll);
    await Promise.all(workers.map((worker) => worker.close()));
  }
}
