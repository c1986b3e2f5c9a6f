import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { requireProgram, runTool } from '../build/tools';
import { InputError } from '../errors';
import { isVhdl } from '../simulators';
import { type BackEnd, CompileError, fromRoot, type Job } from './back-end';
import { readGhdlSignals } from './ghdl-signals';

/** What GHDL's LLVM and GCC builds link. Its mcode build compiles in memory for each run. */
const PROGRAM = 'design';

const options = (job: Job, directory: string): string[] => [
  '--std=08',
  '--mb-comments',
  ...job.args,
  `--workdir=${directory}`,
];

function simulation(job: Job, directory: string): string[] {
  const { top, parameters = {} } = job.design;
  const program = join(directory, PROGRAM);
  return [
    ...(existsSync(program) ? [program] : [requireProgram('ghdl'), '-r', ...options(job, directory), top]),
    ...Object.entries(parameters).map(([name, value]) => `-g${name}=${value}`),
    // Before the first inputs arrive every signal is U, of which numeric_std would warn.
    '--ieee-asserts=disable-at-0',
  ];
}

export const ghdl: BackEnd = {
  tools: () => [requireProgram('ghdl')],

  limits: ({ sources }) =>
    Object.keys(sources.defines).length + sources.includeDirs.length > 0
      ? ['ignores defines and includeDirs']
      : [],

  async compile(job, directory) {
    const { root } = job.context;
    const other = job.sources.files.find((path) => !isVhdl(path));
    if (other !== undefined)
      throw new InputError(`ghdl compiles only VHDL (.vhd, .vhdl), and ${other} is not`);
    const read = job.sources.files.map((path) => fromRoot(job, path));
    const version = await runTool('ghdl', ['--version']);
    const linked = version.output.includes('mcode') ? [] : ['-o', join(directory, PROGRAM)];
    let log = '';
    // GHDL works out the order of the files itself.
    for (const [action, ...rest] of [
      ['-i', ...read],
      ['-m', ...linked, job.design.top],
    ]) {
      const { ok, output } = await runTool('ghdl', [action, ...options(job, directory), ...rest], root);
      if (!ok) throw new CompileError(output);
      log += output;
    }
    const [program, ...args] = simulation(job, directory);
    const { output } = await runTool(
      program,
      [...args, '--disp-tree=port', '--dump-rti', '--stop-delta=0'],
      root,
    );
    if (!output.includes(' [entity]\n')) throw new CompileError(output);
    return { ...readGhdlSignals(output), read, log };
  },

  command: (job, directory, host) => [
    ...simulation(job, directory),
    '--assert-level=error',
    `--vpi=${host.vpi.ghdl}`,
  ],

  runArguments({ wavesPath, wavesFrom, plusargs = [], onOutput }) {
    if (plusargs.length > 0)
      throw new InputError(`VHDL has no plusargs, such as ${plusargs[0]}; use a generic`);
    if (wavesPath !== undefined && wavesFrom)
      onOutput?.('ghdl cannot start its waves late, so they cover the whole run');
    // GHDL's own format has the types that its FST lacks, integers and records among them.
    return wavesPath === undefined
      ? []
      : [`--fst=${wavesPath}`, `--wave=${wavesPath.replace(/\.fst$/, '')}.ghw`];
  },
};
