import { type BenchAnalysis, type Metric, METRICS } from '../../../coverage/analysis-types';
import { formatPercent } from '../../../coverage/figures';
import { counted } from '../../verdict';
import type { ReportData } from '../data';
import { type Child, h } from './dom';
import { failureCard } from './failures';
import { href, link } from './route';
import { bar, mono, note, number, when } from './widgets';

const FAILURES_SHOWN = 3;
const PROBLEMS_SHOWN = 20;
const VIEWS = {
  functional: 'groups',
  assertion: 'assertions',
  line: 'design',
  branch: 'design',
  toggle: 'design',
  plan: 'plan',
};

function figureCell(bench: BenchAnalysis, metric: Metric): Child {
  const figure = bench.figures[metric];
  const goal = bench.goals.find(({ name, goal: percent }) => name === metric && percent > 0);
  if (!figure) return h('span', { class: goal?.met === false ? 'bad' : 'note' }, goal ? 'not measured' : '–');
  const change = figure.percent - (bench.baseline?.before[metric] ?? figure.percent);
  const tone = goal ? (goal.met ? 'good' : 'bad') : 'muted';
  return h(
    'a',
    {
      class: 'figure',
      href: href({ view: VIEWS[metric], bench: bench.name }),
      title: `${figure.covered} of ${figure.total}, ${figure.waived} waived`,
    },
    h('strong', {}, formatPercent(figure.percent)),
    change !== 0 &&
      h(
        'small',
        { class: change > 0 ? 'good' : 'bad' },
        ` ${change > 0 ? '▲' : '▼'}${Math.abs(change).toFixed(2)}`,
      ),
    bar(figure.percent, tone, goal?.goal),
    h(
      'small',
      { class: goal?.met === false && 'bad' },
      goal ? `goal ${goal.goal}% ${goal.met ? 'met' : 'missed'}` : 'no goal',
    ),
  );
}

function benchCell({ name, runs, baseline }: BenchAnalysis): Child {
  const changes =
    baseline && `${number(baseline.gained.length)} gained, ${number(baseline.lost.length)} lost`;
  return [
    h('strong', {}, name),
    h('small', {}, link({ view: 'runs', q: `${name}/` }, counted(runs.length, 'run'))),
    changes && h('small', {}, link({ view: 'baseline', bench: name }, changes)),
  ];
}

function coverageMatrix(benches: readonly BenchAnalysis[]): Child {
  const metrics = METRICS.filter((metric) =>
    benches.some(
      ({ figures, goals }) => figures[metric] ?? goals.some(({ name, met }) => name === metric && !met),
    ),
  );
  const head = h(
    'tr',
    {},
    ['bench', ...metrics].map((title) => h('th', { scope: 'col' }, title)),
  );
  const rows = benches.map((bench) =>
    h(
      'tr',
      { 'data-stop': '' },
      h('td', { class: 'bench' }, benchCell(bench)),
      metrics.map((metric) => h('td', {}, figureCell(bench, metric))),
    ),
  );
  return h(
    'div',
    { class: 'panel' },
    h('table', { class: 'matrix' }, h('thead', {}, head), h('tbody', {}, rows)),
  );
}

function missedGroupGoals({ name: bench, goals }: BenchAnalysis): Child {
  return goals
    .filter(({ name, met }) => !met && name.startsWith('group '))
    .map(({ name, goal, percent }) =>
      h(
        'p',
        { class: 'bad' },
        link({ view: 'group', bench, name: name.slice('group '.length) }, `${bench} ${name}`),
        `: ${formatPercent(percent)}, goal ${goal}% missed`,
      ),
    );
}

function complianceLine({ compliance }: ReportData): Child {
  if (!compliance) return undefined;
  const count = (status: string): number => compliance.items.filter((item) => item.status === status).length;
  return [
    h('h2', {}, 'PCI compliance'),
    h(
      'p',
      {},
      link({ view: 'compliance' }, counted(compliance.items.length, 'item')),
      `: ${count('passed')} passed, `,
      h('span', { class: count('failed') > 0 && 'bad' }, `${count('failed')} failed`),
      `, ${count('not-applicable')} not applicable`,
    ),
  ];
}

export function overview(data: ReportData): Child {
  const { verdict, failures, problems, runs } = data;
  const { benches } = data.coverage;
  const total = (key: 'cycles' | 'seconds'): string =>
    number(Math.round(runs.reduce((sum, run) => sum + run[key], 0)));
  const facts = {
    suite: data.suite,
    'base seed': data.seed,
    cycles: total('cycles'),
    'run time': `${total('seconds')} s`,
    ended: when(data.date),
  };
  return [
    h(
      'header',
      { class: `verdict ${verdict.tone}` },
      h('div', {}, h('h1', {}, verdict.headline), h('p', {}, verdict.detail)),
      h(
        'dl',
        {},
        Object.entries(facts).map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))),
      ),
    ),
    problems.length > 0 && [
      h('h2', {}, 'Problems'),
      h(
        'ul',
        { class: 'bad' },
        problems.slice(0, PROBLEMS_SHOWN).map((problem) => h('li', {}, problem)),
      ),
      problems.length > PROBLEMS_SHOWN &&
        note(`And ${problems.length - PROBLEMS_SHOWN} more in results.json.`),
    ],
    failures.length > 0 && [
      h('h2', {}, 'Failures'),
      failures.slice(0, FAILURES_SHOWN).map(failureCard),
      failures.length > FAILURES_SHOWN &&
        h('p', {}, link({ view: 'failures' }, `All ${number(failures.length)} kinds of failure`)),
    ],
    h('h2', {}, 'Coverage'),
    coverageMatrix(benches),
    benches.map(missedGroupGoals),
    !benches.some(({ baseline }) => baseline) &&
      note('To see what changed, give a baseline: ', mono('make coverage BASELINE=<folder>')),
    complianceLine(data),
  ];
}
