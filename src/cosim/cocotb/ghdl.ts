import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { requireProgram, runTool } from '../build/tools';
import { InputError } from '../errors';
import type { PortInfo } from '../signal';
import { isVhdl } from '../simulators';
import { type BackEnd, byName, CompileError, fromRoot, type Job } from './back-end';

/** What GHDL's LLVM and GCC builds link. Its mcode build compiles in memory for each run. */
const PROGRAM = 'design';
const INTEGER_BITS = 32;
const ENUMERATION_BITS = 8;

const options = (job: Job, directory: string): string[] => [
  '--std=08',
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

function isSigned(type: string, description: string): boolean {
  const name = type.split(' ', 1)[0];
  if (/^(unresolved_|u_)?signed$/.test(name)) return true;
  const base = description.split(`ghdl_rtik_subtype_array: ${name} is `, 2)[1]?.split(/\s/, 1)[0];
  return base !== undefined && base !== name && isSigned(base, description);
}

/** A port's initial value shows its shape, whatever its type is called. */
function shapeOf(
  type: string,
  initial: string,
  description: string,
): Pick<PortInfo, 'width' | 'signed'> | undefined {
  const bits = /^(['"])([UX01ZWLH-]+)\1$/.exec(initial)?.[2];
  if (bits !== undefined) return { width: bits.length, signed: isSigned(type, description) };
  if (/^-?\d+$/.test(initial)) return { width: INTEGER_BITS, signed: true };
  if (/^(true|false)$/.test(initial)) return { width: 1, signed: false };
  return /^[a-z]\w*$/.test(initial) ? { width: ENUMERATION_BITS, signed: false } : undefined;
}

/** The ports of the top entity, from what `--disp-tree=port` and `--dump-rti` print. */
export function readGhdlPorts(description: string): PortInfo[] {
  const declared = description.matchAll(/^ +ghdl_rtik_port, D=1, [^;]*; (.+?): (.*) := (.*)$/gm);
  // The top entity is described before its instances, whose ports may have the same names.
  const types = new Map(
    Array.from(declared, ([, name, type, initial]) => [name, { type, initial }] as const).reverse(),
  );
  const ports = Array.from(
    description.matchAll(/^[+`]-(.+) \[port (\w+)\]$/gm),
    ([, name, mode]): PortInfo => {
      const { type = 'unknown', initial = '' } = types.get(name) ?? {};
      const shape = shapeOf(type, initial, description);
      if (shape === undefined || !['in', 'out', 'buffer'].includes(mode)) {
        const what = shape ? mode : `of the type ${type}`;
        throw new InputError(
          `port ${name} is ${what}, which tsuvm cannot reach on ghdl; wrap it in plain ports`,
        );
      }
      return { name, ...shape, direction: mode === 'in' ? 'input' : 'output' };
    },
  );
  return ports.sort(byName);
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
    return { ports: readGhdlPorts(output), read, log };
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
    return wavesPath === undefined ? [] : [`--fst=${wavesPath}`];
  },
};
