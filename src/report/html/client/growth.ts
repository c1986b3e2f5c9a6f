import uPlot from 'uplot';
import { type BenchAnalysis, BIN_METRICS } from '../../../coverage/analysis-types';
import { formatPercent } from '../../../coverage/figures';
import { countColumn, runColumn } from './columns';
import { type Child, h } from './dom';
import { table } from './table';
import { heading, note, number } from './widgets';

const HEIGHT = 320;
const LINEAR_RUNS = 50;

function plot({ growth, figures, runs }: BenchAnalysis): HTMLElement {
  const metrics = BIN_METRICS.filter((metric) => figures[metric]);
  const colour = (name: string) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);
  const axis = {
    stroke: colour('muted'),
    grid: { stroke: colour('rule'), width: 1 },
    ticks: { show: false },
  };
  const whole = (_: uPlot, values: (number | null)[]): string[] =>
    values.map((value) => (Number.isInteger(value) ? number(value!) : ''));
  const holder = h('div', { class: 'plot', role: 'img', 'aria-label': 'Coverage against runs' });
  const chart = new uPlot(
    {
      width: 600,
      height: HEIGHT,
      scales: {
        x: { time: false, distr: runs.length > LINEAR_RUNS ? 3 : 1, range: [1, Math.max(2, runs.length)] },
        y: { range: (_, least) => [Math.max(0, 10 * Math.floor((least - 5) / 10)), 101] },
      },
      cursor: { drag: { x: false } },
      axes: [
        { ...axis, label: 'runs', values: whole },
        { ...axis, values: (_, values) => values.map((value) => `${value}%`) },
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
    holder,
  );
  const observer = new ResizeObserver(() => {
    if (holder.isConnected) return chart.setSize({ width: holder.clientWidth, height: HEIGHT });
    observer.disconnect();
    chart.destroy();
  });
  observer.observe(holder);
  return h('div', { class: 'panel card' }, holder);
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
