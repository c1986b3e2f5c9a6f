import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { chosenRun } from '../../src/cli/run-choice';
import { execute } from '../../src/regress/execute';
import { jobsOf, selectTests } from '../../src/regress/plan';
import { Project } from '../../src/regress/project';

const PACKAGE = resolve(__dirname, '../..');
const SAVED = 'build/shrink/ram/listed-1.yaml';

describe('tsuvm shrink', () => {
  let root;
  let shrunk;

  function tsuvm(args, env = {}) {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['-C', 'tsuvm-source', join(PACKAGE, 'bin/tsuvm.js'), ...args.split(' ')],
      { cwd: root, encoding: 'utf8', env: { ...process.env, ...env } },
    );
    return { status, text: stdout + stderr };
  }

  function expectRun({ status, text }, expectedStatus, pattern) {
    assert.match(text, pattern);
    assert.equal(status, expectedStatus, text);
  }

  before(() => {
    // Shares the build of the RAM with the other tests.
    process.env.TSUVM_CACHE ??= join(PACKAGE, 'build/cache');
    mkdirSync(join(PACKAGE, 'build'), { recursive: true });
    root = mkdtempSync(join(PACKAGE, 'build/shrink-test-'));
    cpSync(join(__dirname, 'fixtures/project'), root, { recursive: true });
    shrunk = tsuvm('shrink --test ram/listed --seed 1');
  });
  after(() => rmSync(root, { recursive: true }));

  it('brings a failure down to a write and a read, in the words of their arbitrary', () => {
    expectRun(shrunk, 0, /came down to 2 in .*\n\n.*:\n {2}write at (\d+)\n {2}read at \1\n/);
    assert.match(shrunk.text, /deleting, [\d,]+ items left[^]*simplifying, 2 items left/);
    assert.match(readFileSync(join(root, SAVED), 'utf8'), /write: true, address: \w+, data: 0, select: 7 /);
  });

  it('saves a file that fails with waves after the generator has changed', () => {
    expectRun(tsuvm(`replay --stimulus ${SAVED}`, { ADDRESS_BITS: '3' }), 1, /the word is as written/);
    assert.ok(existsSync(join(root, 'build/replay/ram/listed.stimulus/1/waves.fst')));
  });

  it('does not let a file pass whose stream the test no longer has', async () => {
    const text = readFileSync(join(root, SAVED), 'utf8');
    writeFileSync(join(root, 'renamed.yaml'), text.replace('env.master', 'old.master'));
    const project = new Project(root);
    const { bench, test, seed } = chosenRun(project, { stimulus: join(root, 'renamed.yaml') });
    const build = await project.build(bench, test.variant);
    const { result } = await execute(bench, test, build, { seed, directory: join(root, 'build/renamed') });
    assert.equal(result.status, 'error');
    assert.match(result.failure.message, /took nothing from the saved stream old\.master/);
  });

  it('needs a test with a seed, or a file', () => {
    assert.throws(() => chosenRun(new Project(root), {}), /name a run with --test and --seed/);
    assert.throws(() => chosenRun(new Project(root), { test: 'ram/listed' }), /--seed is missing/);
  });

  it('shrinks a loop of draws too, in two sittings if the first runs out of time', () => {
    expectRun(tsuvm('shrink --test ram/drawn --seed 1 --budget 0 --out a.yaml'), 0, /cut short/);
    const second = tsuvm('shrink --stimulus a.yaml --out b.yaml');
    expectRun(second, 0, /came down to 2 in/);
    assert.doesNotMatch(second.text, /chatter/);
    assert.match(readFileSync(join(root, 'b.yaml'), 'utf8'), /- skip: \d+\n[^]*- draw: [^]*- skip: \w+\n$/);
  });

  it('refuses a run that passes', () => {
    expectRun(
      tsuvm(`shrink --stimulus ${SAVED}`, { FIXED: '1' }),
      2,
      /passes with seed 1, so there is nothing to shrink/,
    );
  });

  describe('with the file in the corpus folder', () => {
    const corpus = (name) => join(root, 'tb/ram/corpus', name);
    before(() => cpSync(join(root, SAVED), corpus('partial write.yaml')));

    it('plans one run of it in every suite, at its own seed', () => {
      for (const suite of ['smoke', 'full']) {
        const jobs = jobsOf(selectTests(new Project(root), { suite }), suite, 9, 3);
        assert.deepEqual(jobs.slice(6), [{ test: 'ram/corpus.partial_write', seed: 1 }]);
      }
    });

    it('fails the regression until the fault is fixed', () => {
      expectRun(tsuvm('regress --tag corpus'), 1, /FAIL +ram\/corpus\.partial_write seed 1 /);
      expectRun(tsuvm('regress --tag corpus', { FIXED: '1' }), 0, /1 passed, 0 failed/);
    });

    it('names a file whose test is gone', () => {
      writeFileSync(
        corpus('old.yaml'),
        readFileSync(join(root, SAVED), 'utf8').replace('test: listed', 'test: gone'),
      );
      assert.throws(
        () => new Project(root).bench('ram'),
        /old\.yaml is for the test gone, but the bench has ram\/listed, ram\/drawn/,
      );
    });
  });
});
