import type { BenchAnalysis, Figure, FileReport } from '../../../coverage/analysis-types';
import { ratio } from '../../../coverage/figures';
import { countColumn, figureColumn } from './columns';
import { type Child, h } from './dom';
import { link } from './route';
import { table } from './table';
import { heading, holesOf, note } from './widgets';

export const CODE_METRICS = ['line', 'branch', 'toggle'] as const;
export const titled = (word: string): string => word[0].toUpperCase() + word.slice(1);

type Instance = BenchAnalysis['hierarchy'][number];

function sum(figures: readonly (Figure | undefined)[]): Figure | undefined {
  const add = (key: keyof Figure): number =>
    figures.reduce((total, figure) => total + (figure?.[key] ?? 0), 0);
  return ratio(add('covered'), add('total'), add('waived'));
}

function hierarchyTable(bench: BenchAnalysis, metrics: readonly (typeof CODE_METRICS)[number][]): Child {
  const files = new Map(bench.files.map((file) => [file.path, file]));
  const contains = (outer: Instance, inner: Instance): boolean => inner.path.startsWith(`${outer.path}.`);
  const rows = bench.hierarchy.map((instance) => {
    const above = bench.hierarchy.filter((other) => contains(other, instance));
    const within = [instance, ...bench.hierarchy.filter((other) => contains(instance, other))];
    const parent = Math.max(-1, ...above.map(({ path }) => path.length));
    const own = [...new Set(within.map(({ file }) => files.get(file)))];
    return { ...instance, depth: above.length, name: instance.path.slice(parent + 1), own };
  });
  type Row = (typeof rows)[number];
  const nameCell = ({ name, depth, file, path }: Row): Child => {
    const element = h(
      'span',
      { title: path },
      depth > 0 && h('span', { class: 'note' }, '└ '),
      link({ view: 'source', bench: bench.name, name: file }, name),
    );
    element.style.paddingLeft = `${Math.max(0, depth - 1) * 1.2}em`;
    return element;
  };
  return table(rows, [
    { title: 'Instance', value: ({ path }) => path, cell: nameCell },
    { title: 'Module', value: ({ module }) => module },
    ...metrics.map((metric) =>
      figureColumn(titled(metric), ({ own }: Row) => sum(own.map((file) => file?.figures[metric]))),
    ),
  ]);
}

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
