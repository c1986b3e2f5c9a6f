import { type BenchAnalysis, type GoalResult, METRICS } from './analysis-types';
import type { Goals } from './bench-settings';

/** Checks a bench's goals. A suite's own goals replace the general ones of the same name. */
export function checkGoals(
  { goals, suites }: Goals,
  suite: string | undefined,
  bench: Pick<BenchAnalysis, 'figures' | 'groups'>,
): GoalResult[] {
  const special = suite === undefined ? undefined : suites?.[suite.toLowerCase()];
  const result = (name: string, goal: number, percent: number | undefined): GoalResult => ({
    name,
    goal,
    percent,
    // The margin is for the rounding of a weighted mean; it is far less than any one bin.
    met: percent === undefined ? name === 'toggle' || goal === 0 : percent >= goal - 1e-9,
  });
  return [
    ...METRICS.flatMap((metric) => {
      const goal = special?.[metric] ?? goals?.[metric];
      return goal === undefined ? [] : [result(metric, goal, bench.figures[metric]?.percent)];
    }),
    ...Object.entries({ ...goals?.groups, ...special?.groups }).map(([name, goal]) => {
      const group = bench.groups.find((group) => group.name.toLowerCase() === name);
      return result(`group ${group?.name ?? name}`, goal, group?.figure?.percent);
    }),
  ];
}
