import type { ReportData } from '../data';
import type { Child } from './dom';
import { link, type Route } from './route';
import { matching, table } from './table';
import { thingsOf } from './things';
import { badge, heading, note, number, runName, runRoute, stateOf } from './widgets';

interface Found {
  kind: string;
  label: string;
  route: Route;
  status?: string;
}

function* everything({ failures, runs, coverage, compliance }: ReportData): Generator<Found> {
  for (const [index, { text }] of failures.entries())
    yield {
      kind: 'failure',
      label: text.split('\n', 1)[0],
      route: { view: 'failure', name: `${index + 1}` },
      status: 'failed',
    };
  for (const test of new Set(runs.map((run) => run.test)))
    yield { kind: 'test', label: test, route: { view: 'runs', q: test } };
  for (const { name: bench, plan, groups, files, hierarchy } of coverage.benches) {
    for (const { name, status } of plan?.features ?? [])
      yield { kind: 'feature', label: name, route: { view: 'plan', bench, q: name }, status };
    for (const { name } of groups)
      yield { kind: 'covergroup', label: name, route: { view: 'group', bench, name } };
    for (const { path } of files)
      yield { kind: 'file', label: path, route: { view: 'source', bench, name: path } };
    for (const { path, file } of hierarchy)
      yield { kind: 'instance', label: path, route: { view: 'source', bench, name: file } };
  }
  for (const { id, title, status } of compliance?.items ?? [])
    yield { kind: 'compliance', label: `${id} ${title}`, route: { view: 'compliance', q: id }, status };
  for (const bench of coverage.benches)
    for (const thing of thingsOf(bench)) yield { ...thing, status: stateOf(thing) };
  for (const run of runs)
    yield { kind: 'run', label: runName(run), route: runRoute(run), status: run.status };
}

let index: Found[] | undefined;

export function searchView(data: ReportData, { q = '' }: Route): Child {
  const matches = matching(q);
  const found = (index ??= [...everything(data)]).filter(({ kind, label, route, status }) =>
    matches(`${kind} ${route.bench ?? ''} ${label} ${status ?? ''}`),
  );
  return [
    heading(`Search: ${q}`),
    note(`${number(found.length)} found`),
    table(found, [
      { title: 'Kind', value: ({ kind }) => kind },
      { title: 'Name', value: ({ label }) => label, cell: ({ label, route }) => link(route, label) },
      { title: 'Bench', value: ({ route }) => route.bench ?? '' },
      { title: 'Status', value: ({ status }) => status ?? '', cell: ({ status }) => status && badge(status) },
    ]),
  ];
}
