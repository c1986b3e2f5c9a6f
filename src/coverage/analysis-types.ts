import type { CodePoint } from './code-point';
import type { AssertionCounts } from './functional-coverage';

export const ANALYSIS_FORMAT = 1;
export const BIN_METRICS = ['functional', 'assertion', 'line', 'branch', 'toggle'] as const;
export const METRICS = [...BIN_METRICS, 'plan'] as const;
export type BinMetric = (typeof BIN_METRICS)[number];
export type Metric = (typeof METRICS)[number];

/** One run of a regression. */
export interface CoverageRun {
  /** `<bench>/<test>`. */
  test: string;
  seed: number;
  passed: boolean;
  /** Its cost, when the smallest suite chooses between equals. */
  cycles: number;
  /** Its coverage file. A run that did not pass may have none. */
  file?: string;
}

/** Everything known about a regression's coverage, as plain JSON. Reports and exports are made from it. */
export interface CoverageAnalysis {
  format: number;
  suite?: string;
  /** No problems, and every goal met. */
  passed: boolean;
  /** Files that could not be read or merged, and mistakes in goals, waivers and test plans. */
  problems: string[];
  benches: BenchAnalysis[];
  /** nyc's figures for the TypeScript of the testbench. */
  testbench?: TestbenchCoverage;
}

export interface BenchAnalysis {
  name: string;
  /** In the regression's order. Every `coveredBy` and `run` below is an index into this list. */
  runs: Omit<CoverageRun, 'file'>[];
  /** A metric with nothing to measure is absent. */
  figures: Partial<Record<Metric, Figure>>;
  goals: GoalResult[];
  groups: GroupReport[];
  assertions: AssertionReport[];
  files: FileReport[];
  /** Instances of the design's modules, sorted by path. A module's counts are shared by its instances. */
  hierarchy: { path: string; module: string; file: string }[];
  waivers: WaiverReport[];
  plan?: PlanReport;
  /**
   * The fewest runs found that cover all that the regression did. Each adds `gain` bins and code points to those
   * before it; one that adds none is there for the test plan.
   */
  ranking: { run: number; gain: number }[];
  /** Percentages after the first `runs` runs, at up to 40 places. */
  growth: ({ runs: number } & Partial<Record<BinMetric, number>>)[];
  baseline?: BaselineChange;
}

export interface Figure {
  covered: number;
  /** Without the waived ones. */
  total: number;
  waived: number;
  /** 0 to 100. Functional coverage is weighted, so there it is not `covered / total`. */
  percent: number;
}

export interface GoalResult {
  /** A metric, or `group <name>`. */
  name: string;
  goal: number;
  /** Absent when nothing was measured. That misses the goal, except for toggles, which are optional. */
  percent?: number;
  met: boolean;
}

export interface Covered {
  /** The run with which it became covered, or -1. */
  coveredBy: number;
  /** Not covered, and taken out of the figures by a waiver. */
  waived: boolean;
}

/** A cover point or a cross. Its cells are in row-major order: the last axis varies fastest. */
export interface ItemReport {
  name: string;
  weight: number;
  atLeast: number;
  /** One for a point, several for a cross. */
  axes: { name: string; bins: string[] }[];
  counts: number[];
  /** For each cell, the run with which it reached `atLeast`, or -1. */
  coveredBy: number[];
  /** Ignored and illegal cells. */
  excluded: number[];
  waived: number[];
  figure?: Figure;
}

export interface GroupReport {
  name: string;
  weight: number;
  mergeInstances: boolean;
  figure?: Figure;
  /** Summed over the instances. */
  items: ItemReport[];
  instances: { path: string; figure?: Figure; items: ItemReport[] }[];
}

export interface AssertionReport extends AssertionCounts, Covered {
  /** `uncounted` is an RTL assertion whose passes Verilator does not count; it is in no figure. */
  status: 'passed' | 'failed' | 'never triggered' | 'uncounted';
  /** For a property of the RTL. */
  source?: { file: string; line: number };
}

export interface PointReport extends CodePoint, Covered {
  count: number;
}

export interface LineReport extends Covered {
  line: number;
  count: number;
}

export interface FileReport {
  path: string;
  /** The file's lines, the first at index 0. Absent if it is missing or has changed since the runs. */
  source?: string[];
  figures: Partial<Record<'line' | 'branch' | 'toggle', Figure>>;
  lines: LineReport[];
  points: PointReport[];
}

export interface WaiverReport {
  /** The waiver's own file and line. */
  place: string;
  target: string;
  reason: string;
  /** `stale` matches nothing; `hit` matches something covered; `idle` is for toggles that were not measured. */
  status: 'applied' | 'stale' | 'hit' | 'idle';
  waived: number;
  /** Why it is stale, or what was hit. */
  detail?: string;
}

export interface FeatureReport {
  name: string;
  spec?: string;
  description?: string;
  /** `unplanned` has neither tests nor bins; `partial` has holes, or a test that did not run. */
  status: 'covered' | 'partial' | 'failing' | 'unplanned';
  tests: { pattern: string; passed: number; failed: number }[];
  /** A pattern with a `total` of 0 and nothing waived matched nothing. */
  bins: {
    pattern: string;
    metric: 'functional' | 'assertion';
    covered: number;
    total: number;
    waived: number;
  }[];
}

export interface PlanReport {
  features: FeatureReport[];
  /** Tests that ran and belong to no feature. */
  unmappedTests: string[];
}

export interface BaselineChange {
  /** The baseline's percentages. */
  before: Partial<Record<Metric, number>>;
  gained: { metric: BinMetric; label: string }[];
  /** Covered in the baseline and now a hole; or waived or gone, if `removed`. */
  lost: { metric: BinMetric; label: string; removed: boolean }[];
}

export interface TestbenchCoverage {
  /** The lcov file that nyc wrote, from the project's root. */
  source: string;
  lines: Figure;
  branches?: Figure;
  files: { path: string; lines: Figure }[];
}
