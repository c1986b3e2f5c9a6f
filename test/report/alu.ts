// One regression of the fixture project, which the tests of the page and of the other outputs share.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { analyseCoverage } from '../../src/coverage/analyse';
import { coverageRuns } from '../../src/regress/conclude';
import { RegressionStore } from '../../src/regress/store';
import { ScratchProject } from '../support/project';
import { writeFiles } from '../support/system';

export const MARKUP = '</script><img src=x onerror="window.injected=true">';

const item = (id, status) => ({ id, title: `Rule ${id}`, status, reason: MARKUP });
const compliance = {
  format: 1,
  seed: 1,
  builds: [{ name: 'device' }],
  items: [item('1.2#1', 'passed'), item('1.2#2', 'failed'), item('CO4', 'not-applicable')],
};

let shared;

/** The full suite, then `tsuvm coverage` against a baseline that has only the `doubles` test. */
export function aluRegression() {
  if (shared) return shared;
  const project = new ScratchProject(join(__dirname, 'fixtures/project'));
  const regression = project.tsuvm('regress', '--suite', 'full', '-j', '1');
  assert.match(regression.output, /report: build\/regress\/\S+\/report\/index.html\n[^]*3 passed, 3 failed/);
  const store = RegressionStore.open(project.root);
  const runs = coverageRuns(store, store.results().runs).filter(({ test }) => test === 'alu/doubles');
  writeFiles(project.root, {
    'baseline.json': JSON.stringify(analyseCoverage({ root: project.root, runs })),
    'build/compliance/results.json': JSON.stringify(compliance),
    'build/nyc/lcov.info': 'TN:\nSF:tb/alu/bench.ts\nLF:8\nLH:6\nend_of_record\n',
  });
  const coverage = project.tsuvm('coverage', '--baseline', 'baseline.json');
  assert.match(coverage.output, /goals missed: alu functional/);
  return (shared = { project, store, runs: store.results().runs });
}
