import {
  type BenchAnalysis,
  type CoverageAnalysis,
  type FeatureReport,
  type Figure,
  type Metric,
  METRICS,
} from '../coverage/analysis-types';
import { benchEntries } from '../coverage/entries';
import { formatPercent } from '../coverage/figures';
import { matcher } from '../coverage/pattern';

const LISTED_CHANGES = 10;

/** Names and source text come from files, and must not steer the terminal. */
function render(lines: readonly string[]): string {
  return lines.map((line) => `${line.replace(/\p{Cc}/gu, ' ').trimEnd()}\n`).join('');
}

function table(rows: readonly string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    row.map((cell, i) => (i === 1 ? cell.padStart(width(i)) : cell.padEnd(width(i)))).join('  '),
  );
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function some(lines: readonly string[], limit: number): string[] {
  return lines.length <= limit ? [...lines] : [...lines.slice(0, limit), `and ${lines.length - limit} more`];
}

/** One line a bench, and any problems: for the end of a regression. */
export function coverageSummary({ benches, problems }: CoverageAnalysis): string {
  return render([
    ...benches.map(({ name, figures }) => {
      const parts = METRICS.flatMap((metric) =>
        figures[metric] ? [`${metric} ${formatPercent(figures[metric].percent)}`] : [],
      );
      return `coverage of ${name}: ${parts.join(', ') || 'none'}`;
    }),
    ...problems.map((problem) => `coverage error: ${problem}`),
  ]);
}

function figureRows({ figures, goals, groups, baseline }: BenchAnalysis): string[][] {
  const rows: { name: string; figure?: Figure }[] = [
    ...METRICS.map((name) => ({ name, figure: figures[name] })),
    ...groups.map(({ name, figure }) => ({ name: `group ${name}`, figure })),
  ];
  for (const { name } of goals)
    if (!rows.some((row) => row.name === name)) rows.push({ name, figure: undefined });
  return rows.flatMap(({ name, figure }) => {
    const goal = goals.find((goal) => goal.name === name);
    if (!figure && !goal) return [];
    const before = baseline?.before[name as Metric];
    const change = figure && before !== undefined ? figure.percent - before : 0;
    return [
      [
        name,
        formatPercent(figure?.percent),
        figure
          ? `${figure.covered}/${figure.total}${figure.waived ? `, ${figure.waived} waived` : ''}`
          : 'not measured',
        goal ? `goal ${goal.goal}%${goal.met ? '' : ' MISSED'}` : '',
        change === 0 ? '' : `${change > 0 ? '+' : ''}${change.toFixed(2)} from the baseline`,
      ],
    ];
  });
}

function describeFeature({ name, status, tests, bins }: FeatureReport): string {
  const causes = [
    ...tests.flatMap(({ pattern, passed, failed }) =>
      failed ? [`${pattern} failed`] : passed ? [] : [`${pattern} did not run`],
    ),
    ...bins.flatMap(({ pattern, covered, total, waived }) => {
      if (total + waived === 0) return [`${pattern} matches nothing`];
      return covered < total ? [`${pattern} ${covered}/${total}`] : [];
    }),
  ];
  return `feature "${name}": ${status === 'unplanned' ? 'no tests and no bins' : causes.join(', ')}`;
}

function findings({ runs, assertions, files, waivers, plan, ranking, baseline }: BenchAnalysis): string[] {
  const cycles = (list: BenchAnalysis['runs']): string =>
    list.reduce((sum, run) => sum + run.cycles, 0).toLocaleString('en');
  const changed = files.filter((file) => !file.source).map((file) => file.path);
  return [
    ...assertions
      .filter(({ failures }) => failures > 0)
      .map(({ name, failures }) => `property ${name} failed in ${failures} of its checks`),
    ...(changed.length > 0 ? [`missing or changed since the runs: ${some(changed, 3).join(', ')}`] : []),
    ...waivers
      .filter(({ detail }) => detail !== undefined)
      .map(
        ({ place, status, detail }) =>
          `${place}: waiver ${status === 'hit' ? 'was hit' : 'is stale'}: ${detail}`,
      ),
    ...some(plan?.features.filter(({ status }) => status !== 'covered').map(describeFeature) ?? [], 20),
    ...(plan?.unmappedTests.length ? [`tests in no feature: ${plan.unmappedTests.join(', ')}`] : []),
    ...some(
      baseline?.lost.map(
        ({ metric, label, removed }) => `${removed ? 'no longer counted' : 'lost'}: ${metric} ${label}`,
      ) ?? [],
      LISTED_CHANGES,
    ),
    ...some(baseline?.gained.map(({ metric, label }) => `gained: ${metric} ${label}`) ?? [], LISTED_CHANGES),
    `smallest suite: ${ranking.length} of ${runs.length} runs, ${cycles(ranking.map(({ run }) => runs[run]))} of ${cycles(runs)} cycles`,
  ];
}

/** Figures against goals, and whatever needs attention. */
export function coverageText(analysis: CoverageAnalysis): string {
  const { benches, problems, testbench } = analysis;
  const missed = benches.flatMap((bench) =>
    bench.goals.filter((goal) => !goal.met).map((goal) => `${bench.name} ${goal.name}`),
  );
  const goals = benches.flatMap((bench) => bench.goals);
  const unchecked = goals.some(({ goal, percent }) => goal > 0 && percent === undefined);
  let verdict = `Every coverage goal is met${unchecked ? ', but for toggles, which were not gathered' : ''}.`;
  if (goals.length === 0) verdict = 'No coverage goals are set.';
  if (missed.length > 0) verdict = `Coverage goals missed: ${missed.join(', ')}.`;
  else if (problems.length > 0) verdict = 'Coverage is incomplete because of the errors above.';
  return render([
    ...benches.flatMap((bench) => {
      const failed = bench.runs.filter((run) => !run.passed).length;
      const heading = `${bench.name}: ${bench.runs.length} runs${failed ? `, of which ${failed} did not pass and do not count` : ''}`;
      return [heading, ...indent([...table(figureRows(bench)), ...findings(bench)]), ''];
    }),
    ...(testbench
      ? [
          `TypeScript (${testbench.source}): lines ${formatPercent(testbench.lines.percent)}, branches ${formatPercent(testbench.branches?.percent)}`,
          '',
        ]
      : []),
    ...problems.map((problem) => `error: ${problem}`),
    verdict,
  ]);
}

/** A line for each hole that holds `filter`, in which `*` stands for any text. */
export function holesText({ benches }: CoverageAnalysis, filter: string = ''): string {
  const matches = matcher([`*${filter}*`]);
  const holes = benches
    .flatMap((bench) =>
      [...benchEntries(bench)]
        .filter(({ coveredBy, waived }) => coveredBy < 0 && !waived)
        .map(({ metric, label }) => `${bench.name} ${metric} ${label}`),
    )
    .filter(matches);
  return render([...holes, `${holes.length} ${holes.length === 1 ? 'hole' : 'holes'}`]);
}
