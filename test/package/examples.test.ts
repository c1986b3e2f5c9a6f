// The examples and the pages that teach with them, on the usual Verilator and on the current release.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ScratchProject } from '../support/project';
import { root } from '../support/simulate';
import { currentVerilator } from '../support/verilator';
import { examplesProject } from './examples';

const read = (path) => readFileSync(join(root, path), 'utf8');
const digests = (project) => project.results().runs.map(({ test, digest }) => `${test} ${digest}`);

function passes(project, ...args) {
  const { status, output } = project.tsuvm(...args);
  assert.equal(status, 0, output);
  return output;
}

describe('the examples', () => {
  const project = examplesProject();
  let usual;

  before(() => {
    assert.match(passes(project, 'regress', '--jobs', '1'), /5 passed, 0 failed/);
    usual = digests(project);
  });

  it('meet their goals, and the FIFO takes under 60 lines', () => {
    assert.match(passes(project, 'coverage'), /functional +100\.0%[^]*Every coverage goal is met/);
    assert.ok(project.read('tb/fifo/bench.ts').split('\n').length < 60);
  });

  it('give the same transactions on the current Verilator', () => {
    const current = examplesProject();
    current.options.env.VERILATOR = currentVerilator();
    assert.match(passes(current, 'doctor'), /^ok +Verilator +5\.4\d .*\n[^]*^ok +liblz4 +lz4\.h$/m);
    passes(current, 'regress', '--jobs', '1');
    assert.deepEqual(digests(current), usual);
  });

  it("catch the tutorial's bug", () => {
    const [, right, wrong] = /change `(.*?)` to `(.*?)`/.exec(read('docs/tutorial.md'));
    project.edit('rtl/router.sv', right, wrong);
    const { output } = project.tsuvm('regress', '--test', 'congested');
    assert.match(output, /env\.b\.scoreboard[^]*shrink --test router\/congested/);
  });
});

describe('ports of every shape', () => {
  it('work on the current Verilator', () => {
    const project = new ScratchProject(join(root, 'test/designs/fixtures/project'));
    project.options.env.VERILATOR = currentVerilator();
    assert.match(passes(project, 'regress', '--jobs', '1'), /^[1-9]\d* passed, 0 failed/m);
  });
});

describe('the page on getting started', () => {
  it('shows what init prints, and a test that passes in its bench', () => {
    const project = new ScratchProject();
    cpSync(join(root, 'examples/rtl'), project.path('rtl'), { recursive: true });
    const page = read('docs/getting-started.md');
    const printed = passes(project, .../^npx tsuvm (init .*)$/m.exec(page)[1].split(' '));
    assert.equal(printed.split('\n\n')[0], /```text\n([^]*?)\n```/.exec(page)[1]);
    project.edit('tb/fifo/bench.ts', '{ defineBench }', '{ defineBench, InOrderScoreboard }');
    project.edit('tb/fifo/bench.ts', 'tests: {\n', `tests: {\n${read('test/package/fixtures/in-order.txt')}`);
    passes(project, 'regress', '--jobs', '1');
    assert.deepEqual(
      project.results().runs.map(({ comparisons }) => comparisons),
      [1000, 1],
    );
  });
});
