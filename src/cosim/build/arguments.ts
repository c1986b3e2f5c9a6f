// Verilator's command line.
import { isAbsolute, relative } from 'node:path';
import { packageFile } from '../package-files';
import type { BuildContext, Design } from './design';
import type { DesignSources } from './file-list';
import { resolveSources } from './sources';

export const MEMORY_PACKAGE = packageFile('src/cosim/kernel/tsuvm_memory_pkg.sv');

export const isNative = (path: string): boolean => /\.(c|cc|cpp|cxx)$/i.test(path);

/** Relative paths keep the build, its messages and its coverage the same wherever the project stands. */
export function projectPath(root: string, path: string): string {
  const fromRoot = relative(root, path);
  return fromRoot.startsWith('..') || isAbsolute(fromRoot) ? path : fromRoot || '.';
}

export function topArguments({ top, parameters = {} }: Design): string[] {
  return ['--top-module', top, ...Object.entries(parameters).map(([name, value]) => `-G${name}=${value}`)];
}

export function sourceArguments(sources: DesignSources, root: string): string[] {
  const inProject = (path: string): string => projectPath(root, path);
  return [
    ...['--timescale', sources.timescale ?? '1ns/1ps', '--assert', '--relative-includes'],
    ...(sources.verilatorArgs.includes('--timing') ? [] : ['--no-timing']),
    ...sources.includeDirs.map((path) => `-I${inProject(path)}`),
    ...Object.entries(sources.defines).map(([name, value]) => `-D${name}=${value}`),
    ...sources.libraryDirs.flatMap((path) => ['-y', inProject(path)]),
    ...sources.libraryExtensions.map((extension) => `+libext+${extension}`),
    ...sources.libraryFiles.flatMap((path) => ['-v', inProject(path)]),
    ...sources.verilatorArgs,
    ...[MEMORY_PACKAGE, ...sources.files].filter((path) => !isNative(path)).map(inProject),
  ];
}

/** The arguments that say what the design is, for linting. */
export function designArguments(design: Design, context: BuildContext): string[] {
  return [...topArguments(design), ...sourceArguments(resolveSources(design, context), context.root)];
}

/** Tracing and coverage are always compiled in, so that a replay runs the very binary that failed. */
export function buildArguments({ toggles }: BuildContext): string[] {
  return [
    ...['--cc', '--prefix', 'Vtop', '-O3', '-Wno-fatal', '--no-decoration'],
    ...[
      '--x-assign',
      '0',
      '--x-initial',
      'unique',
      '--output-split',
      '20000',
      '--output-split-cfuncs',
      '2000',
    ],
    ...['--trace-fst', '--trace-structs', '--coverage-line', '--coverage-user'],
    ...(toggles ? ['--coverage-toggle'] : []),
  ];
}
