import { availableParallelism } from 'node:os';
import { relative } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import { InputError } from '../cosim/errors';
import type { LinkName } from '../cosim/link';
import { conclude } from '../regress/conclude';
import { debugLauncher, isUnderDebugger, waitForDebugger } from '../regress/debug-launcher';
import { launchLocally } from '../regress/launcher';
import {
  checkGoalSuites,
  type Job,
  jobKey,
  jobSchema,
  jobsOf,
  MAX_RUNS,
  selectTests,
  withSampledToggles,
} from '../regress/plan';
import type { Project } from '../regress/project';
import { reopen, runMissing } from '../regress/regression';
import { mergeShards, shardOf } from '../regress/shards';
import { launchOnSlurm } from '../regress/slurm/launcher';
import { projectSources } from '../regress/sources';
import { RegressionStore } from '../regress/store';
import { REPORT_FILE } from '../regress/write-report';
import { coverageSummary } from '../report/coverage-text';
import { NOT_RUN } from '../report/failure-groups';
import { readStored } from '../report/results';
import { failuresText, linkAdvice, totalsLine } from '../report/run-text';
import {
  baseSeed,
  integer,
  linkOption,
  openProject,
  type SelectionFlags,
  selectionOf,
  simulatorOption,
  verbosity,
  withSelection,
} from './options';
import { watchAndRun } from './watch';

export const LAUNCHERS = { local: launchLocally, slurm: launchOnSlurm };
export const INTERRUPTED = 130;
export const LONGEST_TIME_LIMIT = 2_000_000;
const runListSchema = z.object({ runs: z.array(jobSchema).min(1).max(MAX_RUNS) });

interface RunFlags {
  jobs: number;
  link?: LinkName;
  launcher: keyof typeof LAUNCHERS;
  timeLimit: number;
  stopEarly?: boolean;
  inspect?: number;
  verbosity?: string;
}

interface RegressFlags extends RunFlags, SelectionFlags {
  simulator?: string;
  seed: number;
  seeds?: number;
  shard?: [index: number, count: number];
  runs?: string;
  toggle?: boolean;
  watch?: boolean;
}

function shard(text: string): [number, number] {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [0, 0];
  if (index >= 1 && index <= count) return [index, count];
  throw new InvalidArgumentError('Expected i/n with i from 1 to n.');
}

function withRunFlags(command: Command): Command {
  return command
    .option('-j, --jobs <n>', 'runs at once', integer(1, 4096), availableParallelism())
    .option('--time-limit <seconds>', 'wall-clock limit of one run', integer(1, LONGEST_TIME_LIMIT), 600)
    .addOption(linkOption())
    .addOption(
      new Option('--launcher <name>', 'where the runs are done')
        .choices(Object.keys(LAUNCHERS))
        .default('local'),
    )
    .addOption(
      new Option('--inspect [port]', 'wait for a debugger, and pause before each test; no time limit applies')
        .preset('9229')
        .argParser(integer(0, 65535)),
    )
    .option('--stop-early', 'stop at the first run that does not pass')
    .option('--verbosity <level>', 'warn, info, debug or trace; PATH=LEVEL for some components', verbosity);
}

/** Writes the regression's reports, prints its summary and returns the exit status. */
function summarise(project: Project, store: RegressionStore): number {
  const { results, coverage } = conclude(project.root, store);
  store.markLatest();
  store.release();
  process.stdout.write(
    `\n${failuresText(results.runs)}${linkAdvice(results.runs)}${coverageSummary(coverage)}`,
  );
  if (results.runs.some(({ failure }) => failure?.signature === NOT_RUN)) {
    console.log(`${process.env.MAKELEVEL === undefined ? 'npx tsuvm' : 'make'} resume runs the rest`);
  }
  console.log(`report: ${relative(project.root, store.path(REPORT_FILE))}`);
  console.log(`results in ${relative(project.root, store.directory)}`);
  console.log(totalsLine(results.runs));
  return results.passed ? 0 : 1;
}

async function runAndSummarise(project: Project, store: RegressionStore, flags: RunFlags): Promise<void> {
  if (flags.inspect !== undefined) waitForDebugger(flags.inspect);
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => interruption.abort());
  store.markLatest();
  await runMissing(project, store, {
    ...flags,
    launcher: isUnderDebugger() ? debugLauncher(flags.inspect !== undefined) : LAUNCHERS[flags.launcher],
    signal: interruption.signal,
  });
  const status = summarise(project, store);
  process.exitCode = interruption.signal.aborted ? INTERRUPTED : status;
}

function listedJobs(project: Project, path: string): Job[] {
  const { runs } = readStored(path, runListSchema);
  for (const { test } of runs) project.test(test);
  return [...new Map(runs.map((job) => [jobKey(job), job])).values()];
}

async function regress(flags: RegressFlags): Promise<void> {
  const project = openProject(flags);
  if (flags.watch)
    return watchAndRun(
      project.root,
      process.argv.slice(2).filter((arg) => arg !== '--watch'),
    );
  const { suite = 'smoke', seed, simulator } = flags;
  let jobs = flags.runs
    ? listedJobs(project, flags.runs)
    : jobsOf(selectTests(project, selectionOf(flags)), suite, seed, flags.seeds);
  if (flags.toggle !== undefined) jobs = jobs.map((job) => ({ ...job, toggles: flags.toggle }));
  else if (suite === 'full' && !flags.runs) jobs = withSampledToggles(project, jobs);
  const part = flags.shard ? shardOf(jobs, ...flags.shard) : { jobs };
  for (const bench of new Set(jobs.map(({ test }) => project.benchOf(test)))) checkGoalSuites(bench);
  const sources = await projectSources(project, part.jobs);
  console.log(`${part.jobs.length} runs from base seed ${seed}, ${flags.jobs} at a time`);
  await runAndSummarise(
    project,
    RegressionStore.create(project.root, { suite, seed, simulator, sources, ...part }),
    flags,
  );
}

async function rerun(directory: string | undefined, flags: RunFlags): Promise<void> {
  const project = openProject(flags);
  const earlier = RegressionStore.open(project.root, directory);
  const { suite, seed, runs } = earlier.results();
  const { simulator } = earlier.plan();
  project.simulator = simulator;
  const jobs = runs
    .filter(({ status }) => status !== 'passed')
    .map(({ test, seed: own }) => ({ test, seed: own }));
  if (jobs.length === 0)
    return console.log('every run of that regression passed, so there is nothing to run again');
  const gone = jobs.find(({ test }) => !project.benchOf(test).tests.some(({ name }) => name === test));
  if (gone) throw new InputError(`the test ${gone.test} no longer exists`);
  const sources = await projectSources(project, jobs);
  await runAndSummarise(
    project,
    RegressionStore.create(project.root, { suite, seed, simulator, sources, jobs }),
    flags,
  );
}

export function addRegressCommands(program: Command): void {
  withRunFlags(withSelection(program.command('regress')))
    .description('run tests x seeds in parallel')
    .option('--seed <n>', "the base from which the runs' seeds derive, or random", baseSeed, 1)
    .option('--seeds <n>', "runs of each test, instead of the suite's number", integer(1, MAX_RUNS))
    .option('--shard <i/n>', 'run one of n parts, for tsuvm merge', shard)
    .addOption(simulatorOption())
    .option('--toggle', 'gather toggle coverage in every run')
    .option('--no-toggle', 'gather none, even in the full suite')
    .addOption(
      new Option('--runs <file>', 'exactly the runs that a file lists').conflicts([
        'bench',
        'test',
        'tag',
        'seeds',
      ]),
    )
    .addOption(new Option('--watch', 'run again after each change of a source').conflicts('inspect'))
    .action(regress);

  withRunFlags(program.command('rerun'))
    .description("run a regression's failures again")
    .argument('[folder]', 'the regression; the latest by default')
    .action(rerun);

  withRunFlags(program.command('resume'))
    .description('finish a regression that was interrupted')
    .argument('[folder]', 'the regression; the latest by default')
    .action(async (directory: string | undefined, flags: RunFlags) => {
      const project = openProject(flags);
      await runAndSummarise(project, await reopen(project, directory), flags);
    });

  program
    .command('merge')
    .description('join the shards of a regression into one')
    .argument('<folders...>', "every shard's folder")
    .action((directories: string[]) => {
      const project = openProject();
      process.exitCode = summarise(project, mergeShards(project.root, directories));
    });
}
