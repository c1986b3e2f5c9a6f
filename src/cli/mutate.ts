import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../cosim/errors';
import type { LinkName } from '../cosim/link';
import { checkBugs } from '../mutate/bugs';
import type { RunSettings } from '../mutate/campaign';
import { mutate } from '../mutate/mutate';
import { readBugs } from '../mutate/patches';
import { MAX_RUNS } from '../regress/plan';
import { REPORT_FILE } from '../regress/write-report';
import { fateText, scoreOf } from '../report/mutation-score';
import { mutationText } from '../report/mutation-text';
import { baseSeed, integer, linkOption, list, openProject } from './options';
import { INTERRUPTED, LAUNCHERS, LONGEST_TIME_LIMIT } from './regress';

const MAX_MUTANTS = 10_000;

interface CommonFlags {
  bench?: string[];
  suite: string;
  seed: number;
  seeds?: number;
  jobs: number;
  link: LinkName;
  launcher: keyof typeof LAUNCHERS;
  timeLimit: number;
}

interface MutateFlags extends CommonFlags {
  test?: string[];
  file?: string[];
  mutants: number;
  tries: number;
  minRaw: number;
  minWaived: number;
}

function percent(text: string): number {
  if (/^\d+(\.\d+)?%?$/.test(text) && parseFloat(text) <= 100) return parseFloat(text);
  throw new InvalidArgumentError('Expected a percentage from 0 to 100.');
}

function withCommonFlags(command: Command): Command {
  return command
    .option('--bench <names>', 'the benches', list)
    .option('--suite <name>', 'the tests to run', 'full')
    .option('--seed <n>', "picks the sample and the runs' seeds; or random", baseSeed, 1)
    .option('--seeds <n>', "runs of each test, instead of the suite's number", integer(1, MAX_RUNS))
    .option('-j, --jobs <n>', 'runs at once', integer(1, 4096), availableParallelism())
    .option('--time-limit <seconds>', 'wall-clock limit of one run', integer(1, LONGEST_TIME_LIMIT), 600)
    .addOption(linkOption().default('inproc'))
    .addOption(
      new Option('--launcher <name>', 'where the runs are done')
        .choices(Object.keys(LAUNCHERS))
        .default('local'),
    );
}

/** `work` says whether all was well. */
async function interruptibly(
  flags: CommonFlags,
  work: (settings: RunSettings) => Promise<boolean>,
): Promise<void> {
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => interruption.abort());
  const { jobs, timeLimit } = flags;
  try {
    process.exitCode = (await work({
      jobs,
      timeLimit,
      launcher: LAUNCHERS[flags.launcher],
      signal: interruption.signal,
    }))
      ? 0
      : 1;
  } catch (error) {
    if (!interruption.signal.aborted) throw error;
    console.log(`interrupted; the same command, with seed ${flags.seed}, goes on from here`);
    process.exitCode = INTERRUPTED;
  }
}

async function mutateBenches(flags: MutateFlags, settings: RunSettings): Promise<boolean> {
  const project = openProject(flags);
  const names = flags.bench ?? project.benchNames;
  if (flags.bench === undefined && names.length > 1)
    throw new InputError(`name the bench to mutate with --bench; there are ${names.join(', ')}`);
  let passed = true;
  for (const bench of names.map((name) => project.bench(name))) {
    const { results, directory } = await mutate(project, bench, {
      ...flags,
      ...settings,
      tests: flags.test,
      files: flags.file,
    });
    console.log(
      `\n${mutationText(results)}\nreport: ${relative(project.root, join(directory, REPORT_FILE))}`,
    );
    const { raw, afterWaivers } = scoreOf(results.mutants);
    if (raw < flags.minRaw) console.log(`the raw score is below ${flags.minRaw}%`);
    if (afterWaivers < flags.minWaived) console.log(`the score after waivers is below ${flags.minWaived}%`);
    passed &&= results.problems.length === 0 && raw >= flags.minRaw && afterWaivers >= flags.minWaived;
  }
  return passed;
}

async function checkBenchesBugs(flags: CommonFlags, settings: RunSettings): Promise<boolean> {
  const project = openProject(flags);
  let [caught, total] = [0, 0];
  for (const bench of (flags.bench ?? project.benchNames).map((name) => project.bench(name))) {
    const bugs = readBugs(bench);
    if (bugs.length === 0) continue;
    project.say(`${bench.name}: ${bugs.length} bugs`);
    const { mutants, problems } = await checkBugs(project, bench, bugs, { ...flags, ...settings });
    mutants.forEach((mutant, index) =>
      console.log(`${mutant.killedBy ? 'caught' : 'MISSED'} ${bugs[index].name}: ${fateText(mutant)}`),
    );
    for (const problem of problems) console.log(`problem: ${problem}`);
    caught += mutants.filter(({ killedBy }) => killedBy).length;
    total += bugs.length;
  }
  console.log(
    total === 0
      ? 'there are no bugs to check: they are the patches in tb/<bench>/bugs'
      : `${caught} of ${total} bugs caught`,
  );
  return caught === total;
}

export function addMutateCommands(program: Command): void {
  withCommonFlags(program.command('mutate'))
    .description('measure how many small faults in the design the tests notice')
    .option('--mutants <n>', 'the size of the sample', integer(1, MAX_MUTANTS), 300)
    .option('--tries <n>', 'the most runs that one mutant gets, beside short ones', integer(1, MAX_RUNS), 20)
    .option('--test <patterns>', 'only these tests, with * for any text', list)
    .option('--file <patterns>', 'mutate only these files or folders, with * for any text', list)
    .option('--min-raw <percent>', 'fail below this score', percent, 0)
    .option('--min-waived <percent>', 'fail below this score after waivers', percent, 0)
    .action((flags: MutateFlags) => interruptibly(flags, (settings) => mutateBenches(flags, settings)));

  withCommonFlags(program.command('bugs'))
    .description('check that the tests catch each patch in tb/<bench>/bugs')
    .action((flags: CommonFlags) => interruptibly(flags, (settings) => checkBenchesBugs(flags, settings)));
}
