import assert from 'node:assert/strict';
import { readFileSync, renameSync } from 'node:fs';
import { readAnalysis } from '../../src/coverage/baseline';
import { formatPercent } from '../../src/coverage/figures';
import { coverageSummary, coverageText, holesText } from '../../src/report/coverage-text';
import { allSteps, CounterProject, fixtures, stepsGroup } from './counter';

const fraction = ({ covered, total, waived }) => `${covered}/${total}+${waived}`;
const missed = (bench) => bench.goals.filter((goal) => !goal.met).map((goal) => goal.name);

describe('coverage analysis', () => {
  let project;
  beforeEach(() => (project = new CounterProject()));
  afterEach(() => project.remove());

  describe('figures', () => {
    it('count each metric, without the waived holes', () => {
      const analysis = project.addRun(allSteps).analyse();
      const { figures, hierarchy } = analysis.benches[0];
      assert.deepEqual(
        ['functional', 'assertion', 'line', 'branch', 'plan'].map((metric) => fraction(figures[metric])),
        ['7/7+3', '2/2+1', '11/11+2', '6/6+0', '1/2+0'],
      );
      assert.deepEqual(hierarchy[2], { path: 'counter.u_sixes', module: 'digit', file: 'rtl/counter.sv' });
      assert.equal(analysis.passed, true);
      assert.match(
        coverageSummary(analysis),
        /^coverage of counter: functional 100.0%, assertion 100.0%, line 100.0%/,
      );
    });

    it("make a type's figure from summed counts, or as the mean of its instances", () => {
      project.settings('waivers', '');
      const samples = [
        [0, 0, 'a'],
        [1, 1, 'b'],
        [2, 1, 'b'],
      ];
      const [a, b] = [(100 / 3 + 50 + 20) / 3, (200 / 3 + 50 + 40) / 3];
      for (const [mergeInstances, expected] of [
        [true, (100 + 100 + 60) / 3],
        [false, (a + b) / 2],
      ]) {
        project.runs = [];
        const [group] = project.addRun(samples, { group: stepsGroup({ mergeInstances }) }).bench().groups;
        assert.deepEqual(
          [group, ...group.instances].map(({ figure }) => figure.percent.toFixed(6)),
          [expected, a, b].map((percent) => percent.toFixed(6)),
        );
      }
      assert.match(holesText(project.analyse()), /steps.mode.0@b/);
    });

    it('add up atLeast across runs, and say with which run a bin was covered', () => {
      const group = stepsGroup({ atLeast: 2 });
      const bench = project
        .addRun([[1, 0]], { group })
        .addRun(allSteps, { group })
        .addRun(allSteps, { group })
        .bench();
      assert.deepEqual(bench.groups[0].items[0].coveredBy, [2, 1, -1]);
      assert.deepEqual(
        bench.growth.map(({ functional }) => Math.round(functional)),
        [0, 44, 100],
      );
      assert.deepEqual(bench.ranking.map(({ run }) => run).sort(), [1, 2]);
    });

    it('take nothing from a run that did not pass', () => {
      project.addRun(allSteps, { passed: false });
      project.runs.push({ test: 'counter/count', seed: 7, passed: false, cycles: 0 });
      const analysis = project.analyse();
      const { figures, plan } = analysis.benches[0];
      assert.deepEqual(
        [figures.functional.percent, figures.line.percent, plan.features[0].status],
        [0, 0, 'failing'],
      );
      assert.deepEqual(analysis.problems, []);
      assert.match(coverageText(analysis), /2 did not pass/);
    });

    it('never round up to 100', () => assert.equal(formatPercent(99.99), '99.9%'));
  });

  describe('goals', () => {
    it('fail below them, unless the suite has lower ones', () => {
      project.addRun(allSteps.slice(0, 2));
      assert.deepEqual(missed(project.bench()), ['functional', 'group steps']);
      assert.match(
        coverageText(project.analyse()),
        /goal 100% MISSED[^]*missed: counter functional, counter group steps/,
      );
      assert.deepEqual([project.analyse().passed, project.analyse({ suite: 'smoke' }).passed], [false, true]);
    });

    it('fail with nothing to measure, but for toggles', () => {
      project.edit('coverage/counter/goals.yaml', (text) => text.replace('steps: 100', 'stpes: 100'));
      const bench = project.addRun(allSteps, { data: '' }).bench();
      assert.deepEqual(missed(bench), ['line', 'branch', 'group stpes']);
      assert.equal(bench.waivers[1].status, 'idle');
      assert.equal(project.analyse({ runs: [] }).passed, false);
      assert.match(
        project.analyse({ runs: [{ ...project.runs[0], file: undefined }] }).problems[0],
        /stored no coverage/,
      );
    });

    it('choose the sources that count', () => {
      project.addRun(allSteps).settings('goals', 'exclude: ./rtl/');
      assert.deepEqual(project.bench().files, []);
      project.settings('goals', 'sources: [rtl\\*.sv, hdl]');
      assert.equal(project.bench().files.length, 1);
      assert.match(project.analyse().problems.join(), /no file with coverage matches hdl$/);
    });
  });

  describe('waivers', () => {
    const outcome = (yaml) => {
      project.settings('waivers', `- { reason: r, ${yaml} }`);
      const { status, waived, detail } = project.bench().waivers[0];
      return [status, waived, detail].join(' ').trim();
    };
    const inSource = (yaml) => outcome(`file: rtl/counter.sv, ${yaml}`);

    it('survive moved and reindented lines', () => {
      project.moveLines(5);
      const { waivers, files } = project.addRun(allSteps).bench();
      assert.deepEqual(
        waivers.map(({ status }) => status),
        Array(4).fill('applied'),
      );
      assert.deepEqual(
        files[0].lines.filter(({ waived }) => waived).map(({ line }) => line),
        [42, 43],
      );
    });

    it('choose lines by branch, anchor and range', () => {
      project.edit('verilator-5.006.dat', (text) => text.replace(/(v_branch.*) \d+$/gm, '$1 0'));
      project.addRun(allSteps);
      assert.equal(inSource('text: if (step_i)'), 'applied 2');
      assert.equal(inSource('text: if(step_i), branch: else'), 'applied 1');
      assert.equal(inSource(`text: "value_o <= '0", after: else if`), 'applied 2');
      assert.equal(inSource('text: else if, through: else value_o'), 'applied 4');
      assert.equal(inSource(`text: "value_o <= '0", every: true`), 'hit 2 rtl/counter.sv:10 (elsif)');
    });

    it('are reported when stale or hit', () => {
      project.addRun(allSteps);
      assert.equal(inSource('text: step = 2'), 'stale 0 no line of rtl/counter.sv holds "step = 2"');
      assert.match(inSource('text: step = '), /^stale 0 .* is on lines 35, 36, 38/);
      assert.equal(inSource('text: logic step;'), 'stale 0 that line has no coverage point');
      assert.equal(inSource('toggles: mode_i'), 'hit 1 rtl/counter.sv:26 (mode_i[0])');
      assert.equal(outcome('bins: [steps.mode.2, steps.mode.3]'), 'stale 0 nothing is named steps.mode.3');
      assert.equal(outcome('bins: steps.mode'), 'hit 1 steps.mode.0 and 1 more');
      assert.match(
        coverageText(project.analyse()),
        /coverage\/counter\/waivers.yaml:1: waiver was hit: steps.mode.0/,
      );
      project.edit('rtl/counter.sv', (text) => `\n${text}`);
      assert.match(inSource('text: default'), /has changed since the runs/);
    });
  });

  describe('settings files', () => {
    it('read the same however they were saved', () => {
      const clean = project.addRun(allSteps).bench();
      for (const save of [
        (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
        (text) => text.replaceAll(': ', ':\u00a0'),
        (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
        (text) =>
          text
            .replace(/\b(reason|goals|line|feature):/g, (key) => key.toUpperCase())
            .replace(/100$/gm, '100 %'),
      ]) {
        for (const name of ['goals', 'waivers', 'testplan']) {
          project.settings(name, save(readFileSync(`${fixtures}/coverage/counter/${name}.yaml`, 'utf8')));
        }
        assert.deepEqual(project.bench(), clean);
      }
      renameSync(project.path('coverage/counter/goals.yaml'), project.path('coverage/counter/Goals.yml'));
      assert.deepEqual(project.bench(), clean);
    });

    for (const [name, content, message] of [
      ['waivers', '- bins: a\n  reason: r\n- bins: b\n', /waivers.yaml:3: reason: a reason is needed/],
      ['waivers', '- bins: a\n  reason: " "\n', /waivers.yaml:2: reason: a reason is needed/],
      ['waivers', '- reason: r\n', /exactly one of/],
      ['waivers', '- { reason: r, text: x }', /file goes with text/],
      ['waivers', '- { reason: r, bins: x, branch: if }', /go with text/],
      ['waivers', '- reason: r\n  file: f\n  text: default: x = 1;\n', /waivers.yaml:3: .*quote text/],
      ['waivers', '- reason: r\n  file: f\n  text: !ready x\n', /waivers.yaml:3: .*quote text/],
      ['waivers', Buffer.from('\n- reason: caf\xe9', 'latin1'), /line 2 is not .* save it as UTF-8/],
      ['waivers', 'reason: r\nbins: a\n', /expected a list, with "- "/],
      ['goals', 'goals:\n  groups:\n', /goals.yaml:2: groups: expected lines of "name: value"/],
      ['goals', 'goals:\n  lines: 90\n', /goals.yaml:2: goals: Unrecognized key: "lines"/],
      ['goals', '\n', /goals.yaml: it is empty/],
      ['goals', 'goals:\n  line: 101\n', /at most 100/],
      ['goals', 'goals:\n  line: 99,5\n', /a percentage such as/],
      ['testplan', `${'['.repeat(20)}${']'.repeat(20)}`, /nested more than 8 deep/],
      ['testplan', '#'.repeat(2 ** 20 + 1), /larger than 1 MiB/],
    ]) {
      it(`fail the analysis with ${message.source}`, () => {
        project.addRun(allSteps).settings(name, content);
        const { passed, problems } = project.analyse();
        assert.match(problems.join(), message);
        assert.equal(passed, false);
      });
    }
  });

  it('shows what a test plan lacks', () => {
    project.edit(
      'coverage/counter/testplan.yaml',
      (text) => `${text}\n- { feature: Loading, tests: load, bins: steps.load }`,
    );
    const analysis = project
      .addRun([[1, 1]])
      .addRun([[1, 1]], { test: 'counter/other' })
      .analyse();
    const text = coverageText(analysis);
    assert.match(text, /feature "Counting and wrapping": steps.mode 1\/2, steps.wrap 1\/2/);
    assert.match(text, /feature "Counting down": no tests and no bins/);
    assert.match(text, /feature "Loading": load did not run, steps.load matches nothing/);
    assert.match(text, /tests in no feature: counter\/other/);
  });

  it('lists holes', () => {
    project.addRun(allSteps).settings('waivers', '');
    assert.equal(
      holesText(project.analyse(), ' line '),
      'counter line rtl/counter.sv:37 default: begin\ncounter line rtl/counter.sv:38 step = ones_o[0];\n2 holes\n',
    );
    assert.match(
      holesText(project.analyse(), 'steps*true'),
      /^counter functional steps.modeByWrap.2,true\n1 hole/,
    );
  });

  it('lists gains and losses against a baseline, although lines have moved', () => {
    const baseline = readAnalysis(`${fixtures}/analysis-format-1.json`);
    project.edit('verilator-5.006.dat', (text) =>
      text.replace(/^.*v_toggle.*\n/gm, '').replace(/(v_branch\/counter.*else.*) 2$/m, '$1 0'),
    );
    project.moveLines(3);
    const analysis = project
      .addRun([
        [1, 0],
        [1, 1],
      ])
      .analyse({ baseline });
    const { gained, lost } = analysis.benches[0].baseline;
    assert.deepEqual(
      gained.map(({ label }) => label),
      ['steps.wrap.true', 'steps.modeByWrap.1,true'],
    );
    assert.deepEqual(
      lost.map(({ metric, label }) => `${metric} ${label}`),
      [
        'functional steps.mode.0',
        'functional steps.modeByWrap.0,false',
        'line rtl/counter.sv:52 always_ff @(posedge clk_i) if (rst_ni) begin',
        'branch rtl/counter.sv:52 (else) always_ff @(posedge clk_i) if (rst_ni) begin',
      ],
    );
    assert.match(
      coverageText(analysis),
      /branch .* -16.67 from the baseline[^]*lost: functional steps.mode.0/,
    );
  });

  it('names a baseline that it cannot use', () => {
    for (const [text, message] of [
      ['{', /corrupt/],
      ['{"format":2}', /newer/],
      ['[]', /not a coverage.json/],
      ['{"format":1,"benches":[{}]}', /corrupt/],
    ]) {
      project.write('baseline.json', text);
      assert.throws(() => readAnalysis(project.path('baseline.json')), message);
    }
  });
});
