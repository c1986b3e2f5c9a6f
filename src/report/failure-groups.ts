import type { RunResult } from './results';

/** The signature of a run that a regression ended without. */
export const NOT_RUN = 'not run';

export interface FailureGroup {
  signature: string;
  /** The run that failed soonest comes first: it is the one to debug. */
  runs: RunResult[];
}

/** The runs that did not pass, by bench and signature, the largest group first. */
export function failureGroups(runs: readonly RunResult[]): FailureGroup[] {
  const groups = new Map<string, FailureGroup>();
  for (const run of runs.filter(({ status }) => status !== 'passed')) {
    const signature = run.failure?.signature ?? run.status;
    const key = signature === NOT_RUN ? signature : `${run.test.split('/')[0]} ${signature}`;
    const group = groups.get(key) ?? { signature, runs: [] };
    groups.set(key, group);
    group.runs.push(run);
  }
  const failureTime = (run: RunResult): number => run.failure?.time ?? run.time;
  for (const group of groups.values()) group.runs.sort((a, b) => failureTime(a) - failureTime(b));
  return [...groups.values()].sort((a, b) => b.runs.length - a.runs.length);
}

/** The command that replays a run, in the form in which the user started this one. */
export function replayCommand({
  test,
  seed,
  simulator,
}: Pick<RunResult, 'test' | 'seed' | 'simulator'>): string {
  return process.env.MAKELEVEL === undefined
    ? `npx tsuvm replay --test ${test} --seed ${seed}${simulator ? ` --simulator ${simulator}` : ''}`
    : `make replay TEST=${test} SEED=${seed}${simulator ? ` SIM=${simulator}` : ''}`;
}
