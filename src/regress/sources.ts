import { relative, resolve } from 'node:path';
import { readDesign } from '../cosim/build/build';
import type { Sources } from '../report/results';
import type { Bench } from './bench';
import type { Project } from './project';

type Hashes = Sources[string];

/** The hash of every file that a bench's runs depend on. A design that does not build adds none. */
export async function benchSources(project: Project, bench: Bench): Promise<Hashes> {
  const design = bench.design(bench.variants[0]);
  const model = await readDesign(design, project.buildContext(bench)).catch(() => undefined);
  const hdl = Object.entries(model?.inputs ?? {}).map(([path, hash]): [string, string] => [
    relative(project.root, resolve(project.root, path)),
    hash,
  ]);
  return { ...Object.fromEntries(hdl), ...bench.sourceHashes() };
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
