import { relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { readDesign } from '../cosim/build/build';
import { hashFile } from '../cosim/build/cache';
import type { BuildContext, Design } from '../cosim/build/design';
import { nativeCodeOf } from '../cosim/build/native';
import { resolveSources } from '../cosim/build/sources';
import type { Sources } from '../report/results';
import type { Bench } from './bench';
import type { Project } from './project';

type Hashes = Sources[string];

async function designSources(design: Design, context: BuildContext): Promise<[string, string][]> {
  const { inputs } = await readDesign(design, context);
  const sources = resolveSources(design, context);
  const beside = [...sources.lists, ...nativeCodeOf(sources).inputs];
  return [...Object.entries(inputs), ...beside.map((path) => [path, hashFile(path)])].map(([path, hash]) => [
    relative(context.root, resolve(context.root, path)),
    hash,
  ]);
}

/** The hashes of a bench's HDL, file lists, C code and testbench. A design that does not build adds none. */
export async function benchSources(project: Project, bench: Bench): Promise<Hashes> {
  // Only through their macros can two variants read different files.
  const designs = bench.variants
    .map((variant) => bench.design(variant))
    .filter(
      ({ defines }, at, all) => all.findIndex((other) => isDeepStrictEqual(other.defines, defines)) === at,
    );
  const hashes = await Promise.all(
    designs.map((design) => designSources(design, project.buildContext(bench)).catch(() => [])),
  );
  return { ...Object.fromEntries(hashes.flat()), ...bench.sourceHashes() };
}

export async function projectSources(project: Project, tests: readonly { test: string }[]): Promise<Sources> {
  const sources: Sources = {};
  for (const bench of new Set(tests.map(({ test }) => project.benchOf(test)))) {
    sources[bench.name] = await benchSources(project, bench);
  }
  return sources;
}

/** The files that were changed, added or removed. */
export function changedFiles(recorded: Hashes = {}, current: Hashes = {}): string[] {
  return Object.keys({ ...recorded, ...current })
    .filter((path) => recorded[path] !== current[path])
    .sort();
}
