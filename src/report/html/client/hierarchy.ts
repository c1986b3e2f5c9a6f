import type { BenchAnalysis, FileReport } from '../../../coverage/analysis-types';
import { sumOfFigures } from '../../../coverage/figures';
import { figureColumn } from './columns';
import { type Child, h } from './dom';
import { link } from './route';
import { table } from './table';
import { titled } from './widgets';

interface Scope {
  name: string;
  path: string;
  /** Absent for a generate block, and for a module that only connects others. */
  instance?: BenchAnalysis['hierarchy'][number];
  /** Its own file and those of all below it. */
  files: Set<string>;
  children: Map<string, Scope>;
}

type Row = Scope & { depth: number };

const newScope = (name: string, path: string): Scope => ({
  name,
  path,
  files: new Set(),
  children: new Map(),
});

function treeOf({ hierarchy }: BenchAnalysis): Map<string, Scope> {
  const tops = new Map<string, Scope>();
  for (const instance of hierarchy) {
    let siblings = tops;
    instance.path.split('.').forEach((name, depth, names) => {
      const path = names.slice(0, depth + 1).join('.');
      const scope = siblings.get(name) ?? newScope(name, path);
      siblings.set(name, scope);
      scope.files.add(instance.file);
      if (path === instance.path) scope.instance ??= instance;
      siblings = scope.children;
    });
  }
  return tops;
}

/** In the tree's order. A scope with nothing but one child shares that child's row. */
function rowsOf(scopes: Map<string, Scope>, depth = 0, prefix = ''): Row[] {
  return [...scopes.values()].flatMap((scope) =>
    !scope.instance && scope.children.size === 1
      ? rowsOf(scope.children, depth, `${prefix}${scope.name}.`)
      : [{ ...scope, name: prefix + scope.name, depth }, ...rowsOf(scope.children, depth + 1)],
  );
}

export function hierarchyTable(
  bench: BenchAnalysis,
  metrics: readonly (keyof FileReport['figures'])[],
): Child {
  const figures = new Map(bench.files.map((file) => [file.path, file.figures]));
  const nameCell = ({ name, path, depth, instance }: Row): Child => {
    const label = instance ? link({ view: 'source', bench: bench.name, name: instance.file }, name) : name;
    const element = h('span', { class: 'scope', title: path }, label);
    element.style.setProperty('--depth', `${depth}`);
    return element;
  };
  return table(rowsOf(treeOf(bench)), [
    { title: 'Instance', value: ({ path }) => path, cell: nameCell },
    { title: 'Module', value: ({ instance }) => instance?.module ?? '' },
    ...metrics.map((metric) =>
      figureColumn(titled(metric), ({ files }: Row) =>
        sumOfFigures(Array.from(files, (file) => figures.get(file)?.[metric])),
      ),
    ),
  ]);
}
