import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SimulatorError } from '../errors';
import { buildArguments, MEMORY_PACKAGE, projectPath, sourceArguments, topArguments } from './arguments';
import type { Boundary } from './boundary';
import { cacheDirectory, hashFile, hashOf, publishEntry } from './cache';
import type { BuildContext, Design } from './design';
import type { DesignSources } from './file-list';
import { patchGeneratedCode } from './patches';
import { resolveSources } from './sources';
import type { Toolchain } from './tools';
import { Translation } from './translate';

/** Raised whenever what is done to Verilator's input or output changes. */
const ENTRY_VERSION = 10;

/** A design as C++, in the cache. */
export interface Verilated extends Boundary {
  directory: string;
  sources: DesignSources;
  /** The hash of every file that Verilator read, by its path from the project's root. */
  inputs: Record<string, string>;
}

/** The files that Verilator says it read. Its own installation is covered by the toolchain's identity. */
function filesRead(directory: string, root: string): string[] {
  const record = readFileSync(join(directory, 'Vtop__verFiles.dat'), 'utf8');
  return [...record.matchAll(/^S [^"]*(?:"[^"]*" +)?"(.*)"$/gm)]
    .map(([, path]) => resolve(root, path))
    .filter((path) => !/verilator_bin|verilated_std/.test(path) && !path.startsWith(directory))
    .filter((path) => existsSync(path) && statSync(path).isFile())
    .map((path) => projectPath(root, path));
}

/** A new file in a folder that is searched can hide one that was found further on. */
function searchable({ includeDirs, libraryDirs, libraryExtensions }: DesignSources): string[][] {
  const isHdl = (name: string): boolean =>
    /\.(s?vh?|h|inc)$/i.test(name) || libraryExtensions.some((extension) => name.endsWith(extension));
  return [...includeDirs, ...libraryDirs].map((folder) =>
    existsSync(folder) ? readdirSync(folder).filter(isHdl) : [],
  );
}

/** Runs Verilator, unless the cache has its output for these arguments and the same content of every input. */
export async function verilate(
  design: Design,
  context: BuildContext,
  toolchain: Toolchain,
): Promise<Verilated> {
  const { root } = context;
  const sources = resolveSources(design, context);
  const args = [buildArguments(context), topArguments(design), sourceArguments(sources, root)];
  const reach = [design.internals, design.interfaces, design.pullUps];
  const contents = [MEMORY_PACKAGE, ...sources.files].map(hashFile);
  const cache = cacheDirectory(root);
  const family = join(
    cache,
    'verilated',
    hashOf(ENTRY_VERSION, toolchain.identity, args, reach, contents, searchable(sources)),
  );
  const readEntry = (directory: string): Verilated => ({
    ...(JSON.parse(readFileSync(join(directory, 'design.json'), 'utf8')) as Omit<
      Verilated,
      'directory' | 'sources'
    >),
    directory,
    sources,
  });
  for (const name of existsSync(family) ? readdirSync(family) : []) {
    const entry = readEntry(join(family, name));
    if (Object.entries(entry.inputs).every(([path, hash]) => hashFile(resolve(root, path)) === hash))
      return entry;
  }
  const entry = await publishEntry(cache, async (directory) => {
    const started = statSync(directory).mtimeMs;
    const boundary = await new Translation(design, sources, context, toolchain.verilator, directory).run();
    patchGeneratedCode(directory, context.toggles);
    const read = filesRead(directory, root);
    const inputs = Object.fromEntries(read.map((path) => [path, hashFile(resolve(root, path))]));
    const edited = read.find((path) => statSync(resolve(root, path)).ctimeMs > started);
    if (edited !== undefined)
      throw new SimulatorError(`${edited} changed while Verilator was reading it; run again`);
    writeFileSync(join(directory, 'design.json'), JSON.stringify({ ...boundary, inputs }));
    return join(family, hashOf(inputs));
  });
  return readEntry(entry);
}
