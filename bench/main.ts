// Measures the workloads and the costs, and writes build/bench/results.json.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { measureCosts } from './costs';
import { constraintWorkloads } from './constraints';
import { costTable, type Measured, plot, table } from './results';
import { OUTPUT } from './workload';
import { WORKLOADS } from './workloads';

const CONSTRAINTS = 'constraints';
const COSTS = 'costs';
const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** In a process of its own, as the heap that one workload has grown slows the next. */
function measure(name: string): Measured {
  const result = join(OUTPUT, 'contest.json');
  const command = [...process.execArgv, join(__dirname, 'contest.ts'), name, `${ROUNDS}`, result];
  if (spawnSync(process.execPath, command, { stdio: 'inherit' }).status !== 0)
    throw new Error(`${name} failed`);
  return JSON.parse(readFileSync(result, 'utf8')) as Measured;
}

async function main(wanted: string[]): Promise<void> {
  const names = [...WORKLOADS.map(({ name }) => name), CONSTRAINTS, COSTS];
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Error(`there is no workload ${unknown}; there are ${names.join(', ')}`);
  if (!Number.isInteger(ROUNDS) || ROUNDS < 1) throw new Error('ROUNDS must be a whole number above 0');
  const isWanted = (name: string): boolean => wanted.length === 0 || wanted.includes(name);
  mkdirSync(OUTPUT, { recursive: true });

  const workloads = WORKLOADS.map(({ name }) => name)
    .filter(isWanted)
    .map(measure);
  if (isWanted(CONSTRAINTS)) workloads.push(...constraintWorkloads());
  const costs = isWanted(COSTS) ? await measureCosts() : [];

  const machine = `${cpus().length} x ${cpus()[0].model}, Node ${process.version}`;
  writeFileSync(
    join(OUTPUT, 'results.json'),
    `${JSON.stringify({ format: 1, machine, workloads, costs }, undefined, 2)}\n`,
  );
  writeFileSync(join(OUTPUT, 'ratios.svg'), plot(workloads));
  if (workloads.length > 0) console.log(`\n${table(workloads)}`);
  if (costs.length > 0) console.log(`\n${costTable(costs)}`);
  console.log(`\non ${machine}; results in build/bench`);
}

main(process.argv.slice(2).flatMap((argument) => argument.split(','))).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
