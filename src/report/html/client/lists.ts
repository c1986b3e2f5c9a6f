// The views that are a table and little else.
import type { BenchAnalysis, FeatureReport } from '../../../coverage/analysis-types';
import type { ReportData } from '../data';
import { countColumn, figureColumn, runColumn, statusColumn } from './columns';
import { type Child, h } from './dom';
import { link } from './route';
import { table } from './table';
import { heading, meter, mono, note, when } from './widgets';

/** A plan's pattern as words for a filter. */
const wordsOf = (pattern: string): string => pattern.replaceAll('*', ' ').trim();

function evidence(label: Child, outcome: string, tone: string): Child {
  return h('div', {}, label, ' ', h('small', { class: `whole ${tone}` }, outcome));
}

function featureTests(bench: string, { tests }: FeatureReport): Child {
  return tests.map(({ pattern, passed, failed }) => {
    const label = link({ view: 'runs', q: `${bench}/ ${wordsOf(pattern)}` }, pattern);
    if (failed > 0) return evidence(label, `${failed} of ${passed + failed} failed`, 'bad');
    return passed > 0 ? evidence(label, `${passed} passed`, 'good') : evidence(label, 'did not run', 'warn');
  });
}

function featureBins(bench: string, { bins }: FeatureReport): Child {
  return bins.map(({ pattern, metric, covered, total, waived }) => {
    const label = link(
      { view: metric === 'assertion' ? 'assertions' : 'bins', bench, q: wordsOf(pattern) },
      pattern,
    );
    if (total + waived === 0) return evidence(label, 'matches nothing', 'bad');
    return evidence(label, `${covered}/${total}`, covered === total ? 'good' : 'warn');
  });
}

export function planView({ name: bench, plan, figures }: BenchAnalysis): Child {
  if (!plan) return undefined;
  const patterns = (list: readonly { pattern: string }[]): string =>
    list.map(({ pattern }) => pattern).join(' ');
  return [
    heading(['Test plan ', meter(figures.plan)], bench),
    table(
      plan.features,
      [
        statusColumn(({ status }) => status),
        {
          title: 'Feature',
          value: ({ name }) => name,
          cell: ({ name, description }) => [name, description && note(description)],
        },
        { title: 'Specification', value: ({ spec }) => spec ?? '' },
        {
          title: 'Tests',
          value: ({ tests }) => patterns(tests),
          cell: (feature) => featureTests(bench, feature),
        },
        {
          title: 'Bins and assertions',
          value: ({ bins }) => patterns(bins),
          cell: (feature) => featureBins(bench, feature),
        },
      ],
      { sort: 0, filter: true },
    ),
    plan.unmappedTests.length > 0 && note(`Tests in no feature: ${plan.unmappedTests.join(', ')}`),
  ];
}

export function assertionsView(bench: BenchAnalysis): Child {
  return [
    heading(['Assertions ', meter(bench.figures.assertion)], bench.name),
    table(
      bench.assertions,
      [
        statusColumn(({ status, waived }) => (waived ? 'waived' : status)),
        {
          title: 'Property',
          value: ({ name }) => name,
          cell: ({ name, source }) =>
            source
              ? link({ view: 'source', bench: bench.name, name: source.file, at: `${source.line}` }, name)
              : name,
        },
        countColumn('Passes', ({ passes }) => passes),
        countColumn('Failures', ({ failures }) => failures),
        runColumn(bench, ({ coveredBy }) => coveredBy),
      ],
      { sort: 0, filter: true },
    ),
  ];
}

export function waiversView({ name, waivers }: BenchAnalysis): Child {
  return [
    heading('Waivers', name),
    table(
      waivers,
      [
        statusColumn(({ status }) => status),
        {
          title: 'Target',
          value: ({ target }) => target,
          cell: ({ target, detail }) => [mono(target), detail && note(detail)],
        },
        { title: 'Reason', value: ({ reason }) => reason },
        countColumn('Waived', ({ waived }) => waived),
        { title: 'Written at', value: ({ place }) => place },
      ],
      { sort: 0, filter: true },
    ),
  ];
}

export function baselineView({ name, baseline }: BenchAnalysis): Child {
  if (!baseline) return undefined;
  const changes = [
    ...baseline.lost.map((entry) => ({ ...entry, change: entry.removed ? 'no longer counted' : 'lost' })),
    ...baseline.gained.map((entry) => ({ ...entry, change: 'gained' })),
  ];
  return [
    heading('Change from the baseline', name),
    table(
      changes,
      [
        statusColumn(({ change }) => change),
        { title: 'Metric', value: ({ metric }) => metric },
        { title: 'What', value: ({ label }) => label },
      ],
      { sort: 0, filter: true },
    ),
  ];
}

export function complianceView({ compliance }: ReportData): Child {
  if (!compliance) return undefined;
  const { builds, seed, date, items } = compliance;
  return [
    heading('PCI compliance'),
    note(
      `${builds.map(({ name }) => name).join(', ')}; seed ${seed}. From `,
      mono('make compliance'),
      ` at ${when(date)}, apart from this regression.`,
    ),
    table(
      items,
      [
        statusColumn(({ status }) => status),
        { title: 'Item', value: ({ id }) => id, cell: ({ id }) => h('span', { class: 'whole' }, id) },
        {
          title: 'Expectation',
          value: ({ title }) => title,
          cell: ({ title }) => h('div', { class: 'prose' }, title),
        },
        { title: 'Evidence or reason', value: ({ reason }) => reason, cell: ({ reason }) => note(reason) },
      ],
      { sort: 0, filter: true },
    ),
  ];
}

export function testbenchView({ coverage: { testbench } }: ReportData): Child {
  if (!testbench) return undefined;
  return [
    heading(['TypeScript ', meter(testbench.lines)]),
    note(
      'Lines, from ',
      mono(testbench.source),
      testbench.branches && ['. Branches: ', meter(testbench.branches)],
    ),
    table(
      testbench.files,
      [{ title: 'File', value: ({ path }) => path }, figureColumn('Lines', ({ lines }) => lines)],
      { sort: 1, filter: true },
    ),
  ];
}
