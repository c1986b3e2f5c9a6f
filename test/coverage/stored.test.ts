import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { decodePoints, packPoints, pointKeys } from '../../src/coverage/code-point';
import { readCoverage } from '../../src/coverage/coverage-file';
import { CoverageMerger } from '../../src/coverage/merge';
import { rankRuns } from '../../src/coverage/ranking';
import { runCoverage } from '../../src/coverage/run-coverage';
import { readVerilatorData } from '../../src/coverage/verilator-data';
import { lcov } from '../../src/report/lcov';
import { allSteps, CounterProject, fixtures, sampled, stepsGroup } from './counter';

const merge = (list) =>
  list.reduce((merger, coverage) => merger.add(coverage), new CoverageMerger()).result();

describe('stored coverage', () => {
  let project;
  beforeEach(() => (project = new CounterProject()));
  afterEach(() => project.remove());

  describe("Verilator's data", () => {
    const read = (name) => readVerilatorData(project.path(name), project.root);

    it('gives the same points from 5.006 and 5.048, summed over parameters', () => {
      for (const [name, toggle] of [
        ['verilator-5.006.dat', 'clk_i'],
        ['verilator-5.048.dat', 'clk_i:0->1'],
      ]) {
        const [file] = read(name);
        const at = (line) =>
          decodePoints(file)
            .filter((point) => point.line === line)
            .map((point) => `${point.kind} ${point.module} ${point.name} ${point.count}`);
        assert.equal(file.path, 'rtl/counter.sv');
        assert.deepEqual(file.scopes, ['counter counter', 'counter.u_*s digit', 'counter.u_sixes digit']);
        assert.deepEqual(at(10), ['line digit elsif 6']);
        assert.deepEqual(at(12), ['branch digit if 6', 'branch digit else 46']);
        assert.deepEqual(at(20), ['user digit wraps 6']);
        assert.ok(at(24)[0].startsWith(`toggle counter ${toggle} `));
      }
    });

    it("gives verilator_coverage's line counts", () => {
      project.settings('waivers', '');
      project.edit('verilator-5.006.dat', (text) => text.replace(/^.*v_(toggle|user).*\n/gm, ''));
      project.write(
        'second.dat',
        readFileSync(project.path('verilator-5.006.dat'), 'utf8').replace(
          / (\d+)$/gm,
          (_, count) => ` ${(count * 7) % 5}`,
        ),
      );
      project.addRun([]).addRun([], { data: 'second.dat' });
      execFileSync(
        'verilator_coverage',
        ['--write-info', 'theirs.info', 'verilator-5.006.dat', 'second.dat'],
        { cwd: project.root },
      );
      const lines = (text) => text.match(/^(SF|DA):.*/gm);
      const theirs = lines(readFileSync(project.path('theirs.info'), 'utf8'));
      assert.ok(theirs.length > 10);
      assert.deepEqual(lines(lcov(project.analyse())), theirs);
    });

    it('makes paths relative to the root and undoes their quoting', () => {
      project.edit('verilator-5.006.dat', (text) =>
        text.replaceAll('rtl/counter.sv', `${project.root}/z%FFFFFFC3%FFFFFFA4hler%25.sv`),
      );
      assert.equal(read('verilator-5.006.dat')[0].path, 'zähler%.sv');
    });

    it('is refused when damaged, with the place', () => {
      const good = readFileSync(project.path('verilator-5.006.dat'), 'utf8');
      for (const [text, message] of [
        ['', /bad.dat is not Verilator coverage data/],
        [good.slice(0, -2), /bad.dat is cut short/],
        [good.replace("C '", "D '"), /bad.dat:2: it is not a coverage record/],
        [good.replace('33-34', '33-99999999999'), /is not a list of lines/],
      ]) {
        project.write('bad.dat', text);
        assert.throws(() => read('bad.dat'), message);
      }
    });
  });

  describe('a coverage file', () => {
    it('of format 1 reads as what was written', () => {
      const written = runCoverage({
        functional: sampled(allSteps),
        dataPath: `${fixtures}/verilator-5.006.dat`,
        root: fixtures,
      });
      assert.deepEqual(readCoverage(`${fixtures}/run-format-1.json.gz`), written);
    });

    it('that is corrupt, newer or missing is named, and the others still count', () => {
      project.addRun(allSteps);
      const alone = project.bench().figures;
      const good = readFileSync(project.runs[0].file);
      const changed = (change) => {
        const data = JSON.parse(gunzipSync(good).toString());
        change(data);
        return gzipSync(JSON.stringify(data));
      };
      for (const [bytes, message] of [
        [good.subarray(0, 200), /it is corrupt/],
        [Buffer.from(good).fill(7, 300, 304), /it is corrupt/],
        [gzipSync('null'), /not a coverage file/],
        [changed((data) => (data.format = 2)), /format 2, from a newer tsuvm/],
        [changed((data) => (data.code[0].counts[0] = -1)), /code.0.counts/],
        [changed((data) => data.code[0].counts.pop()), /rtl\/counter.sv do not fit/],
        [changed((data) => data.groups[0].instances[0].counts.pop()), /covergroup steps do not fit/],
        [changed((data) => (data.groups[0].shape.crosses[0].points = [0, 9])), /covergroup steps do not fit/],
        [undefined, /does not exist/],
      ]) {
        const file = project.path(bytes ? 'bad.json.gz' : 'absent/bad.json.gz');
        if (bytes) project.write('bad.json.gz', bytes);
        const { passed, problems, benches } = project.analyse({
          runs: [{ ...project.runs[0], seed: 9, file }, ...project.runs],
        });
        assert.equal(problems.length, 1);
        assert.match(problems[0], /^counter\/count seed 9: cannot read .*bad.json.gz: /);
        assert.match(problems[0], message);
        assert.deepEqual([passed, benches[0].figures], [false, alone]);
      }
    });
  });

  describe('merging', () => {
    it('depends on neither order nor grouping', () => {
      const [file] = readVerilatorData(`${fixtures}/verilator-5.006.dat`, fixtures);
      const sample = fc.tuple(fc.nat(2), fc.boolean(), fc.constantFrom('a', 'b'));
      // A build variant has only some of the points.
      const points = fc.uniqueArray(fc.tuple(fc.constantFrom(...pointKeys(file).slice(0, 4)), fc.nat()), {
        selector: ([key]) => key,
      });
      const run = fc
        .tuple(fc.array(sample), points, fc.subarray(file.scopes))
        .map(([samples, counts, scopes]) => ({
          ...sampled(samples),
          code: [{ ...file, scopes, ...packPoints(counts) }],
        }));
      const total = (coverage) => coverage.code[0].counts.reduce((a, b) => a + b, 0);
      const property = fc.property(run, run, run, (a, b, c) => {
        const whole = merge([a, b, c]);
        assert.deepEqual(merge([merge([a, b]), c]), whole);
        assert.deepEqual(merge([c, merge([b, a])]), whole);
        assert.equal(total(whole), total(a) + total(b) + total(c));
      });
      fc.assert(property, { seed: 1, numRuns: 40 });
    });

    it('refuses a changed covergroup or source file, and adds nothing of that run', () => {
      project.addRun([[0, 0]]);
      const alone = project.bench().groups;
      project.addRun(allSteps, { group: stepsGroup({ atLeast: 2 }) });
      project.edit('rtl/counter.sv', (text) => `${text}\n`);
      project.addRun(allSteps);
      const { problems, benches } = project.analyse();
      assert.match(problems[0], /seed 2: cannot merge .*covergroup steps is defined differently/);
      assert.match(problems[1], /seed 3: cannot merge .*rtl\/counter.sv has another text/);
      assert.deepEqual(benches[0].groups, alone);
    });
  });

  describe('ranking', () => {
    it('keeps all coverage with runs of which none can go', () => {
      const needs = Array.from({ length: 40 }, (_, slot) => (slot % 8 === 0 ? 3 : 1));
      const counts = fc.array(fc.constantFrom(0, 0, 0, 1, 2), { minLength: 40, maxLength: 40 });
      const property = fc.property(fc.array(counts, { maxLength: 20, size: 'max' }), (runs) => {
        const covered = (chosen) =>
          [...needs.keys()].filter(
            (slot) => slot !== 5 && chosen.reduce((sum, run) => sum + runs[run][slot], 0) >= needs[slot],
          );
        const candidates = runs.map((hits, run) => {
          const bits = new Uint32Array(2);
          hits.forEach((count, slot) => (bits[slot >> 5] |= count && needs[slot] === 1 ? 1 << slot : 0));
          return {
            run,
            cost: 1,
            bits,
            counted: [...hits.entries()].filter(([slot, count]) => count && needs[slot] > 1),
          };
        });
        const wanted = covered([...runs.keys()]);
        const ranking = rankRuns(candidates, wanted, needs);
        const chosen = ranking.map(({ run }) => run);
        assert.deepEqual(covered(chosen), wanted);
        assert.equal(
          ranking.reduce((sum, { gain }) => sum + gain, 0),
          wanted.length,
        );
        for (const run of chosen)
          assert.notDeepEqual(covered(chosen.filter((other) => other !== run)), wanted);
      });
      fc.assert(property, { seed: 1 });
    });

    it('keeps a run of each test that the plan names', () => {
      project
        .addRun(allSteps, { test: 'counter/unplanned' })
        .addRun([[0, 0]])
        .addRun([[0, 0]], { cycles: 9 });
      assert.deepEqual(
        project.bench().ranking.map(({ run, gain }) => [run, gain > 0]),
        [
          [0, true],
          [2, false],
        ],
      );
    });

    it('prefers the shorter of two equal runs', () => {
      project
        .addRun([[0, 0]])
        .addRun(allSteps, { cycles: 90 })
        .addRun(allSteps, { cycles: 60 });
      assert.deepEqual(
        project.bench().ranking.map(({ run }) => run),
        [2],
      );
    });
  });
});
