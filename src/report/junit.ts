import { create } from 'xmlbuilder2';
import { replayCommand } from './failure-groups';
import type { RunResult } from './results';
import { failureText } from './run-text';
import { xmlText } from './xml-text';

function totals(runs: readonly RunResult[]): Record<string, string | number> {
  return {
    tests: runs.length,
    failures: runs.filter(({ status }) => status === 'failed').length,
    errors: runs.filter(({ status }) => status === 'error').length,
    time: runs.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
}

/** A test suite for each bench, a test case for each run. */
export function junit(runs: readonly RunResult[]): string {
  const root = create({ version: '1.0', encoding: 'UTF-8' }).ele('testsuites', {
    name: 'tsuvm',
    ...totals(runs),
  });
  for (const bench of new Set(runs.map(({ test }) => test.split('/')[0]))) {
    const own = runs.filter(({ test }) => test.startsWith(`${bench}/`));
    const suite = root.ele('testsuite', { name: bench, ...totals(own) });
    for (const run of own) {
      const name = `${run.test.split('/')[1]} seed ${run.seed}`;
      const testCase = suite.ele('testcase', { classname: bench, name, time: run.seconds.toFixed(3) });
      if (run.status === 'passed') continue;
      const { message = '', signature = '' } = run.failure ?? {};
      testCase
        .ele(run.status === 'failed' ? 'failure' : 'error', {
          message: xmlText(message.split('\n')[0]),
          type: xmlText(signature),
        })
        .txt(xmlText(`${failureText(run)}\nreplay: ${replayCommand(run)}`));
    }
  }
  return `${root.end({ prettyPrint: true })}\n`;
}
