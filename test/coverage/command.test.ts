import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { conclude } from '../../src/regress/conclude';
import { RegressionStore, RUN_FILES } from '../../src/regress/store';
import { allSteps, CounterProject, fixtures } from './counter';

describe('tsuvm coverage', () => {
  let project;
  beforeEach(() => (project = new CounterProject()));
  afterEach(() => project.remove());

  /** Stores the project's runs as its latest regression. */
  function regression() {
    const jobs = project.runs.map(({ test, seed }) => ({ test, seed, toggles: true }));
    const store = RegressionStore.create(project.root, { suite: 'full', seed: 1, sources: {}, jobs });
    for (const { test, seed, cycles, file } of project.runs) {
      store.saveResult({
        test,
        seed,
        cycles,
        status: 'passed',
        digest: '0',
        time: 0,
        comparisons: 1,
        transactions: 0,
        seconds: 0,
      });
      cpSync(file, path.join(store.runDirectory({ test, seed }), RUN_FILES.coverage));
    }
    conclude(project.root, store);
    store.markLatest();
    return store;
  }

  function coverage(...args) {
    const command = [
      '-C',
      'tsuvm-source',
      path.resolve(__dirname, '../../bin/tsuvm.js'),
      'coverage',
      ...args,
    ];
    return spawnSync(process.execPath, command, { cwd: project.root, encoding: 'utf8' });
  }

  it('passes at the goals, and writes the analysis, the exports and the smallest suite', () => {
    project.addRun([[1, 0]]).addRun(allSteps);
    const store = regression();
    project.write('nyc.info', 'TN:\nSF:tb/env.ts\nLF:8\nLH:6\nBRF:2\nBRH:1\nend_of_record\n');
    const { status, stdout, stderr } = coverage(
      '--baseline',
      `${fixtures}/analysis-format-1.json`,
      '--nyc',
      'nyc.info',
    );
    assert.equal(status, 0, stdout + stderr);
    assert.match(
      stdout,
      /gained: functional steps.wrap.true[^]*lines 75.0%, branches 50.0%[^]*Every coverage goal is met/,
    );
    const stored = (name) => JSON.parse(readFileSync(store.path(name), 'utf8'));
    assert.deepEqual(stored('smallest-suite.json'), {
      format: 1,
      runs: [{ test: 'counter/count', seed: 2, toggles: true }],
    });
    assert.equal(stored('coverage.json').testbench.files[0].path, 'tb/env.ts');
    assert.ok(['cobertura.xml', 'ucis.xml'].every((name) => existsSync(store.path(name))));
  });

  it('fails below the goals, and lists the holes of one bench without writing', () => {
    project.addRun(allSteps.slice(0, 2));
    const store = regression();
    const { status, stdout } = coverage(store.directory, '--bench', 'counter', '--holes', 'steps.wrap');
    assert.equal(status, 1);
    assert.match(stdout, /^counter functional steps.wrap.true\n1 hole\n[^]*goals missed: counter functional/);
    assert.equal(existsSync(store.path('coverage.json')), false);
  });

  it('names a bench that did not run', () => {
    project.addRun(allSteps);
    regression();
    const { status, stderr } = coverage('--bench', 'countre');
    assert.deepEqual(
      [status, stderr],
      [2, 'tsuvm: the regression has no runs of countre, only of counter\n'],
    );
  });
});
