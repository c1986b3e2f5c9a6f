// The design in fixtures/ with its coverage.dat from two releases of Verilator, and runs made up around them.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { covergroup } from 'tsuvm';
import { analyseCoverage } from '../../src/coverage/analyse';
import { writeCoverage } from '../../src/coverage/coverage-file';
import { FunctionalCoverage } from '../../src/coverage/functional-coverage';
import { runCoverage } from '../../src/coverage/run-coverage';

export const fixtures = path.join(__dirname, 'fixtures');

export function stepsGroup(options = {}) {
  return covergroup('steps', {
    points: {
      mode: { value: ([mode]) => mode, bins: [0, 1, 2] },
      wrap: { value: ([, wrap]) => wrap, bins: [false, true] },
    },
    crosses: { modeByWrap: { of: ['mode', 'wrap'], ignore: (_, { mode, wrap }) => mode === 0 && wrap } },
    ...options,
  });
}

/** All that the fixture's waivers leave. */
export const allSteps = [
  [0, 0],
  [1, 0],
  [1, 1],
];

export function sampled(samples, group = stepsGroup()) {
  const functional = new FunctionalCoverage();
  for (const sample of samples) functional.instantiate(group, sample[2] ?? 'env').sample(sample);
  functional.assertion('env.counts_up').passes += samples.length;
  return functional.snapshot();
}

/** A copy of the fixtures to change at will. */
export class CounterProject {
  root = mkdtempSync(path.join(tmpdir(), 'tsuvm-test-'));
  runs = [];

  constructor() {
    cpSync(fixtures, this.root, { recursive: true });
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(name, content) {
    writeFileSync(this.path(name), content);
  }

  edit(name, change) {
    this.write(name, change(readFileSync(this.path(name), 'utf8')));
  }

  settings(name, content) {
    this.write(`coverage/counter/${name}.yaml`, content);
  }

  /** Puts lines at the top of the source, as Verilator would then report it. */
  moveLines(count) {
    this.edit('rtl/counter.sv', (text) => '// moved\n'.repeat(count) + text.replace(/^ +/gm, '\t'));
    const shift = (list) => list.replace(/\d+/g, (line) => Number(line) + count);
    // eslint-disable-next-line no-control-regex -- Verilator's field separators
    this.edit('verilator-5.006.dat', (text) => text.replace(/\x01[lS]\x02[\d,-]+/g, shift));
  }

  addRun(samples, { data = 'verilator-5.006.dat', group = undefined, ...run } = {}) {
    const seed = this.runs.length + 1;
    const file = this.path(`${seed}.json.gz`);
    const dataPath = data ? this.path(data) : undefined;
    writeCoverage(file, runCoverage({ functional: sampled(samples, group), dataPath, root: this.root }));
    this.runs.push({ test: 'counter/count', seed, passed: true, cycles: 30, file, ...run });
    return this;
  }

  analyse(options = {}) {
    return analyseCoverage({ root: this.root, runs: this.runs, ...options });
  }

  bench(options = {}) {
    return this.analyse(options).benches[0];
  }

  remove() {
    rmSync(this.root, { recursive: true });
  }
}
