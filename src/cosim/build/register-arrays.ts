import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Verilator 5.006 leaves arrays of several dimensions out of its scopes, as it cannot describe them there.
 * The kernel needs only their address, so they are entered without dimensions.
 */
export function registerAllArrays(directory: string): void {
  for (const file of readdirSync(directory).filter((name) => /__Syms.*\.cpp$/.test(name))) {
    const path = join(directory, file);
    const source = readFileSync(path, 'latin1');
    writeFileSync(path, source.replace(/\/\/UNSUP (.*varInsert\(.*VLVD_[\w|]+),.*/g, '$1,0);'), 'latin1');
  }
}
