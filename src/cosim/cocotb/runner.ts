// Any other simulator, through cocotb's own runner.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../build/cache';
import { findToolchain, runTool } from '../build/tools';
import { verilate } from '../build/verilate';
import { messageOf, SimulatorError } from '../errors';
import { isVhdl, RUNNER_PREFIX } from '../simulators';
import { type BackEnd, type Compiled, CompileError, type Job } from './back-end';
import { ghdl } from './ghdl';
import { findPython, lastLines } from './python';

const RECIPE = 'recipe.json';
const MODULE = ['-m', 'tsuvm_bridge.runner'];

/** cocotb cannot tell a port's direction, so a free tool reads the ports. */
async function readPorts(job: Job, directory: string, vhdl: boolean): Promise<Omit<Compiled, 'log'>> {
  try {
    mkdirSync(directory);
    if (vhdl) return await ghdl.compile({ ...job, args: job.design.simulatorArgs?.ghdl ?? [] }, directory);
    const { ports, inputs } = await verilate(
      job.design,
      { ...job.context, limit: undefined },
      findToolchain(),
    );
    const plain = ports.map(({ name, width, signed, direction }) => ({ name, width, signed, direction }));
    return { ports: plain, internals: [], read: Object.keys(inputs) };
  } catch (error) {
    const reader = vhdl ? 'GHDL' : 'Verilator';
    throw new SimulatorError(
      `for ${job.simulator}, tsuvm reads the ports with ${reader}: ${messageOf(error)}`,
    );
  }
}

export const runner: BackEnd = {
  tools: () => [],
  limits: () => ['is untested with tsuvm', 'writes no waves'],

  async compile(job, directory) {
    const { design, sources, context, args } = job;
    const vhdl = sources.files.some(isVhdl);
    const recipe = {
      simulator: job.simulator.replace(RUNNER_PREFIX, ''),
      language: vhdl ? 'vhdl' : 'verilog',
      top: design.top,
      parameters: design.parameters ?? {},
      sources: [...sources.libraryFiles, ...sources.files],
      includes: sources.includeDirs,
      defines: sources.defines,
      args,
    };
    writeFileSync(join(directory, RECIPE), JSON.stringify(recipe));
    const { python, bridge } = await findPython(cacheDirectory(context.root), context.say);
    const { ok, output } = await runTool(python, [...MODULE, 'build', join(directory, RECIPE)], bridge);
    if (!ok) throw new CompileError(lastLines(output));
    return { ...(await readPorts(job, join(directory, 'ports'), vhdl)), log: output };
  },

  command: (_, directory, { python }) => [python, ...MODULE, 'test', join(directory, RECIPE)],
  runArguments: ({ plusargs = [] }) => [...plusargs],
};
