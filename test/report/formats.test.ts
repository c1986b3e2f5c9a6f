import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { XMLParser } from 'fast-xml-parser';
import { gatherReport } from '../../src/report/html/gather';
import { junit } from '../../src/report/junit';
import { markdownSummary } from '../../src/report/markdown';
import { allSteps, CounterProject } from '../coverage/counter';
import { writeFiles } from '../support/system';

const JENKINS_SCHEMA = require.resolve('mocha-junit-reporter/test/resources/jenkins-junit.xsd');
const HOSTILE = '<b>&amp; `x` ``` @all | ]]> \u001b\ud800\n# title';

const passed = {
  test: 'counter/count',
  seed: 1,
  status: 'passed',
  cycles: 30,
  digest: '0',
  time: 5000,
  seconds: 1234.5678,
};
const failed = (seed, message, status = 'failed') => ({
  ...passed,
  seed,
  status,
  failure: { message, signature: message, time: 5000 },
});

describe('JUnit', () => {
  const validate = (input) =>
    spawnSync('xmllint', ['--noout', '--schema', JENKINS_SCHEMA, '-'], { input, encoding: 'utf8' });
  const xml = junit([passed, failed(2, HOSTILE), { ...failed(3, 'crashed', 'error'), test: 'other/test' }]);

  it("is valid by Jenkins' schema, whatever the messages hold", () => {
    assert.equal(validate(xml).stderr, '- validates\n');
    assert.match(validate(xml.replace('<testcase ', '<testcase seed="1" ')).stderr, /fails to validate/);
  });

  it('has a suite for each bench, and the replay command with each failure', () => {
    const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(xml);
    assert.deepEqual(
      testsuites.testsuite.map(
        ({ name, tests, failures, errors }) => `${name} ${tests} ${failures} ${errors}`,
      ),
      ['counter 2 1 0', 'other 1 0 1'],
    );
    assert.match(
      testsuites.testsuite[0].testcase[1].failure['#text'],
      /^at 5ns: <b>&amp; [^]*\nreplay: .*counter\/count.*2$/,
    );
  });
});

describe('the Markdown summary', () => {
  let project;
  beforeEach(() => (project = new CounterProject()));
  afterEach(() => project.remove());

  function summary(runs, options) {
    const results = {
      suite: 'full',
      seed: 7,
      passed: runs.every(({ failure }) => !failure),
      problems: [],
      runs,
    };
    const [root, coverage] = [project.root, project.analyse(options)];
    return markdownSummary(
      gatherReport({ root, results, coverage, date: new Date(0), runDirectory: () => root }),
    );
  }

  it('says Passed only when every run passed and every goal is met', () => {
    project.addRun(allSteps);
    assert.match(
      summary([passed]),
      /^## ✅ Passed\n\n1 run passed, 5 of 5 coverage goals met. Suite `full`, base seed 7/,
    );
    assert.match(summary([passed, failed(2, 'wrong')]), /^## ❌ Failed\n\n1 of 2 runs did not pass/);
  });

  it('lists missed goals, and what was lost since the baseline', () => {
    const baseline = project.addRun(allSteps).analyse();
    project.runs = [];
    project.addRun(allSteps.slice(0, 2));
    const text = summary([passed], { baseline });
    assert.match(text, /^## ⚠️ Coverage goals missed/);
    assert.match(text, /^\| `counter` \| [\d.]+% \(-[\d.]+\) ❌ \|/m);
    assert.match(text, /### Goals missed\n\n- `counter functional`: [\d.]+%, goal 100%/);
    assert.match(text, /### Lost since the baseline\n\n- `counter functional steps.wrap.true`/);
  });

  it('keeps messages inside code, and gives the replay command with its simulator', () => {
    project.addRun(allSteps);
    const lines = summary([{ ...failed(2, HOSTILE), simulator: 'icarus' }]).split('\n');
    const quoted = lines.filter((line) => /@all|# title|replay/.test(line));
    assert.deepEqual(quoted.map((line) => line.slice(0, 6)).slice(0, 2), ['    at', '    # ']);
    assert.match(quoted[2], /^ {4}(make|npx tsuvm) replay .*icarus$/);
  });

  it("fits a pull request's comment however much fails", () => {
    project.addRun(allSteps);
    const text = summary(
      Array.from({ length: 500 }, (_, seed) => failed(seed, `${seed}${'x'.repeat(999)}\n`.repeat(50))),
    );
    assert.match(text, /And 490 more in the report/);
    assert.ok(text.length < 65_536);
  });

  it('names a timing or compliance file that it cannot read, and shows the rest', () => {
    writeFiles(project.addRun(allSteps).root, {
      'timing.json': '{"format": 2}',
      'build/compliance/results.json': '{',
    });
    assert.match(
      summary([failed(2, 'wrong')]),
      /results.json is not valid JSON[^]*timing.json has format 2[^]*at 5ns: wrong/,
    );
  });
});
