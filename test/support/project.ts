import { spawn, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../../src/cosim/build/cache';
import { root } from './simulate';
import { removeAtExit } from './system';

const COMMAND = ['-C', 'tsuvm-source', join(root, 'bin/tsuvm.js')];

/** A copy of a fixture project. It stands inside the checkout, so that `tsuvm` resolves, and shares its cache. */
export class ScratchProject {
  constructor(fixture) {
    mkdirSync(join(root, 'build/test'), { recursive: true });
    this.root = removeAtExit(mkdtempSync(join(root, 'build/test/project-')));
    if (fixture) cpSync(fixture, this.root, { recursive: true });
    const { MAKELEVEL, ...env } = process.env;
    this.options = { cwd: this.root, env: { ...env, TSUVM_CACHE: cacheDirectory(root) } };
  }

  /** Runs the command line to its end. */
  tsuvm(...args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [...COMMAND, ...args], {
      ...this.options,
      encoding: 'utf8',
    });
    return { status, output: stdout + stderr };
  }

  start(...args) {
    const child = spawn(process.execPath, [...COMMAND, ...args], this.options);
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    return {
      child,
      ended: new Promise((resolve) => child.on('close', (status) => resolve({ status, output }))),
    };
  }

  path(name) {
    return join(this.root, name);
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8');
  }

  edit(name, from, to) {
    const text = this.read(name);
    if (!text.includes(from)) throw new Error(`${name} does not hold ${from}`);
    writeFileSync(this.path(name), text.replace(from, to));
  }

  /** The latest regression's own folder. */
  get latest() {
    return realpathSync(this.path('build/regress/latest'));
  }

  results(directory = this.latest) {
    return JSON.parse(readFileSync(join(directory, 'results.json'), 'utf8'));
  }
}
