import { formatTime } from '../cosim/time';
import { type FailureGroup, failureGroups, NOT_RUN, replayCommand } from './failure-groups';
import type { RunResult } from './results';

const RUNS_LISTED = 10;
const MANY_ROUND_TRIPS = 5000;
/** In cycles. A round trip takes longer than this many of most designs. */
const SHORT_STRETCH = 10;
const LABELS = { passed: 'PASS ', failed: 'FAIL ', error: 'ERROR' };

/** Messages hold text from the design and the tests, which must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

function indent(text: string): string {
  return text.replace(/^/gm, '    ');
}

export function runLine({ status, test, seed, cycles, seconds }: RunResult): string {
  return `${LABELS[status]} ${test} seed ${seed} (${cycles.toLocaleString('en')} cycles, ${seconds.toFixed(1)} s)`;
}

/** What went wrong and when. */
export function failureText({ failure, digest }: RunResult): string {
  if (failure === undefined) return '';
  const when = digest === '' ? '' : `at ${formatTime(failure.time)}: `;
  const { message, stack, waiting = [] } = failure;
  return printable(
    [when + message, ...(stack ? [stack] : []), ...waiting.map((wait) => `  ${wait}`)].join('\n'),
  );
}

function groupText({ signature, runs }: FailureGroup): string {
  if (signature === NOT_RUN) return `${runs.length} of the runs did not run`;
  const [shortest, ...others] = runs;
  const lines = [failureText(shortest), `replay: ${replayCommand(shortest)}`];
  if (shortest.status === 'failed')
    lines.push(`shrink: ${replayCommand(shortest).replace('replay', 'shrink')}`);
  if (others.length > 0) lines.push(`${others.length} more with the same signature:`);
  lines.push(...others.slice(0, RUNS_LISTED).map((run) => `  ${replayCommand(run)}`));
  if (others.length > RUNS_LISTED) lines.push('  and the rest in results.json');
  return `${runLine(shortest)}\n${indent(lines.join('\n'))}`;
}

/** Each kind of failure once, with its shortest run. */
export function failuresText(runs: readonly RunResult[]): string {
  return failureGroups(runs)
    .map((group) => `${groupText(group)}\n\n`)
    .join('');
}

/** Names the benches that spend most of their time on round trips. */
export function linkAdvice(runs: readonly RunResult[]): string {
  const slowed = runs.filter(
    ({ roundTrips = 0, cycles }) => roundTrips >= MANY_ROUND_TRIPS && cycles < roundTrips * SHORT_STRETCH,
  );
  return [...new Set(slowed.map(({ test }) => test.split('/')[0]))]
    .map(
      (bench) =>
        `note: ${bench} waits for the simulator every few cycles; link: 'inproc' in its bench.ts is much faster for that\n`,
    )
    .join('');
}

export function totalsLine(runs: readonly RunResult[]): string {
  const passed = runs.filter(({ status }) => status === 'passed').length;
  return `${passed} passed, ${runs.length - passed} failed`;
}
