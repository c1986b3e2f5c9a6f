// Runs each workload beside its peer, in turns, and writes build/bench/results.json.
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { measureCosts } from './costs';
import { constraintWorkloads } from './constraints';
import { costTable, type Measured, plot, table } from './results';
import { median, OUTPUT, type Workload } from './workload';
import { or1200LockStep, pciBridge } from './workloads/against-bare-loop';
import { edgeInproc, edgeZeromq, uvmWishbone } from './workloads/against-cocotb';

const WORKLOADS = [uvmWishbone, edgeInproc, edgeZeromq, or1200LockStep, pciBridge];
const CONSTRAINTS = 'constraints';
const COSTS = 'costs';
const ROUNDS = Number(process.env.ROUNDS ?? 5);

function range(values: number[]): [number, number] {
  return [Math.min(...values), Math.max(...values)];
}

async function measure(workload: Workload): Promise<Measured> {
  const { name, unit, against, target } = workload;
  console.log(`${name}: preparing`);
  const contest = await workload.prepare();
  const [oursRates, baselineRates]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    oursRates.push(await contest.ours());
    baselineRates.push(await contest.baseline());
    console.log(`${name}: ${oursRates[round].toFixed(0)} against ${baselineRates[round].toFixed(0)} ${unit}`);
  }
  const [ours, baseline] = [median(oursRates), median(baselineRates)];
  const ranges = { oursRange: range(oursRates), baselineRange: range(baselineRates) };
  return { name, ours, baseline, ratio: ours / baseline, unit, against, target, ...ranges };
}

async function main(wanted: string[]): Promise<void> {
  const names = [...WORKLOADS.map(({ name }) => name), CONSTRAINTS, COSTS];
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Error(`there is no workload ${unknown}; there are ${names.join(', ')}`);
  if (!Number.isInteger(ROUNDS) || ROUNDS < 1) throw new Error('ROUNDS must be a whole number above 0');
  const isWanted = (name: string): boolean => wanted.length === 0 || wanted.includes(name);
  mkdirSync(OUTPUT, { recursive: true });

  const workloads: Measured[] = [];
  for (const workload of WORKLOADS.filter(({ name }) => isWanted(name)))
    workloads.push(await measure(workload));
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
