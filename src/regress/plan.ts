import { z } from 'zod';
import { simulatorOf, VERILATOR } from '../cosim/simulators';
import { InputError } from '../cosim/errors';
import { readBenchSettings } from '../coverage/bench-settings';
import { deriveSeed } from '../random/seed';
import {
  type RunResult,
  seedSchema,
  simulatorSchema,
  sourcesSchema,
  testNameSchema,
} from '../report/results';
import { pathPattern } from '../uvm/path-pattern';
import type { Bench, BenchTest } from './bench';
import type { Project } from './project';

export const MAX_RUNS = 1_000_000;

export const jobSchema = z.object({
  test: testNameSchema,
  seed: seedSchema,
  toggles: z.boolean().optional(),
});

/** What a regression is to run. It is stored first, so that a run without a result can be told. */
export const planSchema = z.object({
  suite: z.string(),
  seed: seedSchema,
  /** Set if one was asked for in place of each bench's own. */
  simulator: simulatorSchema.optional(),
  sources: sourcesSchema,
  /** In the order of the report, which no timing changes. */
  jobs: z.array(jobSchema).max(MAX_RUNS),
  /** Set if this is one part of a regression. */
  shard: z.object({ index: z.int().positive(), count: z.int().positive(), whole: z.string() }).optional(),
});

export type Job = z.infer<typeof jobSchema>;
export type Plan = z.infer<typeof planSchema>;

export interface Selection {
  /** Without it, the smoke suite, or every test that `tests` or `tags` picks. */
  suite?: string;
  benches?: readonly string[];
  /** Patterns for `<bench>/<test>` or for the test's name alone; `*` is any text. */
  tests?: readonly string[];
  tags?: readonly string[];
}

export function jobKey({ test, seed }: Pick<Job, 'test' | 'seed'>): string {
  return `${test} ${seed}`;
}

/** A broken bench must not stand in the way of a test that names another. */
function benchesFor(project: Project, { benches, tests }: Selection): readonly string[] {
  const named = tests?.every((pattern) => /^[^*/]+\//.test(pattern))
    ? tests.map((test) => test.split('/')[0])
    : undefined;
  return [...new Set(benches ?? named ?? project.benchNames)];
}

export function selectTests(project: Project, selection: Selection): BenchTest[] {
  const { tests: patterns, tags } = selection;
  const all = benchesFor(project, selection).flatMap((name) => project.bench(name).tests);
  const matching = (pattern: string): BenchTest[] => {
    const names = pathPattern(pattern.includes('/') ? pattern : `*/${pattern}`);
    const found = all.filter(({ name }) => names.test(name));
    if (found.length > 0) return found;
    throw new InputError(`no test matches ${pattern}; there are ${all.map(({ name }) => name).join(', ')}`);
  };
  const named = new Set(patterns?.flatMap(matching) ?? all);
  const suite = selection.suite ?? (patterns || tags ? undefined : 'smoke');
  const suites = new Set(all.flatMap((test) => Object.keys(test.suites)));
  if (suite !== undefined && !suites.has(suite)) {
    throw new InputError(`there is no suite ${suite}; there are ${[...suites].join(', ') || 'none'}`);
  }
  const selected = all
    .filter((test) => named.has(test) && (suite === undefined || test.suites[suite] > 0))
    .filter((test) => tags === undefined || tags.some((tag) => test.tags?.includes(tag)));
  if (selected.length > 0) return selected;
  throw new InputError(
    `no test is selected${suite ? ` in the suite ${suite}` : ''}${tags ? ` with the tag ${tags.join(' or ')}` : ''}`,
  );
}

/** A run's seed depends on the base, the test's name and its number, so selecting other tests never changes it. */
export function jobsOf(tests: readonly BenchTest[], suite: string, base: number, seeds?: number): Job[] {
  const counts = tests.map((test) => (test.saved ? 1 : (seeds ?? (test.suites[suite] || 1))));
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total > MAX_RUNS) throw new InputError(`${total} runs are more than the limit of ${MAX_RUNS}`);
  return tests.flatMap(({ name, saved }, index) => {
    if (saved) return [{ test: name, seed: saved.seed }];
    const distinct = new Set<number>();
    for (let draw = 0; distinct.size < counts[index]; draw++)
      distinct.add(deriveSeed(base, `${name}#${draw}`));
    return [...distinct].map((seed) => ({ test: name, seed }));
  });
}

/**
 * Toggles need a slower build of their own, so the full suite samples them: in the first run of each test, and only on
 * a bench's first variant. That bounds the cost at one build a bench and one slow run a test.
 */
export function withSampledToggles(project: Project, jobs: readonly Job[]): Job[] {
  return jobs.map((job, index) => {
    if (jobs[index - 1]?.test === job.test) return job;
    const [bench, { variant }] = [project.benchOf(job.test), project.test(job.test)];
    const counts = simulatorOf(bench.design(variant), project.buildContext(bench)) === VERILATOR;
    return counts && variant === bench.variants[0] ? { ...job, toggles: true } : job;
  });
}

/** Tests that failed last time first, for early news; then the longest, so that no job is left running alone. */
export function inRunningOrder(jobs: readonly Job[], history: readonly RunResult[]): Job[] {
  const failed = new Set(
    history.filter(({ status, digest }) => status !== 'passed' && digest !== '').map(({ test }) => test),
  );
  const seconds = new Map<string, number>();
  for (const run of history) seconds.set(run.test, Math.max(run.seconds, seconds.get(run.test) ?? 0));
  const length = ({ test }: Job): number => seconds.get(test) ?? Number.MAX_SAFE_INTEGER;
  return jobs.toSorted(
    (a, b) => Number(failed.has(b.test)) - Number(failed.has(a.test)) || length(b) - length(a),
  );
}

/** Under a misspelt suite, goals would go unchecked. */
export function checkGoalSuites({ root, name, tests }: Bench): void {
  const known = new Set(
    tests.flatMap(({ suites }) => Object.keys(suites).map((suite) => suite.toLowerCase())),
  );
  const unknown = Object.keys(readBenchSettings(root, name, []).goals.suites ?? {}).find(
    (suite) => !known.has(suite),
  );
  if (unknown !== undefined)
    throw new InputError(
      `coverage/${name} has goals for the suite ${unknown}; the bench's are ${[...known].join(', ')}`,
    );
}
