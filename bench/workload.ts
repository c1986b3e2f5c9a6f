import { join } from 'node:path';
import type { Build } from '#internal/cosim/build/build';
import type { TestDefinition } from '#internal/uvm/bench';
import { type RunOptions, type RunOutcome, runTest } from '#internal/uvm/run';

export const ROOT = join(__dirname, '..');
export const OUTPUT = join(ROOT, 'build', 'bench');

/** Two ways of doing the same work. Each call does it once and gives its rate. */
export interface Contest {
  ours(): Promise<number>;
  baseline(): Promise<number> | number;
}

export interface Workload {
  name: string;
  unit: string;
  against: string;
  /** The ratio that tsuvm aims at. */
  target: number;
  /** Builds and installs, untimed. */
  prepare(): Promise<Contest>;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** A rate counts only if the run passed its checks. */
export async function runChecked<Ports>(
  build: Build,
  run: TestDefinition<Ports>['run'],
  options?: Partial<RunOptions>,
): Promise<RunOutcome> {
  const outcome = await runTest(build, { run, maxCycles: Infinity }, { seed: 1, ...options });
  if (outcome.failure) throw new Error(`the workload failed: ${outcome.failure.message}`);
  return outcome;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
