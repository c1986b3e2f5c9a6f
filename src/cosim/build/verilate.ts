import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { SimulatorError } from '../errors';
import { packageFile } from '../package-files';
import { cacheDirectory, hashFile, hashOf, publishEntry } from './cache';
import type { BuildContext, Design } from './design';
import { type ModelPort, readPorts } from './ports';
import { countOnlyRealToggles } from './real-toggles';
import { seedVariablesByName } from './seed-by-name';
import { resolveSources } from './sources';
import { runTool, type Toolchain } from './tools';

const MEMORY_PACKAGE = packageFile('src/cosim/kernel/tsuvm_memory_pkg.sv');
/** Raised whenever what is done to Verilator's output changes. */
const ENTRY_VERSION = { plain: 1, toggles: 2 };
const ERROR_LINES_SHOWN = 40;

/** A design as C++, in the cache. */
export interface Verilated {
  directory: string;
  ports: ModelPort[];
  /** The user's C and C++ files. */
  nativeSources: string[];
  /** The hash of every file that Verilator read, by its path from the project's root. */
  inputs: Record<string, string>;
}

/** Relative paths keep the build, its messages and its coverage the same wherever the project stands. */
function projectPath(root: string, path: string): string {
  const fromRoot = relative(root, path);
  return fromRoot.startsWith('..') || isAbsolute(fromRoot) ? path : fromRoot || '.';
}

const isNative = (path: string): boolean => /\.(c|cc|cpp|cxx)$/i.test(path);

/** The arguments that say what the design is, for building and for linting alike. */
export function designArguments(design: Design, context: BuildContext): string[] {
  const inProject = (path: string): string => projectPath(context.root, path);
  const sources = resolveSources(design, context);
  return [
    ...['--top-module', design.top, '--timescale', sources.timescale ?? '1ns/1ps', '--assert'],
    ...(sources.verilatorArgs.includes('--timing') ? [] : ['--no-timing']),
    ...sources.includeDirs.map((path) => `-I${inProject(path)}`),
    ...Object.entries(sources.defines).map(([name, value]) => `-D${name}=${value}`),
    ...Object.entries(design.parameters ?? {}).map(([name, value]) => `-G${name}=${value}`),
    ...sources.libraryDirs.flatMap((path) => ['-y', inProject(path)]),
    ...sources.libraryExtensions.map((extension) => `+libext+${extension}`),
    ...sources.libraryFiles.flatMap((path) => ['-v', inProject(path)]),
    ...sources.verilatorArgs,
    ...[MEMORY_PACKAGE, ...sources.files].filter((path) => !isNative(path)).map(inProject),
  ];
}

/** Tracing and coverage are always compiled in, so that a replay runs the very binary that failed. */
function buildArguments({ toggles }: BuildContext): string[] {
  return [
    ...['--cc', '--prefix', 'Vtop', '-O3', '-Wno-fatal', '--no-decoration'],
    ...['--x-assign', '0', '--x-initial', 'unique', '--output-split', '20000', '--output-split-cfuncs', '2000'],
    ...['--trace-fst', '--trace-structs', '--coverage-line', '--coverage-user'],
    ...(toggles ? ['--coverage-toggle'] : []),
  ];
}

/** The files that Verilator says it read. Its own installation is covered by the toolchain's identity. */
function filesRead(directory: string, root: string): string[] {
  const record = readFileSync(join(directory, 'Vtop__verFiles.dat'), 'utf8');
  return [...record.matchAll(/^S [^"]*"(.*)"$/gm)]
    .map(([, path]) => path)
    .filter((path) => !/verilator_bin|verilated_std/.test(path) && existsSync(resolve(root, path)));
}

function readEntry(directory: string, nativeSources: string[]): Verilated {
  const inputs = JSON.parse(readFileSync(join(directory, 'inputs.json'), 'utf8')) as Record<string, string>;
  return { directory, inputs, nativeSources, ports: readPorts(readFileSync(join(directory, 'Vtop.h'), 'utf8')) };
}

/** Runs Verilator, unless the cache has its output for these arguments and the same content of every input. */
export async function verilate(design: Design, context: BuildContext, toolchain: Toolchain): Promise<Verilated> {
  const { root } = context;
  const args = [...buildArguments(context), ...designArguments(design, context)];
  const sources = resolveSources(design, context);
  const files = [MEMORY_PACKAGE, ...sources.files];
  const nativeSources = files.filter(isNative);
  // A new file in an include directory can hide one that was found further on.
  const includable = [...sources.includeDirs, ...sources.libraryDirs].map(listHeaders);
  const cache = cacheDirectory(root);
  const version = ENTRY_VERSION[context.toggles ? 'toggles' : 'plain'];
  const family = join(cache, 'verilated', hashOf(version, toolchain.identity, args, files.map(hashFile), includable));
  for (const name of existsSync(family) ? readdirSync(family) : []) {
    const entry = readEntry(join(family, name), nativeSources);
    if (Object.entries(entry.inputs).every(([path, hash]) => hashFile(resolve(root, path)) === hash)) return entry;
  }
  const entry = await publishEntry(cache, async (directory) => {
    const started = statSync(directory).mtimeMs;
    const { ok, output } = await runTool(toolchain.verilator, [...args, '--Mdir', directory], root);
    if (!ok) throw new SimulatorError(`Verilator cannot build ${design.top}:\n${errorsIn(output)}`);
    writeFileSync(join(directory, 'verilator.log'), output);
    seedVariablesByName(directory);
    if (context.toggles) countOnlyRealToggles(directory);
    const read = filesRead(directory, root);
    const inputs = Object.fromEntries(read.map((path) => [path, hashFile(resolve(root, path))]));
    const edited = read.find((path) => statSync(resolve(root, path)).ctimeMs > started);
    if (edited !== undefined) throw new SimulatorError(`${edited} changed while Verilator was reading it; run again`);
    writeFileSync(join(directory, 'inputs.json'), JSON.stringify(inputs));
    return join(family, hashOf(inputs));
  });
  return readEntry(entry, nativeSources);
}

function listHeaders(directory: string): string[] {
  return existsSync(directory) ? readdirSync(directory).filter((name) => /\.(s?vh?|h|inc)$/i.test(name)) : [];
}

/** Hundreds of warnings must not bury the errors. */
function errorsIn(output: string): string {
  const errors = output.split(/^(?=%)/m).filter((message) => !message.startsWith('%Warning'));
  return (errors.join('') || output).trimEnd().split('\n').slice(0, ERROR_LINES_SHOWN).join('\n');
}
