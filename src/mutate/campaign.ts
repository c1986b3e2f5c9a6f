// Runs the tests on an instrumented design: first with no mutant, then on each mutant until one run kills it.
import { readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Build } from '../cosim/build/build';
import { SimulatorError } from '../cosim/errors';
import type { Bench } from '../regress/bench';
import type { Launcher } from '../regress/launcher';
import { type Job, jobKey } from '../regress/plan';
import type { Project } from '../regress/project';
import { RUN_FILES } from '../regress/store';
import { type Assignment, WALL_CLOCK_LIMIT } from '../regress/worker-process';
import type { RunResult } from '../report/results';
import { printable } from '../report/run-text';
import { DEFAULT_MAX_CYCLES } from '../uvm/run';
import { differencesIn, selecting } from './instrument';
import type { Entry, Journal } from './journal';
import type { Mutant } from './mutant';
import { type BaselineRun, roundsOf } from './order';

const [NONE, ORIGINAL] = ['none', 'original'];
const COMPARED_PER_VARIANT = 2;
const MESSAGE_LENGTH = 300;

/** A mutant that takes this much longer than the original has hung. */
const cycleLimit = (baselineCycles: number): number => 3 * baselineCycles + 10_000;

export interface RunSettings {
  launcher: Launcher;
  jobs: number;
  timeLimit: number;
  signal: AbortSignal;
}

export interface CampaignPlan {
  project: Project;
  bench: Bench;
  mutants: readonly Mutant[];
  /** By variant, with those mutants in them. */
  builds: ReadonlyMap<string, Build>;
  journal: Journal;
  directory: string;
}

/** How many runs a mutant gets beside the short ones, and of which tests. */
export interface Effort {
  tries: number;
  tests?: ReadonlySet<string>;
}

export interface Fate {
  reaching: number;
  tried: number;
  kill?: Entry;
}

interface Trial {
  subject: string;
  job: Job;
  build: Build;
  overrides?: Assignment['overrides'];
}

function outcomeOf({ status, failure, digest }: RunResult): Entry['outcome'] | undefined {
  if (failure === undefined) return 'passed';
  if (/^(timeout|deadlock):/.test(failure.message) || failure.message.startsWith(WALL_CLOCK_LIMIT))
    return 'timeout';
  // A run that was lost, whose process died or whose disk is full says nothing of its mutant.
  const isMachines = status === 'error' && /^(the simulator|cannot write) |\bENOSPC\b/.test(failure.message);
  return digest === '' || isMachines ? undefined : 'killed';
}

export class Campaign {
  /** Runs of mutants that gave no verdict. They are done again on resuming. */
  readonly lost: string[] = [];

  constructor(
    private readonly plan: CampaignPlan,
    private readonly settings: RunSettings,
  ) {}

  /** Runs each job with no mutant selected, which tells the mutants that it reaches. */
  async baseline(jobs: readonly Job[]): Promise<BaselineRun[]> {
    const { journal, builds } = this.plan;
    const trials = jobs.map((job) => ({ subject: NONE, job, build: builds.get(this.variantOf(job))! }));
    await this.run('with no mutant', trials);
    return jobs.map((job) => ({
      differences: [],
      ...journal.find(NONE, job)!,
      variant: this.variantOf(job),
    }));
  }

  /** Compares digests with the original design's: those that are `recorded`, and the shortest runs'. Returns how many. */
  async compareWithOriginal(
    baseline: readonly BaselineRun[],
    recorded: ReadonlyMap<string, string>,
  ): Promise<number> {
    const { project, bench, builds, journal } = this.plan;
    const byLength = baseline.filter(({ cycles }) => cycles > 0).toSorted((a, b) => a.cycles - b.cycles);
    const shortest = [...builds.keys()].flatMap((variant) =>
      byLength.filter((run) => run.variant === variant).slice(0, COMPARED_PER_VARIANT),
    );
    const trials = shortest
      .filter((run) => !recorded.has(jobKey(run)))
      .map(async ({ test, seed, variant }) => ({
        subject: ORIGINAL,
        job: { test, seed },
        build: await project.build(bench, variant),
      }));
    await this.run('on the original design', await Promise.all(trials));
    const originalOf = (run: Job): string | undefined =>
      recorded.get(jobKey(run)) ?? journal.find(ORIGINAL, run)?.digest;
    const compared = baseline.filter((run) => originalOf(run) !== undefined);
    const odd = compared.find((run) => originalOf(run) !== run.digest);
    if (odd === undefined) return compared.length;
    throw new SimulatorError(
      `with no mutant selected, ${odd.test} seed ${odd.seed} has the digest ${odd.digest}, but on the original design ${originalOf(odd)}. ` +
        'Does the test repeat itself? Does an expression in the design call a function that has side effects?',
    );
  }

  /** In each round, every mutant that is still alive gets its next runs. */
  async hunt(baseline: readonly BaselineRun[], effort: (mutant: Mutant) => Effort): Promise<Fate[]> {
    const { mutants, journal } = this.plan;
    const efforts = mutants.map(effort);
    const runs = efforts.map(({ tests }) => baseline.filter(({ test }) => tests?.has(test) ?? true));
    const rounds = efforts.map(({ tries }, index) => roundsOf(runs[index], index, tries));
    const fateOf = ({ id }: Mutant, index: number): Fate => {
      const entries = runs[index].flatMap((run) => journal.find(id, run) ?? []);
      const reaching = runs[index].filter(({ differences }) => differences[index] > 0).length;
      return { reaching, tried: entries.length, kill: entries.find(({ outcome }) => outcome !== 'passed') };
    };
    for (let round = 0; ; round++) {
      const trials = mutants.flatMap((mutant, index) =>
        round < rounds[index].length && !fateOf(mutant, index).kill
          ? rounds[index][round].map((run) => this.trialOf(index, run))
          : [],
      );
      if (trials.length === 0) return mutants.map(fateOf);
      await this.run(`of mutants, try ${round + 1}`, trials);
    }
  }

  private trialOf(index: number, { test, seed, variant, cycles }: BaselineRun): Trial {
    const { plusargs = [], maxCycles = DEFAULT_MAX_CYCLES } = this.plan.bench.test(test);
    return {
      subject: this.plan.mutants[index].id,
      job: { test, seed },
      build: this.plan.builds.get(variant)!,
      overrides: {
        plusargs: [...plusargs, selecting(index)],
        maxCycles: Math.min(maxCycles, cycleLimit(cycles)),
      },
    };
  }

  private variantOf({ test }: Job): string {
    return this.plan.bench.test(test).variant;
  }

  private async run(purpose: string, wanted: readonly Trial[]): Promise<void> {
    const { project, journal, directory } = this.plan;
    const trials = new Map(
      wanted
        .filter(({ subject, job }) => !journal.find(subject, job))
        .map(({ subject, ...trial }): [Assignment, string] => [
          {
            ...trial,
            root: project.root,
            directory: join(directory, 'runs', subject, trial.job.test.split('/')[1], `${trial.job.seed}`),
          },
          subject,
        ]),
    );
    this.settings.signal.throwIfAborted();
    if (trials.size === 0) return;
    project.say(`${trials.size} ${trials.size === 1 ? 'run' : 'runs'} ${purpose}`);
    const unsound = new AbortController();
    const signal = AbortSignal.any([this.settings.signal, unsound.signal]);
    const onResult = (result: RunResult, assignment: Assignment): void => {
      const subject = trials.get(assignment)!;
      if (result.failure && [NONE, ORIGINAL].includes(subject))
        unsound.abort(this.failureOf(result, purpose, assignment));
      else this.record(subject, result, assignment.directory);
    };
    await this.settings.launcher({
      ...this.settings,
      assignments: [...trials.keys()],
      directory,
      signal,
      onResult,
    });
    signal.throwIfAborted();
  }

  private failureOf(
    { test, seed, failure }: RunResult,
    purpose: string,
    { root, directory }: Assignment,
  ): Error {
    return new SimulatorError(
      printable(
        `${test} seed ${seed} does not pass ${purpose}, so its failures would prove nothing: ${failure?.message}\nits log is in ${relative(root, directory)}`,
      ),
    );
  }

  private record(subject: string, result: RunResult, directory: string): void {
    const { test, seed, cycles, digest, failure } = result;
    const message = failure && printable(failure.message.split('\n', 1)[0].slice(0, MESSAGE_LENGTH));
    const outcome = outcomeOf(result);
    if (outcome === undefined)
      return void this.lost.push(`mutant ${subject} has no verdict from ${test} seed ${seed}: ${message}`);
    const counts =
      subject === NONE ? differencesIn(readFileSync(join(directory, RUN_FILES.log), 'utf8')) : undefined;
    const differences = counts && this.plan.mutants.map((_, index) => counts.get(index) ?? 0);
    this.plan.journal.add({ subject, test, seed, outcome, cycles, digest, message, differences });
    if (outcome === 'passed') rmSync(directory, { recursive: true, force: true });
  }
}
