import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const made = [];
process.once('exit', () => made.forEach((directory) => rmSync(directory, { recursive: true, force: true })));

export function removeAtExit(directory) {
  made.push(directory);
  return directory;
}

/** A folder that lasts as long as the tests, with the given files in it. */
export function scratchDirectory(files = {}) {
  const directory = removeAtExit(mkdtempSync(join(tmpdir(), 'tsuvm-test-')));
  writeFiles(directory, files);
  return directory;
}

export function writeFiles(directory, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
}

function status(pid) {
  try {
    const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
    return { alive: state !== 'Z', parent: Number(parent) };
  } catch {
    return { alive: false };
  }
}

export const isAlive = (pid) => status(pid).alive;

export function childPids(parent = process.pid) {
  return readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid > 0 && isAlive(pid) && status(pid).parent === parent);
}

export function descendantPids(parent) {
  return childPids(parent).flatMap((pid) => [pid, ...descendantPids(pid)]);
}

/** Polls until `condition` holds. Mocha's time limit is the bound. */
export async function eventually(condition) {
  while (!condition()) await sleep(25);
}
