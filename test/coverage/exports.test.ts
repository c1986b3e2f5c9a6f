import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { cobertura } from '../../src/report/cobertura';
import { lcov } from '../../src/report/lcov';
import { ucis } from '../../src/report/ucis';
import { CounterProject } from './counter';

const date = new Date(0);

function pythonWithPyucis() {
  const script = path.resolve(__dirname, '../../scripts/python-env');
  const args = ['pyucis', path.join(__dirname, 'requirements.txt'), '--no-deps'];
  return path.join(execFileSync(script, args, { encoding: 'utf8' }).trim(), 'bin/python');
}

describe('coverage for other tools', () => {
  let project;
  beforeEach(() => {
    project = new CounterProject();
    project.edit('verilator-5.006.dat', (text) => text.replace(/(v_branch\/counter.*else.*) 2$/m, '$1 0'));
    project.addRun([
      [1, 0],
      [1, 1],
    ]);
  });
  afterEach(() => project.remove());

  it('is lcov of which genhtml gives the same figures', () => {
    const analysis = project.analyse();
    project.write('lcov.info', lcov(analysis));
    const { status, stdout, stderr } = spawnSync(
      'genhtml',
      ['--branch-coverage', '-o', 'html', 'lcov.info'],
      { cwd: project.root, encoding: 'utf8' },
    );
    assert.equal(status, 0, stderr);
    const { line, branch } = analysis.benches[0].figures;
    assert.deepEqual(stdout.match(/\d+ of \d+ (lines|branches)/g), ['10 of 11 lines', '5 of 6 branches']);
    assert.deepEqual([line.covered, line.total, branch.covered, branch.total], [10, 11, 5, 6]);
  });

  it('adds up a file that two benches share', () => {
    project.addRun([], { test: 'other/count' });
    const text = lcov(project.analyse());
    assert.equal(text.match(/^SF:/gm).length, 1);
    assert.match(text, /^BRDA:12,0,1,92$/m);
  });

  it('is Cobertura with the same figures, in which names stay text', () => {
    const analysis = project.analyse();
    analysis.benches[0].files[0].path = 'rtl/<a href="x">&amp;\0.sv';
    const { coverage } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(
      cobertura(analysis, date),
    );
    const file = coverage.packages.package.classes.class;
    assert.deepEqual(
      ['lines-covered', 'lines-valid', 'branch-rate'].map((key) => coverage[key]),
      ['10', '11', '0.8333'],
    );
    assert.equal(file.filename, 'rtl/<a href="x">&amp;\ufffd.sv');
    assert.deepEqual(
      file.lines.line.find(({ number }) => number === '49'),
      { number: '49', hits: '0', branch: 'true', 'condition-coverage': '50% (1/2)' },
    );
  });

  it('is UCIS XML that pyucis validates and reads to the same figures', () => {
    const analysis = project.analyse();
    const [{ groups, files }] = analysis.benches;
    project.write('ucis.xml', ucis(analysis, date, '1.0.0'));
    const output = execFileSync(
      pythonWithPyucis(),
      [path.join(__dirname, 'read_ucis.py'), project.path('ucis.xml')],
      { encoding: 'utf8' },
    );
    const { items, ...counts } = JSON.parse(output.trim().split('\n').at(-1));
    const hits = (kind) =>
      files[0].points.reduce((sum, point) => sum + (point.kind === kind ? point.count : 0), 0);
    assert.deepEqual(counts, {
      line: hits('line'),
      branch: hits('branch'),
      toggle: hits('toggle'),
      passes: 2,
      covers: 6,
    });
    for (const { name, figure } of groups[0].items)
      assert.ok(Math.abs(items[`steps.${name}`] - figure.percent) < 0.01, JSON.stringify(items));
  });
});
