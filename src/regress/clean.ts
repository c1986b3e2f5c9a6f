import { existsSync, lstatSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findBenchCommands } from './bench-command';
import type { Project } from './project';

const GENERATED = [
  'bugs',
  'cache',
  'compliance',
  'mocha',
  'mutate',
  'or1k',
  'pci-load',
  'regress',
  'replay',
  'shrink',
  'types',
];

/** Removes what tsuvm has made in `build`, which other tools may share. Returns the names that are left there. */
export function clean(project: Project): string[] {
  void project.benchNames; // Refuses a folder that is no project.
  const folder = join(project.root, 'build');
  if (!existsSync(folder)) return [];
  for (const name of [...GENERATED, ...findBenchCommands(project.root).keys()])
    rmSync(join(folder, name), { recursive: true, force: true });
  const left = readdirSync(folder);
  if (left.length === 0 && lstatSync(folder).isDirectory()) rmdirSync(folder);
  return left;
}
