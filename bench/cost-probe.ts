// One measurement for costs.ts, printed as JSON. Usage: cost-probe.ts build BENCH... | run BENCH SCALE
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Project } from '#internal/regress/project';
import type { TestFunction } from '#internal/uvm/bench';
import { ROOT, runChecked, secondsOf } from './workload';
import { sorting, trafficBothWays } from './workloads/against-bare-loop';

const project = new Project(ROOT);

function build(names: string[]): Promise<number> {
  const benches = names.map((name) => project.bench(name));
  return secondsOf(() => Promise.all(benches.map((bench) => project.build(bench, bench.variants[0]))));
}

/** Of this process and its simulator, as Linux reports it. */
function peakMegabytes(): number {
  const simulator = execFileSync('pgrep', ['-P', `${process.pid}`, 'simulator'], { encoding: 'utf8' }).trim();
  const peak = (pid: string): number =>
    Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
  return peak('self') + peak(simulator);
}

async function run(name: string, scale: number): Promise<object> {
  const bench = project.bench(name);
  const built = await project.build(bench, bench.variants[0]);
  const body = (name === 'or1200' ? sorting(scale) : trafficBothWays(scale)) as TestFunction<unknown>;
  let megabytes = 0;
  const started = performance.now();
  const measured: TestFunction<unknown> = async (test) => {
    await body(test);
    megabytes = peakMegabytes();
  };
  const { cycles } = await runChecked(built, measured, {
    parameters: bench.design(bench.variants[0]).parameters,
  });
  return { cycles, megabytes, seconds: (performance.now() - started) / 1000 };
}

async function main([what, ...args]: string[]): Promise<object> {
  return what === 'build' ? { seconds: await build(args) } : run(args[0], Number(args[1]));
}

void main(process.argv.slice(2)).then((result) => console.log(JSON.stringify(result)));
