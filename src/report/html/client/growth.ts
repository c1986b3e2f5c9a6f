import type uPlot from 'uplot';
import { type BenchAnalysis, BIN_METRICS } from '../../../coverage/analysis-types';
import { formatPercent } from '../../../coverage/figures';
import { countColumn, runColumn } from './columns';
import { type Child, h } from './dom';
import { AXIS, colour, fittedPlot } from './plot';
import { table } from './table';
import { heading, note, number } from './widgets';

const LINEAR_RUNS = 50;

function plot({ growth, figures, runs }: BenchAnalysis): HTMLElement {
  const metrics = BIN_METRICS.filter((metric) => figures[metric]);
  const whole = (_: uPlot, values: (number | null)[]): string[] =>
    values.map((value) => (Number.isInteger(value) ? number(value!) : ''));
  return fittedPlot(
    'Coverage against runs',
    {
      scales: {
        x: { time: false, distr: runs.length > LINEAR_RUNS ? 3 : 1, range: [1, Math.max(2, runs.length)] },
        y: { range: (_, least) => [Math.max(0, 10 * Math.floor((least - 5) / 10)), 101] },
      },
      cursor: { drag: { x: false } },
      axes: [
        { ...AXIS, label: 'runs', values: whole },
        { ...AXIS, values: (_, values) => values.map((value) => `${value}%`) },
      ],
      series: [
        { label: 'runs' },
        ...metrics.map((metric): uPlot.Series => ({
          label: metric,
          stroke: colour(metric),
          width: 2,
          value: (_, value: number | null) => formatPercent(value ?? figures[metric]?.percent),
        })),
      ],
    },
    [
      growth.map((point) => point.runs),
      ...metrics.map((metric) => growth.map((point) => point[metric] ?? 0)),
    ],
  );
}

export function growthView(bench: BenchAnalysis): Child {
  const { runs, ranking } = bench;
  const ranked = ranking.map((entry, index) => ({ ...entry, rank: index + 1 }));
  return [
    heading('Coverage against runs', bench.name),
    plot(bench),
    h('h2', {}, 'Smallest suite'),
    note(`${number(ranking.length)} of the ${number(runs.length)} runs give the same coverage.`),
    table(ranked, [
      countColumn('Rank', ({ rank }) => rank),
      runColumn(bench, ({ run }) => run, 'Run'),
      countColumn('Adds', ({ gain }) => gain),
      countColumn('Cycles', ({ run }) => runs[run].cycles),
    ]),
  ];
}
