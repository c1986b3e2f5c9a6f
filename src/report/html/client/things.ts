// Everything of a bench that can be covered, as one list: for its holes, and for search.
import type { BenchAnalysis, Covered } from '../../../coverage/analysis-types';
import { groupBins } from '../../../coverage/entries';
import { runColumn, statusColumn } from './columns';
import type { Child } from './dom';
import { link, type Route } from './route';
import { table } from './table';
import { heading, stateOf } from './widgets';

export interface Thing extends Covered {
  kind: string;
  label: string;
  route: Route;
}

export function* thingsOf({ name: bench, groups, assertions, files }: BenchAnalysis): Generator<Thing> {
  for (const group of groups) {
    const owners = new Map(group.instances.flatMap(({ path, items }) => items.map((item) => [item, path])));
    for (const { name, item, coveredBy, waived } of groupBins(group)) {
      const route = { view: 'group', bench, name: group.name, instance: owners.get(item), at: item.name };
      yield {
        kind: group.weight * item.weight > 0 ? 'bin' : 'bin without weight',
        label: name,
        route,
        coveredBy,
        waived,
      };
    }
  }
  for (const { name, coveredBy, waived } of assertions.filter(({ status }) => status !== 'uncounted'))
    yield {
      kind: 'assertion',
      label: name,
      route: { view: 'assertions', bench, q: name },
      coveredBy,
      waived,
    };
  for (const { path, source, lines, points } of files) {
    const place = (
      kind: string,
      text: string,
      { line, coveredBy, waived }: Covered & { line: number },
    ): Thing => {
      const route = { view: 'source', bench, name: path, at: `${line}` };
      return { kind, label: `${path}:${line} ${text}`, route, coveredBy, waived };
    };
    const textAt = (line: number): string => source?.[line - 1]?.trim() ?? '';
    for (const line of lines) yield place('line', textAt(line.line), line);
    for (const point of points) {
      if (point.kind === 'branch') yield place('branch', `(${point.name}) ${textAt(point.line)}`, point);
      if (point.kind === 'toggle') yield place('toggle', point.name, point);
    }
  }
}

export function holesView(bench: BenchAnalysis): Child {
  const holes = [...thingsOf(bench)].filter((thing) => stateOf(thing) === 'hole');
  return [
    heading('Holes', bench.name),
    table(
      holes,
      [
        { title: 'Kind', value: ({ kind }) => kind },
        { title: 'Hole', value: ({ label }) => label, cell: ({ label, route }) => link(route, label) },
      ],
      { filter: true },
    ),
  ];
}

export function binsView(bench: BenchAnalysis): Child {
  return [
    heading('Bins', bench.name, link({ view: 'groups', bench: bench.name }, 'Covergroups')),
    table(
      [...thingsOf({ ...bench, assertions: [], files: [] })],
      [
        statusColumn<Thing>(stateOf),
        { title: 'Bin', value: ({ label }) => label, cell: ({ label, route }) => link(route, label) },
        runColumn(bench, ({ coveredBy }) => coveredBy),
      ],
      { sort: 0, filter: true },
    ),
  ];
}
