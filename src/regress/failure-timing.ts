import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../cosim/text-file';
import { failureGroups } from '../report/failure-groups';
import { type RunResult, storedText } from '../report/results';
import { TIMING_FILE, timingSchema } from '../report/timing';
import type { Launch, Launcher } from './launcher';
import { jobKey } from './plan';

const MOST_GROUPS = 8;
const LONGEST_RUN_SECONDS = 60;

const ending = ({ digest, failure }: RunResult): string => `${digest} ${failure?.time} ${failure?.signature}`;

/**
 * Repeats the shortest run of each failure group with its ports recorded, so that runs that pass pay nothing.
 * A recording is kept only if the run ended exactly as before.
 */
export async function recordFailureTimings(
  results: readonly RunResult[],
  launcher: Launcher,
  launch: Omit<Launch, 'onResult'>,
): Promise<void> {
  const planned = new Map(launch.assignments.map((assignment) => [jobKey(assignment.job), assignment]));
  const chosen = failureGroups(results)
    .map(({ runs }) => runs[0])
    .filter(({ cycles, seconds }) => cycles > 0 && seconds <= LONGEST_RUN_SECONDS)
    .slice(0, MOST_GROUPS);
  if (chosen.length === 0 || launch.signal.aborted) return;
  const scratch = mkdtempSync(join(launch.directory, 'timing-'));
  const assignments = chosen.map((run, index) => ({
    ...planned.get(jobKey(run))!,
    directory: join(scratch, `${index}`),
    timingUntil: run.failure?.time,
  }));
  const onResult = (again: RunResult): void => {
    const first = chosen.find((run) => jobKey(run) === jobKey(again))!;
    const { data: timing } = timingSchema.safeParse(again.timing);
    if (timing && ending(again) === ending(first))
      writeFileAtomically(join(planned.get(jobKey(first))!.directory, TIMING_FILE), storedText(timing));
  };
  try {
    await launcher({ ...launch, assignments, onResult });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
