import { type Command, Option } from 'commander';
import { InputError } from '../cosim/errors';
import { readStimulusFile } from '../random/shrink/stimulus-file';
import type { Bench, BenchTest } from '../regress/bench';
import { testPlaying } from '../regress/corpus';
import type { Project } from '../regress/project';
import { seed, simulatorOption } from './options';

/** Names one run: a test and a seed, or a stimulus file. */
export interface RunChoice {
  test?: string;
  seed?: number;
  stimulus?: string;
  simulator?: string;
}

export function withRunChoice(command: Command): Command {
  return command
    .option('--test <bench/test>', 'the test')
    .option('--seed <n>', "the run's own seed, as the regression printed it", seed)
    .addOption(new Option('--stimulus <file>', 'a file that shrink saved').conflicts('test'))
    .addOption(simulatorOption());
}

export function chosenRun(
  project: Project,
  choice: RunChoice,
): { bench: Bench; test: BenchTest; seed: number } {
  if (choice.stimulus !== undefined) {
    const saved = readStimulusFile(choice.stimulus);
    const bench = project.bench(saved.bench);
    const test = testPlaying(bench, choice.stimulus, saved, `${saved.test}.stimulus`);
    return { bench, test, seed: choice.seed ?? saved.seed };
  }
  if (choice.test === undefined)
    throw new InputError('name a run with --test and --seed, or with --stimulus');
  const test = project.test(choice.test);
  const runSeed = choice.seed ?? test.saved?.seed;
  if (runSeed === undefined) throw new InputError(`--seed is missing: which run of ${test.name}?`);
  return { bench: project.benchOf(choice.test), test, seed: runSeed };
}
