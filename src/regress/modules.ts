// Loads the user's TypeScript with no build step.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { sep } from 'node:path';
import { InputError, messageOf } from '../cosim/errors';
import { packageFile } from '../cosim/package-files';

const load = createRequire(__filename);
const LIBRARY = ['src', 'build/lib'].map((folder) => packageFile(folder) + sep);

const isUsers = ({ filename }: NodeJS.Module): boolean =>
  !filename.includes(`${sep}node_modules${sep}`) && !LIBRARY.some((folder) => filename.startsWith(folder));

/** The user's modules that `file` needs, itself included. It must be loaded. */
export function userModules(file: string): string[] {
  const found = new Set<NodeJS.Module>();
  const visit = (module: NodeJS.Module | undefined): void => {
    if (module === undefined || found.has(module) || !isUsers(module)) return;
    found.add(module);
    module.children.forEach(visit);
  };
  visit(load.cache[load.resolve(file)]);
  return [...found].map(({ filename }) => filename);
}

/** Has the next load run the user's modules again, so that no state in them passes from one run to the next. */
export function forgetModules(file: string): void {
  const stale = userModules(file);
  for (const filename of stale) delete load.cache[filename];
  // The parent's list of children would keep every old copy alive.
  const parent = load.cache[__filename];
  if (parent) parent.children = parent.children.filter(({ filename }) => !stale.includes(filename));
}

let hooked = false;
let mayReassignExports = false;

/**
 * tsx exports through getters, which make a model that calls across modules much slower. Once a module has run, its
 * exports become plain values, unless it or one before it has a variable that might be exported and change.
 */
function plainExports(module: NodeJS.Module): void {
  mayReassignExports ||= /^(export +)?(let|var)\b/m.test(readFileSync(module.filename, 'utf8'));
  const exported = module.exports as { __esModule?: boolean };
  if (mayReassignExports || !exported.__esModule) return;
  try {
    const values = { ...exported };
    if (Object.values<unknown>(values).includes(undefined)) return;
    module.exports = Object.defineProperty(values, '__esModule', { value: true });
  } catch {
    // It exports from a module that imports it, and that has not run yet.
  }
}

export function hookTypeScript(): void {
  if (hooked) return;
  hooked = true;
  load('tsx/cjs');
  const compile = load.extensions['.ts'] as (module: NodeJS.Module, filename: string) => unknown;
  load.extensions['.ts'] = (module, filename) => {
    compile(module, filename);
    if (isUsers(module)) plainExports(module);
  };
}

export function loadDefaultExport(file: string): unknown {
  hookTypeScript();
  try {
    return (load(file) as { default?: unknown }).default;
  } catch (error) {
    const frame =
      error instanceof Error ? /^ +at (?!.*(node:|node_modules)).*/m.exec(error.stack ?? '') : null;
    throw new InputError(`cannot load ${file}: ${messageOf(error)}${frame ? `\n${frame[0]}` : ''}`);
  }
}
