import type { BenchAnalysis, FileReport } from '../../../coverage/analysis-types';
import { countColumn, figureColumn } from './columns';
import { type Child, h } from './dom';
import { hierarchyTable } from './hierarchy';
import { link } from './route';
import { table } from './table';
import { heading, holesOf, note, titled } from './widgets';

export const CODE_METRICS = ['line', 'branch', 'toggle'] as const;

export function designView(bench: BenchAnalysis): Child {
  const metrics = CODE_METRICS.filter((metric) => bench.figures[metric]);
  const holes = ({ figures }: FileReport): number =>
    metrics.reduce((total, metric) => total + holesOf(figures[metric]), 0);
  return [
    heading('Design', bench.name),
    h('h2', {}, 'Hierarchy'),
    hierarchyTable(bench, metrics),
    note(
      "A figure takes in the files of an instance and of all below it. A module's instances share their counts.",
    ),
    h('h2', {}, 'Files'),
    table(
      bench.files.toSorted((a, b) => holes(b) - holes(a)),
      [
        {
          title: 'File',
          value: ({ path }) => path,
          cell: ({ path }) => link({ view: 'source', bench: bench.name, name: path }, path),
        },
        countColumn('Holes', holes),
        ...metrics.map((metric) =>
          figureColumn(titled(metric), ({ figures }: FileReport) => figures[metric]),
        ),
      ],
      { filter: true },
    ),
  ];
}
