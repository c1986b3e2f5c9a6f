import type { BenchAnalysis, ItemReport } from '../../../coverage/analysis-types';
import { cellName } from '../../../coverage/group-shape';
import { countColumn, figureColumn, runColumn, statusColumn } from './columns';
import { type Child, h, show } from './dom';
import { type Bin, heatMap } from './heat-map';
import { link, type Route } from './route';
import { table } from './table';
import { badge, heading, holesOf, meter, note, number, stateOf } from './widgets';

/** Further points and crosses are drawn when they are opened. */
const OPEN_AT_FIRST = 12;

export function groupsView(bench: BenchAnalysis): Child {
  const goalOf = (name: string): Child => {
    const goal = bench.goals.find((candidate) => candidate.name === `group ${name}`);
    return goal && [`${goal.goal}% `, badge(goal.met ? 'met' : 'missed')];
  };
  return [
    heading('Covergroups', bench.name),
    table(
      bench.groups,
      [
        {
          title: 'Covergroup',
          value: ({ name }) => name,
          cell: ({ name }) => [link({ view: 'group', bench: bench.name, name }, name), ' ', goalOf(name)],
        },
        figureColumn('Coverage', ({ figure }) => figure),
        countColumn('Holes', ({ figure }) => holesOf(figure)),
        countColumn('Points and crosses', ({ items }) => items.length),
        countColumn('Instances', ({ instances }) => instances.length),
        countColumn('Weight', ({ weight }) => weight),
      ],
      { sort: 1, filter: true },
    ),
  ];
}

function binsOf(item: ItemReport): Bin[] {
  const [excluded, waived] = [new Set(item.excluded), new Set(item.waived)];
  return item.counts.map((count, cell) => ({
    name: cellName(item.axes, cell),
    count,
    run: item.coveredBy[cell],
    state: excluded.has(cell)
      ? 'excluded'
      : stateOf({ coveredBy: item.coveredBy[cell], waived: waived.has(cell) }),
  }));
}

function itemBody(bench: BenchAnalysis, item: ItemReport): Child {
  const bins = binsOf(item);
  const list = (): Child =>
    table(
      bins.filter(({ state }) => state !== 'excluded'),
      [
        statusColumn(({ state }) => state),
        { title: 'Bin', value: ({ name }) => name },
        countColumn('Hits', ({ count }) => count),
        runColumn(bench, ({ run }) => run),
      ],
      { sort: 0, stop: ({ state }) => state === 'hole' },
    );
  if (item.axes.length === 1) return list();
  return [heatMap(bench, item.axes, bins), disclosure('As a list, holes first', list, false)];
}

function disclosure(summary: Child, content: () => Child, open: boolean): HTMLElement {
  const body = h('div', {}, open && content());
  const details = h('details', { open: open && '' }, h('summary', {}, summary), body);
  details.addEventListener('toggle', () => body.hasChildNodes() || show(body, content()));
  return details;
}

export function groupView(bench: BenchAnalysis, route: Route): Child {
  const group = bench.groups.find(({ name }) => name === route.name);
  const shown = route.instance ? group?.instances.find(({ path }) => path === route.instance) : group;
  if (!group || !shown) return undefined;
  const here = { view: 'group', bench: bench.name, name: group.name };
  const items = shown.items.toSorted((a, b) => (a.figure?.percent ?? 101) - (b.figure?.percent ?? 101));
  return [
    heading(
      [group.name, ' ', meter(shown.figure)],
      bench.name,
      link({ view: 'groups', bench: bench.name }, 'Covergroups'),
      ...(route.instance ? [route.instance] : []),
    ),
    group.instances.length > 1 && [
      table(
        group.instances,
        [
          {
            title: 'Instance',
            value: ({ path }) => path,
            cell: ({ path }) => link({ ...here, instance: path }, path),
          },
          figureColumn('Coverage', ({ figure }) => figure),
        ],
        { sort: 1 },
      ),
      route.instance
        ? note(link(here, 'Show the sum of all instances'))
        : note(
            'Below is the sum of all instances.',
            !group.mergeInstances && " The group's figure is their mean, so each has holes of its own.",
          ),
    ],
    items.map((item, index) => {
      const facts = [
        item.axes.length > 1 && `cross of ${item.axes.map(({ name }) => name).join(' × ')}`,
        item.atLeast > 1 && `at least ${number(item.atLeast)} hits`,
        item.weight !== 1 && `weight ${item.weight}`,
      ];
      const summary = [
        h('h2', {}, item.name),
        meter(item.figure),
        h('small', {}, facts.filter(Boolean).join(', ')),
      ];
      const open =
        item.name === route.at ||
        (index < OPEN_AT_FIRST && (holesOf(item.figure) > 0 || item.axes.length > 1));
      return h(
        'section',
        { class: 'item', 'data-at': item.name },
        disclosure(summary, () => itemBody(bench, item), open),
      );
    }),
  ];
}
