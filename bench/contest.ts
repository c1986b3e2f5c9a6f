// Runs one workload beside its peer, in turns. Usage: contest.ts NAME ROUNDS RESULT_FILE
import { writeFileSync } from 'node:fs';
import type { Measured } from './results';
import { median } from './workload';
import { WORKLOADS } from './workloads';

function range(values: number[]): [number, number] {
  return [Math.min(...values), Math.max(...values)];
}

async function measure(name: string, rounds: number): Promise<Measured> {
  const workload = WORKLOADS.find((each) => each.name === name);
  if (workload === undefined) throw new Error(`there is no workload ${name}`);
  const { unit, against, target } = workload;
  console.log(`${name}: preparing`);
  const contest = await workload.prepare();
  const [oursRates, baselineRates]: number[][] = [[], []];
  for (let round = 0; round < rounds; round++) {
    oursRates.push(await contest.ours());
    baselineRates.push(await contest.baseline());
    console.log(`${name}: ${oursRates[round].toFixed(0)} against ${baselineRates[round].toFixed(0)} ${unit}`);
  }
  const [ours, baseline] = [median(oursRates), median(baselineRates)];
  const ranges = { oursRange: range(oursRates), baselineRange: range(baselineRates) };
  return { name, ours, baseline, ratio: ours / baseline, unit, against, target, ...ranges };
}

const [name, rounds, resultFile] = process.argv.slice(2);
measure(name, Number(rounds)).then(
  (measured) => writeFileSync(resultFile, JSON.stringify(measured)),
  (error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  },
);
