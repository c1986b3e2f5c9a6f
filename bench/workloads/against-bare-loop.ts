// Our side is timed from the simulator's launch to its end, with every checker on.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildDesign } from '#internal/cosim/build/build';
import type { Link } from '#internal/cosim/link';
import { Project } from '#internal/regress/project';
import type { TestFunction } from '#internal/uvm/bench';
import { compileWithRuntime } from '../../sequences/or1200/c-runtime';
import { type CoreTest, Or1200Env } from '../../tb/or1200/env';
import { type Ports, startBridge } from '../../tb/pci-bridge/env';
import { allowMischief, bothWays, EVERYDAY, rearrange } from '../../tb/pci-bridge/tests/random-tests';
import { type Contest, OUTPUT, ROOT, runChecked, secondsOf, type Workload } from '../workload';

const BARE_LOOP = { file: 'bare_loop', source: join(ROOT, 'bench/bare_loop.cpp'), flags: [], libraries: [] };

function recording(requests: Uint32Array[]): (link: Link) => Link {
  return (link) => ({
    exchange(request, length) {
      requests.push(Uint32Array.of(length), request.slice(0, length));
      return link.exchange(request, length);
    },
    close: () => link.close(),
  });
}

async function contest<DesignPorts>(benchName: string, run: TestFunction<DesignPorts>): Promise<Contest> {
  const project = new Project(ROOT);
  const bench = project.bench(benchName);
  const design = bench.design(bench.variants[0]);
  const build = await project.build(bench, bench.variants[0]);
  const bare = await buildDesign(design, project.buildContext(bench), BARE_LOOP);
  const { parameters } = design;

  const requests: Uint32Array[] = [];
  const { cycles } = await runChecked(build, run, { parameters, wrapLink: recording(requests) });
  const file = join(OUTPUT, `${benchName}.requests`);
  writeFileSync(file, Buffer.concat(requests.map(({ buffer }) => new Uint8Array(buffer))));
  return {
    ours: async () => cycles / (await secondsOf(() => runChecked(build, run, { parameters }))),
    baseline: () => cycles / Number(execFileSync(bare.executable, ['1', file], { encoding: 'utf8' })),
  };
}

/** The core sorts, over and over, for a million cycles at scale 1. */
export function sorting(scale: number): TestFunction<CoreTest['dut']> {
  const source = join(ROOT, 'sequences/or1200/programs/sort.c');
  const program = compileWithRuntime(join(ROOT, 'bench/iss-repeat.c'), ['-O2', `-DPROGRAM="${source}"`]);
  return async (test) => {
    await test.create(Or1200Env, 'env', { test, coverage: false }).start(program);
    await test.dut.clk_i.cycles(scale * 1_000_000);
  };
}

/** The bridge carries 10,000 random accesses at scale 1. */
export function trafficBothWays(scale: number): TestFunction<Ports> {
  return async (test) => {
    const env = await startBridge(test, 'host');
    allowMischief(env);
    await bothWays(env, await rearrange(env, EVERYDAY), EVERYDAY, scale * 10_000);
    await env.drain();
  };
}

export const or1200LockStep: Workload = {
  name: 'or1200-lockstep',
  unit: 'cycles/s',
  against: 'bare C++ loop',
  target: 0.7,
  prepare: () => contest('or1200', sorting(3)),
};

export const pciBridge: Workload = {
  name: 'pci-bridge',
  unit: 'cycles/s',
  against: 'bare C++ loop',
  target: 0.4,
  prepare: () => contest('pci-bridge', trafficBothWays(2)),
};
