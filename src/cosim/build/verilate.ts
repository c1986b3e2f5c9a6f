import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildArguments, MEMORY_PACKAGE, projectPath, sourceArguments, topArguments } from './arguments';
import type { Boundary } from './boundary';
import { cacheDirectory, currentEntry, hashFile, hashInputs, hashOf, publishEntry } from './cache';
import type { BuildContext, Design } from './design';
import type { DesignSources } from './file-list';
import { patchGeneratedCode } from './patches';
import { resolveSources, searchable } from './sources';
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
  const current = currentEntry(root, family, readEntry);
  if (current) return current;
  const entry = await publishEntry(cache, async (directory) => {
    const started = statSync(directory).mtimeMs;
    const boundary = await new Translation(design, sources, context, toolchain.verilator, directory).run();
    patchGeneratedCode(directory, context.toggles);
    const inputs = hashInputs(root, filesRead(directory, root), started);
    writeFileSync(join(directory, 'design.json'), JSON.stringify({ ...boundary, inputs }));
    return join(family, hashOf(inputs));
  });
  return readEntry(entry);
}
