import {
  ANALYSIS_FORMAT,
  type BenchAnalysis,
  BIN_METRICS,
  type CoverageAnalysis,
  type CoverageRun,
} from './analysis-types';
import { assertionReports } from './assertion-reports';
import { compareWithBaseline } from './baseline';
import { fileReport, groupReport, hierarchyOf, lineReports, slotsThatCount } from './bench-reports';
import { type Goals, readBenchSettings } from './bench-settings';
import type { CodeFile } from './code-point';
import { readCoverage } from './coverage-file';
import { benchFigures, fileFigures, groupFigure, itemFigure, itemsFigure, ratio } from './figures';
import { checkGoals } from './goals';
import { CoverageMerger, failuresOnly } from './merge';
import { matcher } from './pattern';
import { type Candidate, rankRuns } from './ranking';
import type { Coverage } from './run-coverage';
import { Slots } from './slots';
import { evaluatePlan, keepPlannedTests } from './test-plan';
import { applyWaivers } from './waivers';

const GROWTH_POINTS = 40;

export interface AnalysisOptions {
  /** The project's root: sources and coverage/<bench>/ are found from here. */
  root: string;
  runs: readonly CoverageRun[];
  /** Selects the suite's own goals, where a bench has them. */
  suite?: string;
  baseline?: CoverageAnalysis;
}

/** Merges the runs, then reads them again to see which covered what. Only a bit a bin is kept of each. */
function mergeRuns(
  runs: readonly CoverageRun[],
  problems: string[],
): { merged: Coverage; slots: Slots; candidates: Candidate[] } {
  const merger = new CoverageMerger();
  const counted: number[] = [];
  runs.forEach(({ test, seed, passed, file }, run) => {
    try {
      if (file === undefined) {
        if (passed) throw new Error('it passed but stored no coverage');
        return;
      }
      const coverage = readCoverage(file);
      try {
        merger.add(passed ? coverage : failuresOnly(coverage));
      } catch (error) {
        throw new Error(`cannot merge ${file}: ${(error as Error).message}`, { cause: error });
      }
      if (passed) counted.push(run);
    } catch (error) {
      problems.push(`${test} seed ${seed}: ${(error as Error).message}`);
    }
  });
  const merged = merger.result();
  const slots = new Slots(merged);
  const candidates = counted.map((run) => ({
    run,
    cost: runs[run].cycles,
    ...slots.record(run, readCoverage(runs[run].file!)),
  }));
  return { merged, slots, candidates };
}

/** The files that make up the design, as against its harness and transactors. */
function designFiles(
  bench: string,
  code: CodeFile[],
  { sources, exclude = [] }: Goals,
  problems: string[],
): CodeFile[] {
  for (const pattern of code.length > 0 ? (sources ?? []) : []) {
    if (!code.map((file) => file.path).some(matcher([pattern], '/'))) {
      problems.push(`coverage/${bench}/goals.yaml: sources: no file with coverage matches ${pattern}`);
    }
  }
  const isIncluded = sources
    ? matcher(sources, '/')
    : (file: string) => !/^\.\.\/|(^|\/)node_modules\//.test(file);
  const isExcluded = matcher(exclude, '/');
  return code.filter((file) => isIncluded(file.path) && !isExcluded(file.path));
}

function growthOf(
  bench: Pick<BenchAnalysis, 'groups' | 'assertions' | 'files'>,
  runs: number,
): BenchAnalysis['growth'] {
  // Coverage rises fastest at first, so the places are denser there.
  const places = Array.from({ length: Math.min(runs, GROWTH_POINTS) }, (_, i) =>
    Math.max(i + 1, runs > GROWTH_POINTS ? Math.round(runs ** (i / (GROWTH_POINTS - 1))) : 0),
  );
  return places.map((runs) => {
    const figures = benchFigures(bench, runs);
    return { runs, ...Object.fromEntries(BIN_METRICS.map((metric) => [metric, figures[metric]?.percent])) };
  });
}

function analyseBench(
  name: string,
  { root, runs, suite, baseline }: AnalysisOptions,
  problems: string[],
): BenchAnalysis {
  const settings = readBenchSettings(root, name, problems);
  const { merged, slots, candidates } = mergeRuns(runs, problems);
  const code = designFiles(name, merged.code, settings.goals, problems);
  const files = code.map((file) => fileReport(file, root, slots));
  const groups = merged.groups.map((group) => groupReport(group, slots));
  const measured = { groups, assertions: assertionReports(merged.assertions, files, slots), files };

  const waivers = applyWaivers(settings.waivers, measured);
  for (const file of files) {
    file.lines = lineReports(file);
    file.figures = fileFigures(file);
  }
  for (const group of groups) {
    group.figure = groupFigure(group);
    for (const instance of group.instances) instance.figure = itemsFigure(instance.items);
    for (const { items } of [group, ...group.instances])
      for (const item of items) item.figure = itemFigure(item);
  }

  const plan = settings.plan && evaluatePlan(settings.plan, { name, runs: [...runs], ...measured });
  const coveredFeatures = plan?.features.filter(({ status }) => status === 'covered').length ?? 0;
  const figures = { ...benchFigures(measured), plan: ratio(coveredFeatures, plan?.features.length ?? 0) };
  const properties = merged.assertions.map((assertion) => assertion.name);
  const bench: BenchAnalysis = {
    name,
    runs: runs.map(({ test, seed, passed, cycles }) => ({ test, seed, passed, cycles })),
    figures,
    goals: checkGoals(settings.goals, suite, { figures, groups }),
    ...measured,
    hierarchy: hierarchyOf(code),
    waivers,
    plan,
    ranking: rankRuns(candidates, slotsThatCount(measured, properties, slots), slots.needs),
    growth: growthOf(measured, runs.length),
  };
  bench.ranking = keepPlannedTests(bench);
  const before = baseline?.benches.find((other) => other.name === name);
  if (before) bench.baseline = compareWithBaseline(bench, before);
  return bench;
}

/**
 * Merges a regression's coverage bench by bench and holds it against the goals, waivers and test plans.
 * A file that cannot be used is named in `problems` and fails the analysis; all others still count.
 */
export function analyseCoverage(options: AnalysisOptions): CoverageAnalysis {
  const benchOf = (run: CoverageRun): string => run.test.split('/')[0];
  const problems = options.runs.length === 0 ? ['the regression has no runs'] : [];
  const benches = [...new Set(options.runs.map(benchOf))]
    .sort()
    .map((name) =>
      analyseBench(name, { ...options, runs: options.runs.filter((run) => benchOf(run) === name) }, problems),
    );
  const passed = problems.length === 0 && benches.every((bench) => bench.goals.every((goal) => goal.met));
  return { format: ANALYSIS_FORMAT, suite: options.suite, passed, problems, benches };
}
