import assert from 'node:assert/strict';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { describeBench } from 'tsuvm/mocha';
import { inRunningOrder, jobsOf, selectTests } from '../../src/regress/plan';
import { Project } from '../../src/regress/project';
import { findRecorded } from '../../src/regress/recorded';
import { RegressionStore } from '../../src/regress/store';
import { startProgress } from '../../src/report/progress';
import { ScratchProject } from '../support/project';
import { root } from '../support/simulate';
import { scratchDirectory, writeFiles } from '../support/system';

describe('planning a regression', () => {
  const project = new Project(join(__dirname, 'fixtures/project'));
  const names = (selection) => selectTests(project, selection).map(({ name }) => name.slice(4));

  it('selects by suite, pattern and tag', () => {
    assert.deepEqual(names({}), ['add', 'chatty']);
    assert.deepEqual(names({ suite: 'held' }), ['add', 'held']);
    assert.deepEqual(names({ tests: ['sum/h*', 'add'] }), ['add', 'held', 'hostile']);
    assert.deepEqual(names({ tests: ['h*'], suite: 'faulty' }), ['hostile']);
    assert.deepEqual(names({ tags: ['arithmetic'] }), ['add']);
  });

  it('refuses a selection that would run nothing', () => {
    assert.throws(() => names({ suite: 'nightly' }), /no suite nightly; there are smoke, full/);
    assert.throws(() => names({ tests: ['add', 'ad'] }), /no test matches ad; there are sum\/add/);
    assert.throws(() => names({ tags: ['none'] }), /no test is selected with the tag none/);
    assert.throws(() => new Project(scratchDirectory()).benchNames, /has no tb\/<name>\/bench.ts/);
  });

  it("derives a test's seeds from the base, whatever else is selected", () => {
    const seeds = (selection, ...rest) =>
      jobsOf(selectTests(project, selection), ...rest).flatMap(({ test, seed }) =>
        test === 'sum/add' ? [seed] : [],
      );
    assert.equal(new Set(seeds({}, 'smoke', 1)).size, 3);
    assert.deepEqual(seeds({ tests: ['add'] }, 'full', 1).slice(0, 3), seeds({}, 'smoke', 1));
    assert.notEqual(seeds({}, 'smoke', 2, 1)[0], seeds({}, 'smoke', 1, 1)[0]);
  });

  it('runs what failed first, then what is new, then the longest', () => {
    const past = (test, seconds, status = 'passed') => ({ test, seconds, status, digest: '0' });
    const jobs = ['short', 'long', 'new', 'failed'].map((test) => ({ test }));
    const order = inRunningOrder(jobs, [past('short', 1), past('long', 9), past('failed', 0, 'failed')]);
    assert.deepEqual(
      order.map(({ test }) => test),
      ['failed', 'new', 'long', 'short'],
    );
  });

  for (const [bench, cause] of [
    [
      "{ top: 't', sources: ['t.sv'], tests: { a: { run() {}, suite: {} } } }",
      /tests.a: Unrecognized key: "suite"/,
    ],
    ["{ top: 't', sources: ['t.sv'], tests: { 'a b'() {} } }", /tests.a b: a name has only letters/],
    [
      "{ top: 't', sources: ['t.sv'], tests: { a: { run() {}, variant: 'x' } } }",
      /names the variant x; there are default/,
    ],
    ['undefined', /the default export: .*expected object/],
    ['{ top:', /cannot load .*bench.ts: Transform failed/],
  ]) {
    it(`refuses the bench ${bench}`, () => {
      const broken = new ScratchProject();
      writeFiles(broken.root, { 'tb/b/bench.ts': `export default ${bench};` });
      assert.throws(() => new Project(broken.root).bench('b'), cause);
    });
  }
});

describe('a regression stored in format 1', () => {
  const stored = join(__dirname, 'fixtures/format-1');

  it('opens whole', () => {
    const store = RegressionStore.open(root, stored);
    const { runs } = store.results();
    assert.deepEqual(
      store.plan().jobs.map((job) => store.result(job)),
      runs,
    );
    assert.deepEqual(
      runs.map(({ status }) => status),
      ['passed', 'failed'],
    );
    assert.match(findRecorded(root, runs[1], stored).run.digest, /^[\da-f]{16}$/);
  });
});

describe('progress on a terminal', () => {
  it('is a bar with the time left, and a line for a failure', () => {
    const terminal = Object.assign(new PassThrough(), { isTTY: true, columns: 100 });
    const progress = startProgress(4, terminal);
    progress.finished({ test: 'b/t', seed: 5, status: 'failed', cycles: 1, seconds: 0 });
    progress.stop();
    assert.match(String(terminal.read()), /FAIL {2}b\/t seed 5[^]*1\/4 runs, 1 failed, \d+ s left/);
  });
});

describeBench('wishbone-ram', { root });
