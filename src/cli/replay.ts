import { join, relative } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../cosim/errors';
import { VERILATOR } from '../cosim/simulators';
import { type Duration, toPicoseconds } from '../cosim/time';
import { execute } from '../regress/execute';
import { findRecorded, type Recorded } from '../regress/recorded';
import { benchSources, changedFiles } from '../regress/sources';
import type { RunResult } from '../report/results';
import { printable, runLine } from '../report/run-text';
import { openProject, verbosity } from './options';
import { chosenRun, type RunChoice, withRunChoice } from './run-choice';

const RECENT_SHOWN = 8;

interface ReplayFlags extends RunChoice {
  from?: string;
  window?: number;
  verbosity?: string;
  endpoint?: string;
}

/** Says whether the run repeated itself, and returns false if it should have and did not. */
function compareWithRecord(result: RunResult, recorded: Recorded | undefined, changed: string[]): boolean {
  if (!recorded?.run.digest) {
    console.log(`digest ${result.digest}; no regression has recorded one for this run`);
    return true;
  }
  const matches = recorded.run.digest === result.digest;
  console.log(
    `digest ${result.digest} ${matches ? 'matches the recorded one' : `DIFFERS from the recorded ${recorded.run.digest}`}`,
  );
  const [before, now] = [recorded.run, result].map(({ simulator }) => simulator ?? VERILATOR);
  if (before !== now) console.log(`that was recorded on ${before}, and this is ${now}`);
  else if (changed.length > 0)
    console.log(printable(`the sources differ from those recorded: ${changed.join(', ')}`));
  else if (!matches)
    console.log(
      'the sources are the same: does the bench use Math.random, the time, or another version of the simulator?',
    );
  return matches || changed.length > 0 || before !== now;
}

function wavesStart(window: number | undefined, recorded: Recorded | undefined): number {
  if (window === undefined) return 0;
  if (!recorded?.run.digest) throw new InputError('--window needs a recorded run, to know when it ends');
  return Math.max(0, (recorded.run.failure?.time ?? recorded.run.time) - window);
}

async function replay(flags: ReplayFlags): Promise<void> {
  const project = openProject(flags);
  const { bench, test, seed } = chosenRun(project, flags);
  const recorded = findRecorded(project.root, { test: test.name, seed }, flags.from);
  project.simulator ??= recorded?.run.simulator;
  const wavesFrom = wavesStart(flags.window, recorded);
  const build = await project.build(bench, test.variant);
  const directory = join(project.root, 'build', 'replay', test.name, `${seed}`);
  const onLog = (line: string): void => console.log(printable(line));
  const { result } = await execute(bench, test, build, {
    ...flags,
    seed,
    directory,
    debug: true,
    wavesFrom,
    onLog,
  });

  if (result.recent?.length)
    console.log(printable(['last transactions:', ...result.recent.slice(-RECENT_SHOWN)].join('\n')));
  console.log(`\n${runLine(result)}`);
  const savedFailure = test.saved?.failure;
  if (savedFailure !== undefined && savedFailure !== result.failure?.signature)
    console.log(printable(`when it was saved, this stimulus failed with: ${savedFailure}`));
  const changed = recorded
    ? changedFiles(recorded.sources[bench.name], await benchSources(project, bench))
    : [];
  const repeated = compareWithRecord(result, recorded, changed);
  console.log(`waves.fst, transactions.log and run.log are in ${relative(project.root, directory)}`);
  process.exitCode = result.status === 'passed' && repeated ? 0 : 1;
}

export function addReplayCommand(program: Command): void {
  withRunChoice(program.command('replay'))
    .description('run one test and seed, or saved stimulus, again with waves and a transaction log')
    .option('--from <path>', 'the regression to compare with, such as a CI artefact')
    .option('--window <time>', 'keep waves for this long before the failure, such as 2us', (text) =>
      toPicoseconds(text as Duration),
    )
    .option('--verbosity <level>', 'warn, info, debug or trace; PATH=LEVEL for some components', verbosity)
    .option('--endpoint <address>', 'reach the simulator by this ZeroMQ address, such as tcp://127.0.0.1:*')
    .action(replay);
}
