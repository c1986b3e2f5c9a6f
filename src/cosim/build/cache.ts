import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SimulatorError } from '../errors';

export function cacheDirectory(root: string): string {
  return resolve(root, process.env.TSUVM_CACHE ?? join('build', 'cache'));
}

export function hashOf(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 24);
}

/** The hash of a file's bytes, or 'missing'. */
export function hashFile(path: string): string {
  return existsSync(path)
    ? createHash('sha256').update(readFileSync(path)).digest('hex').slice(0, 24)
    : 'missing';
}

/** File hashes, by path from the project's root. */
export type Inputs = Record<string, string>;

/** The hashes of what a compiler has read since `started`, which none of it may have changed since. */
export function hashInputs(root: string, paths: readonly string[], started: number): Inputs {
  const inputs = Object.fromEntries(paths.map((path) => [path, hashFile(resolve(root, path))]));
  const edited = paths.find((path) => statSync(resolve(root, path)).ctimeMs > started);
  if (edited !== undefined)
    throw new SimulatorError(`${edited} changed while it was being compiled; run again`);
  return inputs;
}

/** The entry in the folder `family` whose inputs are still as they were. */
export function currentEntry<Entry extends { inputs: Inputs }>(
  root: string,
  family: string,
  read: (directory: string) => Entry,
): Entry | undefined {
  for (const name of existsSync(family) ? readdirSync(family) : []) {
    const entry = read(join(family, name));
    if (Object.entries(entry.inputs).every(([path, hash]) => hashFile(resolve(root, path)) === hash))
      return entry;
  }
  return undefined;
}

/**
 * Fills a private directory and renames it to the entry that `fill` names. So an entry is whole or absent,
 * a failed build leaves none, and of two builds at once the first to end wins.
 */
export async function publishEntry(
  cache: string,
  fill: (directory: string) => Promise<string>,
): Promise<string> {
  mkdirSync(join(cache, 'partial'), { recursive: true });
  const partial = mkdtempSync(join(cache, 'partial', 'entry-'));
  try {
    const entry = await fill(partial);
    mkdirSync(dirname(entry), { recursive: true });
    try {
      renameSync(partial, entry);
    } catch (error) {
      if (!existsSync(entry)) throw error;
    }
    return entry;
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

const underWay = new Map<string, Promise<string>>();

/** The entry at `entry`, which `fill` makes if it is not there and this process is not making it already. */
export function cachedEntry(
  cache: string,
  entry: string,
  fill: (directory: string) => Promise<void>,
): Promise<string> {
  if (existsSync(entry)) return Promise.resolve(entry);
  const making =
    underWay.get(entry) ??
    publishEntry(cache, (directory) => fill(directory).then(() => entry)).finally(() =>
      underWay.delete(entry),
    );
  underWay.set(entry, making);
  return making;
}
