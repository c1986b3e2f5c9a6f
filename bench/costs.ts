// What a user waits for, and how much memory a run takes. Each figure comes from processes of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunResult } from '#internal/report/results';
import type { Cost } from './results';
import { median, OUTPUT, ROOT, secondsOf } from './workload';

const TSUVM = join(ROOT, 'bin/tsuvm.js');
const REPEATS = 5;
const LONG_RUNS = ['or1200', 'pci-bridge'];

function probe(args: string[], env = process.env): Record<string, number> {
  const command = [...process.execArgv, join(__dirname, 'cost-probe.ts'), ...args];
  const output = execFileSync(process.execPath, command, { cwd: ROOT, env, encoding: 'utf8' });
  return JSON.parse(output.trim().split('\n').at(-1) ?? '') as Record<string, number>;
}

async function medianOf(measure: () => Promise<number> | number): Promise<number> {
  const values = [];
  for (let round = 0; round < REPEATS; round++) values.push(await measure());
  return median(values);
}

function coldBuild(): number {
  const cache = mkdtempSync(join(OUTPUT, 'cache-'));
  try {
    return probe(['build', ...LONG_RUNS], { ...process.env, TSUVM_CACHE: cache }).seconds;
  } finally {
    rmSync(cache, { recursive: true });
  }
}

/** The simulator opens its waves in its first step. */
async function replayToFirstCycle(test: string): Promise<number> {
  const waves = join(ROOT, 'build/replay', test, '1/waves.fst');
  rmSync(waves, { force: true });
  const replay = spawn(process.execPath, [TSUVM, 'replay', '--test', test, '--seed', '1'], {
    cwd: ROOT,
    stdio: 'ignore',
  });
  const ended = once(replay, 'exit');
  const seconds = await secondsOf(async () => {
    while (!existsSync(waves)) {
      if (replay.exitCode !== null) throw new Error(`the replay of ${test} wrote no waves`);
      await sleep(5);
    }
  });
  replay.kill();
  await ended;
  return seconds;
}

function smoke(jobs: number): { seconds: number; cycles: number; digests: string } {
  const started = performance.now();
  execFileSync(process.execPath, [TSUVM, 'regress', '--jobs', `${jobs}`], { cwd: ROOT });
  const seconds = (performance.now() - started) / 1000;
  const results = readFileSync(join(ROOT, 'build/regress/latest/results.json'), 'utf8');
  const { runs } = JSON.parse(results) as { runs: RunResult[] };
  const digests = runs.map(({ test, seed, digest }) => `${test} ${seed} ${digest}`).sort();
  return { seconds, cycles: runs.reduce((sum, run) => sum + run.cycles, 0), digests: digests.join() };
}

function smokeCosts(): Cost[] {
  smoke(2); // Builds, and learns which runs are longest.
  const [one, two] = [smoke(1), smoke(2)];
  if (one.digests !== two.digests) throw new Error('one job and two gave different digests');
  return [
    { what: 'Smoke regression, two jobs', value: two.seconds, unit: 's', aim: 'under 60' },
    { what: 'Its rate a core', value: two.cycles / two.seconds / 2, unit: 'cycles/s' },
    { what: 'Its rate, two jobs over one', value: one.seconds / two.seconds, unit: 'times', aim: '1.7' },
  ];
}

function lengthCosts(bench: string): Cost[] {
  const [short, long] = ['1', '10'].map((scale) => probe(['run', bench, scale]));
  const slowdown = long.seconds / long.cycles / (short.seconds / short.cycles);
  return [
    { what: `Peak memory of a run, ${bench}`, value: short.megabytes, unit: 'MB', aim: 'under 200' },
    { what: 'The same, ten times as long', value: long.megabytes, unit: 'MB', aim: 'flat' },
    { what: 'Its time a cycle, long over short', value: slowdown, unit: 'times', aim: '1' },
  ];
}

export async function measureCosts(): Promise<Cost[]> {
  console.log('costs: measuring');
  const costs = smokeCosts();
  costs.push({
    what: 'Cold build of the core and the bridge',
    value: coldBuild(),
    unit: 's',
    aim: 'under 240',
  });
  const check = await medianOf(() => probe(['build', 'pci-bridge']).seconds);
  costs.push({ what: 'Finding that the bridge needs no build', value: check, unit: 's', aim: 'under 0.2' });
  for (const test of ['wishbone-ram/classic', 'pci-bridge/host-traffic', 'or1200/random']) {
    const value = await medianOf(() => replayToFirstCycle(test));
    costs.push({ what: `Replay of ${test}, to its first cycle`, value, unit: 's', aim: 'under 1' });
  }
  return [...costs, ...LONG_RUNS.flatMap(lengthCosts)];
}
