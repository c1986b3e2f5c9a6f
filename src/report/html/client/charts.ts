import type uPlot from 'uplot';
import type { Chart, ChartsData, ChartsSection, Figures } from '../charts-data';
import { type Child, h, show } from './dom';
import { AXIS, fittedPlot } from './plot';
import { preferredTheme, startPage } from './start-page';
import { table } from './table';
import { heading, note } from './widgets';

/** From blue to red, so that the colours show the order of the series. */
const rampColour = (index: number, count: number): string =>
  `oklch(0.64 0.17 ${260 - (235 * index) / Math.max(1, count - 1)})`;

function plot({ title, x, y, series }: Chart): HTMLElement {
  return fittedPlot(
    title,
    {
      title,
      // Room for the last label of a long axis.
      padding: [null, 40, null, null],
      scales: { x: { time: false }, y: { range: (_, _least, most) => [0, most * 1.05 || 1] } },
      axes: [
        { ...AXIS, label: x.label, space: 80 },
        { ...AXIS, label: y, size: 64 },
      ],
      series: [
        { label: x.label },
        ...series.map(({ label }, index): uPlot.Series => ({
          label,
          stroke: rampColour(index, series.length),
          width: 2,
        })),
      ],
    },
    [[...x.values], ...series.map(({ values }) => [...values])],
  );
}

function figures({ columns, rows }: Figures): HTMLElement {
  return table(
    rows,
    columns.map((title, index) => ({
      title,
      value: (row) => row[index],
      numeric: rows.some((row) => typeof row[index] === 'number'),
    })),
  );
}

function section(content: ChartsSection): Child {
  return [
    h('h2', {}, content.heading),
    content.note !== undefined && note(content.note),
    h('div', { class: 'charts' }, content.charts?.map(plot)),
    content.table && figures(content.table),
  ];
}

startPage(({ title, lines, sections }: ChartsData) => {
  document.documentElement.dataset.theme = preferredTheme();
  document.title = title;
  const text = lines.map((line) => h('p', {}, line));
  show(document.body, h('main', { class: 'alone' }, heading(title), text, sections.map(section)));
});
