import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requireProgram, runTool } from '../build/tools';
import { InputError } from '../errors';
import { isVhdl } from '../simulators';
import { type BackEnd, CompileError, fromRoot, type Job } from './back-end';
import { markEndings, readVvpSignals } from './vvp-program';

const PROGRAM = 'design.vvp';

/**
 * A second root, whose variables tsuvm_bridge/design.py sets. A delay before the waves would be one more step of
 * the run, and cocotb's own way of ending leaves before the final blocks.
 */
const controlModule = (top: string): string => `module tsuvm_control;
  reg waves = 0, finish = 0;
  string path;
  always @(posedge finish) $finish(0);
  always @(posedge waves)
    if ($value$plusargs("tsuvm_waves=%s", path)) begin
      $dumpfile(path);
      $dumpvars(0, \\${top} );
    end
endmodule
`;

function compilerArguments(job: Job): string[] {
  const { design, sources } = job;
  const vhdl = sources.files.find(isVhdl);
  if (vhdl !== undefined)
    throw new InputError(`icarus cannot compile VHDL, such as ${vhdl}; use the simulator ghdl`);
  const each = (flag: string, paths: string[]): string[] =>
    paths.flatMap((path) => [flag, fromRoot(job, path)]);
  const extensions = new Set([...sources.libraryExtensions, '.v', '.sv']);
  return [
    ...['-g2012', '-grelative-include', '-s', design.top, '-s', 'tsuvm_control'],
    ...each('-I', [...sources.includeDirs, ...sources.libraryDirs]),
    // Verilator looks for a missing module among the include folders too.
    ...each('-y', [...sources.libraryDirs, ...sources.includeDirs]),
    ...each('-l', sources.libraryFiles),
    ...[...extensions].flatMap((extension) => ['-Y', extension]),
    ...Object.entries(sources.defines).map(([name, value]) => `-D${name}=${value}`),
    ...Object.entries(design.parameters ?? {}).map(([name, value]) => `-P${design.top}.${name}=${value}`),
    ...job.args,
    ...sources.files.map((path) => fromRoot(job, path)),
  ];
}

export const icarus: BackEnd = {
  tools: () => ['iverilog', 'vvp'].map(requireProgram),
  limits: () => [],

  async compile(job, directory) {
    const [control, options, read, program] = ['control.sv', 'options.f', 'read.txt', PROGRAM].map((name) =>
      join(directory, name),
    );
    writeFileSync(control, controlModule(job.design.top));
    writeFileSync(options, `+timescale+${job.sources.timescale ?? '1ns/1ps'}\n`);
    const args = ['-o', program, '-c', options, `-Mall=${read}`, ...compilerArguments(job), control];
    const { ok, output } = await runTool('iverilog', args, job.context.root);
    // Icarus only warns of a parameter that the module lacks, or a value that it cannot read.
    if (!ok || /^(<command line>: error|.*warning: parameter \S+ not found in )/m.test(output))
      throw new CompileError(output);
    const text = readFileSync(program, 'latin1');
    writeFileSync(program, markEndings(text), 'latin1');
    const files = readFileSync(read, 'utf8').split('\n');
    return {
      ...readVvpSignals(text, job.design.top),
      read: files.filter((path) => path !== '' && path !== control),
      log: output,
    };
  },

  command: (_, directory, host) => [
    requireProgram('vvp'),
    '-n',
    '-m',
    host.vpi.icarus,
    join(directory, PROGRAM),
  ],

  runArguments: ({ wavesPath, plusargs = [] }) => [
    ...(wavesPath === undefined ? ['-none'] : ['-fst', `+tsuvm_waves=${wavesPath}`]),
    ...plusargs,
  ],
};
