import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cachedEntry, hashOf } from '../build/cache';
import { decodeText } from '../text-file';

/** Icarus and GHDL read neither a byte-order mark nor UTF-16. Gives the file, or a copy in the cache without them. */
export async function asPlainText(path: string, cache: string): Promise<string> {
  const bytes = readFileSync(path);
  const marked = [0xef, 0xfe, 0xff].includes(bytes[0]) || bytes.subarray(0, 2).includes(0);
  if (!marked) return path;
  const [name, text] = [basename(path), decodeText(bytes)];
  const entry = await cachedEntry(cache, join(cache, 'plain', hashOf(name, text)), (directory) => {
    writeFileSync(join(directory, name), text);
    return Promise.resolve();
  });
  return join(entry, name);
}
