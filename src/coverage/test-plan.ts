import type { BenchAnalysis, Covered, FeatureReport, PlanReport } from './analysis-types';
import type { Feature } from './bench-settings';
import { groupBins } from './entries';
import { matcher } from './pattern';

function statusOf({ tests, bins }: Pick<FeatureReport, 'tests' | 'bins'>): FeatureReport['status'] {
  if (tests.length + bins.length === 0) return 'unplanned';
  if (tests.some((test) => test.failed > 0)) return 'failing';
  const complete =
    tests.every((test) => test.passed > 0) &&
    bins.every(({ covered, total, waived }) => covered === total && total + waived > 0);
  return complete ? 'covered' : 'partial';
}

function testMatcher(bench: string, pattern: string): (test: string) => boolean {
  return matcher([pattern.includes('/') ? pattern : `${bench}/${pattern}`]);
}

/** Adds the shortest passing run of each planned test that has none, so that the plan's figure is kept too. */
export function keepPlannedTests({ name, runs, plan, ranking }: BenchAnalysis): BenchAnalysis['ranking'] {
  const kept = [...ranking];
  const passed = [...runs.keys()]
    .filter((run) => runs[run].passed)
    .sort((a, b) => runs[a].cycles - runs[b].cycles);
  for (const { pattern } of plan?.features.flatMap((feature) => feature.tests) ?? []) {
    const matches = testMatcher(name, pattern);
    if (kept.some(({ run }) => matches(runs[run].test))) continue;
    const run = passed.find((run) => matches(runs[run].test));
    if (run !== undefined) kept.push({ run, gain: 0 });
  }
  return kept;
}

/** Maps each feature to the runs of its tests and the state of its bins and properties. */
export function evaluatePlan(
  plan: readonly Feature[],
  bench: Pick<BenchAnalysis, 'name' | 'runs' | 'groups' | 'assertions'>,
): PlanReport {
  const named: Record<'functional' | 'assertion', ({ name: string } & Covered)[]> = {
    functional: bench.groups.flatMap((group) => [...groupBins(group)]),
    assertion: bench.assertions.filter(({ status }) => status !== 'uncounted'),
  };
  const countBins = (metric: keyof typeof named, pattern: string): FeatureReport['bins'][number] => {
    const matches = matcher([pattern], '.@');
    const found = named[metric].filter(({ name }) => matches(name));
    const waived = found.filter((bin) => bin.waived).length;
    const covered = found.filter((bin) => bin.coveredBy >= 0).length;
    return { pattern, metric, covered, total: found.length - waived, waived };
  };

  const unmapped = new Set(bench.runs.map((run) => run.test));
  const countRuns = (pattern: string): FeatureReport['tests'][number] => {
    const matches = testMatcher(bench.name, pattern);
    const runs = bench.runs.filter((run) => matches(run.test));
    for (const run of runs) unmapped.delete(run.test);
    const passed = runs.filter((run) => run.passed).length;
    return { pattern, passed, failed: runs.length - passed };
  };

  const features = plan.map(({ feature: name, spec, description, ...links }): FeatureReport => {
    const tests = links.tests.map(countRuns);
    const bins = [
      ...links.bins.map((pattern) => countBins('functional', pattern)),
      ...links.assertions.map((pattern) => countBins('assertion', pattern)),
    ];
    return { name, spec, description, status: statusOf({ tests, bins }), tests, bins };
  });
  return { features, unmappedTests: [...unmapped].sort() };
}
