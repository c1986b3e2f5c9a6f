// The folder of one bench's mutants or bugs, and the steps that both take in it.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Build } from '../cosim/build/build';
import { hashOf } from '../cosim/build/cache';
import { InputError } from '../cosim/errors';
import type { Bench, BenchTest } from '../regress/bench';
import { claim, release } from '../regress/owner';
import { type Job, jobKey, selectTests } from '../regress/plan';
import type { Project } from '../regress/project';
import { benchSources, changedFiles } from '../regress/sources';
import { RegressionStore } from '../regress/store';
import type { MutantResult } from '../report/mutation-results';
import type { Sources } from '../report/results';
import { Campaign, type Effort, type Fate, type RunSettings } from './campaign';
import { Journal } from './journal';
import { MutableDesign } from './mutable-design';
import type { Mutant } from './mutant';

/** The tag of a test that cannot kill a mutant, such as one that checks only a model. */
const NO_MUTANTS = 'no-mutants';

export function testsFor(
  project: Project,
  bench: Bench,
  suite: string,
  patterns?: readonly string[],
): BenchTest[] {
  const selected = selectTests(project, { suite, benches: [bench.name], tests: patterns });
  const tests = selected.filter(({ tags }) => !tags?.includes(NO_MUTANTS));
  if (tests.length === 0) throw new InputError(`every selected test has the tag ${NO_MUTANTS}`);
  return tests;
}

export interface Findings {
  mutants: MutantResult[];
  runs: number;
  compared: number;
  problems: string[];
}

function resultOf(
  { id, kind, module, sites: [site] }: Mutant,
  { reaching, tried, kill }: Fate,
): MutantResult {
  const { file, start, end, replacement: to } = site;
  const lines = file.wholeLines(start, end);
  const alive = reaching > 0 ? 'survived' : 'unreached';
  return {
    id,
    file: file.path,
    line: file.lineAt(start),
    module,
    kind,
    status: kill === undefined || kill.outcome === 'passed' ? alive : kill.outcome,
    diff: {
      before: file.text.slice(lines.start, start),
      from: file.text.slice(start, end),
      to,
      after: file.text.slice(end, lines.end),
    },
    reaching,
    tried,
    killedBy: kill && { test: kill.test, seed: kill.seed, message: kill.message ?? '' },
  };
}

export class Workspace {
  readonly directory: string;
  readonly design: MutableDesign;

  constructor(
    private readonly project: Project,
    private readonly bench: Bench,
    folder: 'mutate' | 'bugs',
    private readonly jobs: readonly Job[],
  ) {
    this.directory = join(project.root, 'build', folder, bench.name);
    const needed = new Set(jobs.map(({ test }) => bench.test(test).variant));
    const variants = bench.variants.filter((variant) => needed.has(variant));
    this.design = new MutableDesign(project, bench, variants, join(this.directory, 'rtl'));
  }

  /** Does the work unless another process is at work here. */
  async alone<T>(work: () => Promise<T>): Promise<T> {
    claim(this.directory);
    try {
      return await work();
    } finally {
      release(this.directory);
    }
  }

  /** Finds what becomes of each mutant. Runs that were done before, of the same mutants and sources, are not repeated. */
  async test(
    mutants: readonly Mutant[],
    builds: ReadonlyMap<string, Build>,
    settings: RunSettings,
    effort: (mutant: Mutant) => Effort,
  ): Promise<Findings> {
    const { project, bench, directory } = this;
    const sources = await benchSources(project, bench);
    const changes = mutants.map(({ id, sites }) => [
      id,
      sites.map(({ start, replacement }) => [start, replacement]),
    ]);
    const journal = new Journal(join(directory, 'journal.jsonl'), hashOf(sources, changes));
    if (journal.size > 0) project.say(`resuming after ${journal.size} runs`);
    else
      for (const stale of ['runs', 'results.json', 'report'])
        rmSync(join(directory, stale), { recursive: true, force: true });
    const campaign = new Campaign({ project, bench, mutants, builds, journal, directory }, settings);
    const baseline = await campaign.baseline(this.jobs);
    const compared = await campaign.compareWithOriginal(baseline, this.recordedDigests(sources));
    const fates = await campaign.hunt(baseline, effort);
    return {
      mutants: mutants.map((mutant, index) => resultOf(mutant, fates[index])),
      runs: baseline.length,
      compared,
      problems: campaign.lost,
    };
  }

  /** The digests that stored regressions have of these very sources, by run. */
  private recordedDigests(sources: Sources[string]): Map<string, string> {
    const runs = RegressionStore.all(this.project.root).flatMap((store) => {
      try {
        const results = store.results();
        return changedFiles(results.sources[this.bench.name], sources).length === 0 ? results.runs : [];
      } catch {
        return []; // It is unfinished or damaged.
      }
    });
    return new Map(
      runs.filter(({ digest, simulator }) => digest && !simulator).map((run) => [jobKey(run), run.digest]),
    );
  }
}
