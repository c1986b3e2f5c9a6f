import { type BenchAnalysis, BIN_METRICS } from '../../../coverage/analysis-types';
import type { PageData, ReportData } from '../data';
import { groupsView, groupView } from './covergroups';
import { designView } from './design';
import { type Child, h } from './dom';
import { failuresView, failureView } from './failures';
import { growthView } from './growth';
import { assertionsView, baselineView, complianceView, planView, testbenchView, waiversView } from './lists';
import { mutantsView, mutationView } from './mutation';
import { overview } from './overview';
import { href, link, type Route } from './route';
import { runsView, runView } from './runs';
import { searchView } from './search';
import { sourceView } from './source';
import { binsView, holesView } from './things';
import { heading, holesOf, note, number } from './widgets';

interface View<Subject> {
  /** Gives nothing if the route names something that the report does not have. */
  draw: (subject: Subject, route: Route) => Child;
  /** Its name in the menu; or the view that it is a part of. */
  title?: string;
  partOf?: string;
  /** Shown beside the name. A view with none of its things is left out of the menu. */
  count?: (subject: Subject) => number | undefined;
}

const MUTATION_VIEWS = new Map<string, View<PageData>>([
  [
    'mutation',
    {
      draw: mutationView,
      title: 'Mutation',
      count: ({ mutation }) => mutation?.flatMap(({ mutants }) => mutants).length,
    },
  ],
  ['mutants', { draw: mutantsView, partOf: 'mutation' }],
]);

const REPORT_VIEWS = new Map<string, View<ReportData>>([
  ['overview', { draw: overview, title: 'Overview' }],
  ['failures', { draw: failuresView, title: 'Failures', count: ({ failures }) => failures.length }],
  ['failure', { draw: failureView, partOf: 'failures' }],
  ['runs', { draw: runsView, title: 'Runs', count: ({ runs }) => runs.length }],
  ['run', { draw: runView, partOf: 'runs' }],
  [
    'compliance',
    { draw: complianceView, title: 'PCI compliance', count: ({ compliance }) => compliance?.items.length },
  ],
  ...MUTATION_VIEWS,
  [
    'testbench',
    { draw: testbenchView, title: 'TypeScript', count: ({ coverage }) => coverage.testbench?.files.length },
  ],
  ['search', { draw: searchView }],
]);

const BENCH_VIEWS = new Map<string, View<BenchAnalysis>>([
  ['plan', { draw: planView, title: 'Test plan', count: ({ plan }) => plan?.features.length }],
  [
    'holes',
    {
      draw: holesView,
      title: 'Holes',
      count: ({ figures }) => BIN_METRICS.reduce((sum, metric) => sum + holesOf(figures[metric]), 0),
    },
  ],
  ['groups', { draw: groupsView, title: 'Covergroups', count: ({ groups }) => groups.length }],
  ['group', { draw: groupView, partOf: 'groups' }],
  ['bins', { draw: binsView, partOf: 'groups' }],
  ['assertions', { draw: assertionsView, title: 'Assertions', count: ({ assertions }) => assertions.length }],
  ['design', { draw: designView, title: 'Design', count: ({ files }) => files.length }],
  ['source', { draw: sourceView, partOf: 'design' }],
  ['growth', { draw: growthView, title: 'Coverage against runs' }],
  ['waivers', { draw: waiversView, title: 'Waivers', count: ({ waivers }) => waivers.length }],
  [
    'baseline',
    {
      draw: baselineView,
      title: 'Baseline',
      count: ({ baseline }) => baseline && baseline.gained.length + baseline.lost.length,
    },
  ],
]);

export function drawView(data: PageData, route: Route): Child {
  if (!('coverage' in data)) return MUTATION_VIEWS.get(route.view)?.draw(data, route) ?? mutationView(data);
  const bench = data.coverage.benches.find(({ name }) => name === route.bench);
  const content = bench
    ? BENCH_VIEWS.get(route.view)?.draw(bench, route)
    : REPORT_VIEWS.get(route.view)?.draw(data, route);
  return (
    content ?? [
      heading('Not in this report'),
      note('The link may be from another regression. ', link({ view: 'overview' }, 'Overview')),
    ]
  );
}

/** The menu's entry under which a route falls. */
export function menuAddress({ view, bench }: Route): string {
  return href({ view: (BENCH_VIEWS.get(view) ?? REPORT_VIEWS.get(view))?.partOf ?? view, bench });
}

function entries<Subject>(views: Map<string, View<Subject>>, subject: Subject, bench?: string): Child {
  return Array.from(views, ([view, { title, count }]) => {
    const amount = count?.(subject);
    if (!title || (count && !amount)) return undefined;
    return link(
      { view, bench },
      title,
      amount && h('small', { class: view === 'failures' && 'bad' }, number(amount)),
    );
  });
}

export function menu(data: PageData): Child {
  if (!('coverage' in data)) return entries(MUTATION_VIEWS, data);
  return [
    entries(REPORT_VIEWS, data),
    data.coverage.benches.map((bench) =>
      h('details', { open: '' }, h('summary', {}, bench.name), entries(BENCH_VIEWS, bench, bench.name)),
    ),
  ];
}
