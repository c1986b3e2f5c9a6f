import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clean } from '../../src/regress/clean';
import { Project } from '../../src/regress/project';
import { benchSources } from '../../src/regress/sources';
import { ScratchProject } from '../support/project';
import { descendantPids, eventually, isAlive, writeFiles } from '../support/system';

const fixture = join(__dirname, 'fixtures/project');
const digests = ({ runs }) =>
  runs.map(({ test, seed, status, digest, cycles }) => [test, seed, status, digest, cycles]);
const runFile = (directory, { test, seed }, name) => join(directory, 'runs', test, `${seed}`, name);

function expect({ status, output }, expectedStatus, ...patterns) {
  assert.equal(status, expectedStatus, output);
  for (const pattern of patterns) assert.match(output, pattern);
  return output;
}

describe('a regression that passes', () => {
  let project, first, output;
  before(() => {
    project = new ScratchProject(fixture);
    output = expect(project.tsuvm('regress', '--seed', '7', '-j', '1'), 0);
    first = project.latest;
  });

  it('shows progress and a summary, and stores results, JUnit, lcov and logs', () => {
    assert.match(
      output,
      /\[4\/4\] PASS {2}sum\/\w+ seed \d+ \(40 cycles[^]*line 100.0%[^]*\n4 passed, 0 failed\n$/,
    );
    const { format, passed, runs } = project.results(first);
    assert.deepEqual([format, passed, new Set(runs.map(({ digest }) => digest)).size], [1, true, 4]);
    assert.match(
      readFileSync(join(first, 'junit.xml'), 'utf8'),
      /<testsuite name="sum" tests="4" failures="0"/,
    );
    assert.match(readFileSync(join(first, 'lcov.info'), 'utf8'), /SF:tb\/sum\/sum.sv[^]*BRDA:/);
    assert.equal(readFileSync(runFile(first, runs[3], 'run.log'), 'utf8'), 'from the console\n');
  });

  it('gives the same digests with two jobs and in process, as two regressions at once', async () => {
    const ended = await Promise.all(
      [
        ['-j', '2'],
        ['--link', 'inproc'],
      ].map((flags) => project.start('regress', '--seed', '7', ...flags).ended),
    );
    const folders = ended.map((result) => /^results in (.*)/m.exec(expect(result, 0))[1]);
    assert.notEqual(folders[0], folders[1]);
    for (const folder of folders)
      assert.deepEqual(digests(project.results(project.path(folder))), digests(project.results(first)));
  });

  it('advises the in-process link for a bench that awaits every edge, until it takes it', () => {
    const other = new ScratchProject(fixture);
    const bench = 'tb/sum/bench.ts';
    other.edit(
      bench,
      'await dut.clk_i.cycles(2)',
      'for (let edge = 0; edge < 250; edge++) await dut.clk_i.rising()',
    );
    const run = () => [expect(other.tsuvm('regress', '--test', 'sum/chatty'), 0), other.results().runs[0]];
    const [advice, overZeromq] = run();
    assert.match(advice, /note: sum waits for the simulator every few cycles; link: 'inproc'/);
    other.edit(bench, "top: 'sum',", "top: 'sum', link: 'inproc',");
    const [silence, inProcess] = run();
    assert.doesNotMatch(silence + output, /note:/);
    assert.ok(overZeromq.roundTrips >= 5000 && inProcess.roundTrips === undefined);
    assert.equal(inProcess.digest, overZeromq.digest);
  });

  it('replays from an artefact in another checkout, with waves and a transaction log', () => {
    const other = new ScratchProject(fixture);
    cpSync(first, other.path('artefact'), { recursive: true });
    const { test, seed } = project.results(first).runs[1];
    const replayed = expect(
      other.tsuvm('replay', '--test', test, '--seed', `${seed}`, '--from', 'artefact'),
      0,
      /matches the recorded one/,
    );
    assert.doesNotMatch(replayed, /sources differ/);
    assert.ok(statSync(other.path(`build/replay/${test}/${seed}/waves.fst`)).size > 0);
    assert.ok(existsSync(other.path(`build/replay/${test}/${seed}/transactions.log`)));
  });

  describe('in shards', () => {
    const shards = [];
    before(async () => {
      const ended = await Promise.all(
        ['1/2', '2/2'].map((shard) => project.start('regress', '--seed', '7', '--shard', shard).ended),
      );
      shards.push(
        ...ended.map((result) => project.path(/^results in (.*)/m.exec(expect(result, 0, /2 passed/))[1])),
      );
    });

    it('merges to the same results and coverage, though they are old enough to be pruned', () => {
      const newer = Array.from({ length: 20 }, (_, at) =>
        project.path(`build/regress/99991231-${1e8 + at}-abcdef`),
      );
      for (const folder of newer) mkdirSync(folder);
      const lcov = readFileSync(join(first, 'lcov.info'), 'utf8');
      const expected = digests(project.results(first));
      expect(project.tsuvm('merge', shards[1], shards[0]), 0, /4 passed, 0 failed/);
      assert.deepEqual(digests(project.results()), expected);
      assert.equal(project.read('build/regress/latest/lcov.info'), lcov);
      for (const folder of newer) rmSync(folder, { recursive: true, force: true });
    });

    it('refuses to merge without one', () =>
      void expect(project.tsuvm('merge', shards[0]), 2, /shard 2\/2 is missing/));

    it('names a damaged, a newer and a missing result, and keeps the rest', () => {
      const [damaged, newer] = project
        .results(shards[0])
        .runs.map((run) => runFile(shards[0], run, 'result.json'));
      writeFileSync(damaged, '{"format": 1, "te');
      writeFileSync(newer, '{"format": 2}');
      rmSync(runFile(shards[1], project.results(shards[1]).runs[0], 'result.json'));
      expect(
        project.tsuvm('merge', ...shards),
        1,
        /result.json is not valid JSON|needs a newer tsuvm/,
        /1 of the runs did not run/,
        /1 passed, 3 failed/,
      );
      assert.deepEqual(
        project.results().runs.map(({ status }) => status),
        ['error', 'error', 'error', 'passed'],
      );
      assert.match(
        project.results().runs[2].failure.message,
        /result.json has format 2, which needs a newer tsuvm/,
      );
    });
  });
});

describe('a regression with a fault in the design', () => {
  let project, output, replay;
  before(() => {
    project = new ScratchProject(fixture);
    project.edit('tb/sum/sum.sv', 'b_i + a_i', 'b_i | a_i');
    output = expect(project.tsuvm('regress'), 1);
    replay = /replay: npx tsuvm (.*)/.exec(output)[1].split(' ');
  });

  it('says once what differed and when, for the run that failed first', () => {
    const soonest = Math.min(...project.results().runs.map(({ failure }) => failure.time));
    assert.match(
      output,
      new RegExp(`at ${soonest / 1000}ns: test: the result differs in sum\n +sum: expected 0x\\w+, got`),
    );
    assert.match(output, /3 more with the same signature[^]*0 passed, 4 failed/);
  });

  it('prints a command that replays the failure', () => {
    expect(
      project.tsuvm(...replay, '--window', '10ns'),
      1,
      /the result differs in sum/,
      /matches the recorded one/,
    );
  });

  it('can stop at the first failure', () => {
    expect(project.tsuvm('regress', '--stop-early', '-j', '1'), 1, /3 of the runs did not run/);
  });

  it('says that the sources differ once it is mended, and reruns only the failures', () => {
    project.edit('tb/sum/sum.sv', 'b_i | a_i', 'b_i + a_i');
    expect(
      project.tsuvm(...replay),
      0,
      /DIFFERS from the recorded/,
      /sources differ from those recorded: tb\/sum\/sum.sv\n/,
    );
    expect(project.tsuvm('resume'), 2, /cannot resume, as the sources have changed since: tb\/sum\/sum.sv/);
    const results = project.results();
    results.runs[0].status = 'passed';
    writeFileSync(join(project.latest, 'results.json'), JSON.stringify(results));
    expect(project.tsuvm('rerun'), 0, /3 passed, 0 failed/);
  });

  it('makes an error of every run when the design does not build', () => {
    project.edit('tb/sum/sum.sv', 'endmodule', '');
    expect(
      project.tsuvm('regress'),
      1,
      /Verilator cannot build sum:\n +%Error: tb\/sum\/sum.sv/,
      /0 passed, 4 failed/,
    );
  });
});

describe('a regression with a faulty testbench', () => {
  it('gives each run its status and cause, as text', () => {
    const project = new ScratchProject(fixture);
    const output = expect(
      project.tsuvm('regress', '--suite', 'faulty', '-j', '1'),
      1,
      /of null[^]*bench\.ts:\d+/,
      /process exited with status 0/,
    );
    assert.deepEqual(
      project.results().runs.map(({ status }) => status),
      ['error', 'error', 'failed'],
    );
    assert.ok(!output.includes('\u001b'));
    assert.match(project.read('build/regress/latest/junit.xml'), /&lt;b&gt;&amp;amp; /);
  });

  it('stops an endless loop at the time limit', () => {
    expect(
      new ScratchProject(fixture).tsuvm('regress', '--test', 'held', '--time-limit', '1'),
      1,
      /wall-clock limit of 1 s/,
    );
  });

  for (const signal of ['SIGINT', 'SIGKILL']) {
    it(`loses no run and leaves no process after ${signal}, and resumes`, async () => {
      const project = new ScratchProject(fixture);
      const { child, ended } = project.start('regress', '--suite', 'held', '-j', '1');
      await eventually(() => existsSync(project.path('holding')));
      const processes = descendantPids(child.pid);
      assert.ok(processes.length >= 2);
      child.kill(signal);
      if (signal === 'SIGINT') expect(await ended, 130, /2 passed, 1 failed/);
      await ended;
      await eventually(() => !processes.some(isAlive));
      writeFiles(project.root, { release: '' });
      expect(project.tsuvm('resume'), 0, /\[1\/1\] PASS {2}sum\/held/, /3 passed, 0 failed/);
    });
  }
});

describe('the other commands', () => {
  let project;
  before(() => (project = new ScratchProject(fixture)));

  it('list tests, declare ports and lint', () => {
    expect(
      project.tsuvm('list', '--tag', 'arithmetic'),
      0,
      /^sum\/add {2}smoke:3 full:5 held:2 #arithmetic\n$/,
    );
    expect(project.tsuvm('types'), 0);
    assert.match(project.read('build/types/sum.d.ts'), /readonly "sum_o": t\.Signal/);
    expect(project.tsuvm('lint'), 0, /is clean/);
  });

  it("run a bench's own command", () => {
    const command = `import { add } from '../bench';
      export default async ([seed], { runTest }) => (await runTest('once', { run: add }, { seed: +seed })).result.comparisons;`;
    writeFiles(project.root, { 'tb/sum/commands/once.ts': command });
    expect(project.tsuvm('once', '5'), 20);
    expect(project.tsuvm('clean'), 0);
    assert.ok(!existsSync(project.path('build')));
  });

  it('clean only what tsuvm has made, and only in a project', () => {
    const files = { 'build/top.bit': '', 'build/cache/entry': '' };
    writeFiles(project.root, files);
    assert.deepEqual(clean(new Project(project.root)), ['top.bit']);
    const stranger = new ScratchProject();
    writeFiles(stranger.root, files);
    assert.throws(() => clean(new Project(stranger.root)), /there is no bench/);
    assert.ok(existsSync(stranger.path('build/cache/entry')));
  });

  it('count file lists, C code and what only a later variant includes among the sources', async () => {
    const scratch = new ScratchProject();
    const files = {
      'tb/a/a.f': '-f inner.f',
      'tb/a/inner.f': 'a.sv a.c',
      'tb/a/a.sv': 'module a(input i);\n`ifdef MORE\n`include "more.svh"\n`endif\nendmodule',
      'tb/a/more.svh': '',
      'tb/a/a.c': '#include "a.h"',
      'tb/a/a.h': '',
      'tb/a/bench.ts': `export default { top: 'a', sources: ['a.f'], tests: { t() {} },
        variants: { plain: {}, more: { defines: { MORE: 1 } } } };`,
    };
    writeFiles(scratch.root, files);
    const opened = new Project(scratch.root);
    const recorded = Object.keys(await benchSources(opened, opened.bench('a')));
    assert.deepEqual(recorded.filter((path) => path.startsWith('tb/')).sort(), Object.keys(files).sort());
  });

  it('refuse goals for a suite that the bench lacks', () => {
    writeFiles(project.root, {
      'coverage/sum/goals.yaml': 'suites: { Smoke: { line: 1 }, ful: { line: 100 } }',
    });
    expect(project.tsuvm('regress'), 2, /goals for the suite ful; the bench's are smoke, full/);
    rmSync(project.path('coverage'), { recursive: true });
  });

  it('refuse a bad argument with status 2', () => {
    expect(project.tsuvm('regress', '--seed', '1.5'), 2, /--seed.*whole number from 0 to 4294967295/);
    expect(project.tsuvm('regress', '--bench', 'sun'), 2, /there is no bench sun; there are sum/);
  });
});
