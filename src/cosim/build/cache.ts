import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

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
