// The file in a folder that says which process is working there.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../cosim/errors';
import { writeFileAtomically } from '../cosim/text-file';

const ownerFile = (directory: string): string => join(directory, 'owner');

/** A living process's id with its start time, since ids are used again. */
function processIdentity(pid: number): string | undefined {
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
    return state === 'Z' ? undefined : `${pid} ${fields[18]}`;
  } catch {
    return undefined;
  }
}

/** The id of the process that has claimed the folder, if it still lives. */
export function ownerOf(directory: string): number | undefined {
  const owner = existsSync(ownerFile(directory)) ? readFileSync(ownerFile(directory), 'utf8') : '';
  return processIdentity(parseInt(owner)) === owner ? parseInt(owner) : undefined;
}

export function claim(directory: string): void {
  const owner = ownerOf(directory);
  if (owner !== undefined) throw new InputError(`process ${owner} is still running in ${directory}`);
  writeFileAtomically(ownerFile(directory), processIdentity(process.pid) ?? '');
}

export function release(directory: string): void {
  rmSync(ownerFile(directory), { force: true });
}
