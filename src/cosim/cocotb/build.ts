import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isNative } from '../build/arguments';
import type { Build } from '../build/build';
import { cacheDirectory, currentEntry, hashFile, hashInputs, hashOf, publishEntry } from '../build/cache';
import type { BuildContext, Design } from '../build/design';
import { resolveSources, searchable } from '../build/sources';
import { identityOf } from '../build/tools';
import { InputError, SimulatorError } from '../errors';
import type { PortInfo } from '../signal';
import { isVhdl, simulatorName } from '../simulators';
import { type BackEnd, CompileError, fromRoot, type Job } from './back-end';
import { ghdl } from './ghdl';
import { icarus } from './icarus';
import { chooseInternals } from './internals';
import { asPlainText } from './plain-text';
import { findPython } from './python';
import { runner } from './runner';

/** Raised whenever a back end changes what it leaves in the cache. */
const ENTRY_VERSION = 2;
const ERROR_LINES_SHOWN = 40;
const [PORTS, INPUTS, LOG] = ['ports.json', 'inputs.json', 'compiler.log'];

/** How to start a simulator with the bridge in it. */
export interface Bridge {
  args: string[];
  env: Record<string, string>;
  cwd: string;
  portsPath: string;
}

interface Entry extends Pick<Build, 'ports' | 'inputs'> {
  directory: string;
}

export function backEndOf(simulator: string): BackEnd {
  return simulator === 'icarus' ? icarus : simulator === 'ghdl' ? ghdl : runner;
}

async function jobOf(simulator: string, design: Design, context: BuildContext): Promise<Job> {
  const sources = resolveSources(design, context);
  const native = sources.files.find(isNative);
  if (native !== undefined) throw new InputError(`${native} needs DPI, which tsuvm has only on Verilator`);
  const unreachable = (['interfaces', 'pullUps'] as const).find(
    (key) => Object.keys(design[key] ?? {}).length > 0,
  );
  if (unreachable)
    throw new InputError(`${unreachable} needs Verilator; for ${simulator}, wrap the design in plain ports`);
  const args = Object.entries(design.simulatorArgs ?? {}).flatMap(([name, own]) =>
    simulatorName(name) === simulator ? own : [],
  );
  const files = await Promise.all(
    sources.files.map((path) => asPlainText(path, cacheDirectory(context.root))),
  );
  const originals = new Map(
    files.flatMap((path, at) => (path === sources.files[at] ? [] : [[path, sources.files[at]]])),
  );
  // A copy must still find the files that stand beside its original.
  const beside = [...originals.values()].filter((path) => !isVhdl(path)).map((path) => dirname(path));
  return {
    simulator,
    design,
    context,
    args,
    originals,
    sources: { ...sources, files, includeDirs: [...sources.includeDirs, ...beside] },
  };
}

function readEntry(directory: string): Entry {
  const read = (name: string): unknown => JSON.parse(readFileSync(join(directory, name), 'utf8'));
  return { directory, ports: read(PORTS) as PortInfo[], inputs: read(INPUTS) as Entry['inputs'] };
}

function verilogWith({ sources }: Job, pattern: RegExp): string | undefined {
  return sources.files.find((path) => !isVhdl(path) && pattern.test(readFileSync(path, 'latin1')));
}

function compileFailure(job: Job, output: string): SimulatorError {
  const transactor = verilogWith(job, /tsuvm_memory_pkg|"DPI-C"/);
  const cause =
    transactor === undefined
      ? ''
      : ` ${fromRoot(job, transactor)} needs DPI, which tsuvm has only on Verilator; so does an agent that uses it.`;
  const shown = output.trimEnd().split('\n').slice(0, ERROR_LINES_SHOWN).join('\n');
  return new SimulatorError(`${job.simulator} cannot build ${job.design.top}:${cause}\n${shown}`);
}

function familyOf(job: Job): string {
  const { simulator, design, sources, args, context } = job;
  const { files, includeDirs, libraryDirs, libraryFiles, lists, verilatorArgs, ...rest } = sources;
  const paths = [files, includeDirs, libraryDirs, libraryFiles].map((list) =>
    list.map((path) => fromRoot(job, path)),
  );
  const tools = backEndOf(simulator).tools(job).map(identityOf);
  const described = [
    simulator,
    // The others' libraries hold the absolute paths of their sources.
    simulator === 'icarus' || context.root,
    design.top,
    design.parameters,
    design.internals,
    args,
    rest,
    paths,
    files.map(hashFile),
    searchable(sources),
  ];
  return join(cacheDirectory(context.root), 'compiled', hashOf(ENTRY_VERSION, tools, described));
}

/** Compiles the design, unless the cache has it for these settings and the same content of every input. */
async function compile(job: Job): Promise<Entry> {
  const { root, limit = (work) => work(), onBuild } = job.context;
  const family = familyOf(job);
  const current = currentEntry(root, family, readEntry);
  if (current) return current;
  onBuild?.();
  const published = await publishEntry(cacheDirectory(root), async (directory) => {
    const started = statSync(directory).mtimeMs;
    const { ports, internals, read, log } = await limit(() =>
      backEndOf(job.simulator).compile(job, directory),
    ).catch((error: unknown) => {
      throw error instanceof CompileError ? compileFailure(job, error.message) : error;
    });
    const files = read.map((path) => resolve(root, path)).map((path) => job.originals.get(path) ?? path);
    const inputs = hashInputs(
      root,
      files.map((path) => fromRoot(job, path)),
      started,
    );
    writeFileSync(join(directory, PORTS), JSON.stringify([...ports, ...chooseInternals(job, internals)]));
    writeFileSync(join(directory, INPUTS), JSON.stringify(inputs));
    writeFileSync(join(directory, LOG), log);
    return join(family, hashOf(inputs));
  });
  return readEntry(published);
}

/** On Icarus and GHDL this needs no Python. */
export async function readForCocotb(
  simulator: string,
  design: Design,
  context: BuildContext,
): Promise<Entry> {
  return compile(await jobOf(simulator, design, context));
}

export async function buildForCocotb(
  simulator: string,
  design: Design,
  context: BuildContext,
): Promise<Build> {
  if (context.link === 'inproc')
    throw new InputError(`the in-process link needs Verilator, and this is ${simulator}`);
  const job = await jobOf(simulator, design, context);
  const backEnd = backEndOf(simulator);
  const { directory, ports, inputs } = await compile(job);
  const host = await findPython(cacheDirectory(context.root), context.say);
  const [executable, ...args] = backEnd.command(job, directory, host);
  const env = {
    GPI_USERS: host.gpiUsers,
    PYGPI_PYTHON_BIN: host.python,
    PYTHONPATH: host.bridge,
    COCOTB_TOPLEVEL: simulator === 'ghdl' ? design.top.toLowerCase() : design.top,
  };
  const limits = [
    'gathers no line, branch or toggle coverage',
    ...(job.sources.verilatorArgs.length > 0 ? ['ignores verilatorArgs'] : []),
    ...(verilogWith(job, /\b(struct|union|enum)\b/)
      ? ['shows a port of a struct or enum type as plain bits']
      : []),
    ...backEnd.limits(job),
  ];
  return {
    top: design.top,
    simulator,
    link: 'zeromq',
    executable,
    bridge: { args, env, cwd: context.root, portsPath: join(directory, PORTS) },
    limits: limits.map((limit) => `${simulator} ${limit}`),
    ports,
    inputs,
    logPath: join(directory, LOG),
  };
}
