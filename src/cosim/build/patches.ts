import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { countOnlyRealToggles } from './real-toggles';
import { registerAllArrays } from './register-arrays';
import { seedVariablesByName } from './seed-by-name';
import { removeLocks } from './single-thread';

/** Mends the C++ that Verilator has written. Each patch gets its files' text by their names, and says why it is needed. */
export function patchGeneratedCode(directory: string, toggles = false): void {
  const names = readdirSync(directory).filter((name) => name.endsWith('.cpp'));
  const sources = new Map(names.map((name) => [name, readFileSync(join(directory, name), 'latin1')]));
  seedVariablesByName(sources);
  registerAllArrays(sources);
  removeLocks(sources);
  if (toggles) countOnlyRealToggles(sources);
  for (const [name, source] of sources) writeFileSync(join(directory, name), source, 'latin1');
}
