import { formatPercent } from '../../../coverage/figures';
import type { MutantResult } from '../../mutation-results';
import { fateText, type Score, scoreOf, scoresByModule, STATUSES } from '../../mutation-score';
import type { MutationReport, PageData } from '../data';
import { statusColumn } from './columns';
import { type Child, h } from './dom';
import { link, type Route } from './route';
import { type Column, table } from './table';
import { bar, copyButton, heading, mono, note, number, titled, when } from './widgets';

function share(percent: number): Child {
  return h(
    'span',
    { class: 'meter' },
    h('strong', {}, formatPercent(percent)),
    bar(percent, percent === 100 ? 'good' : 'warn'),
  );
}

const SCORE_COLUMNS: Column<Score>[] = [
  { title: 'Raw', value: ({ raw }) => raw, cell: ({ raw }) => share(raw) },
  {
    title: 'After waivers',
    value: ({ afterWaivers }) => afterWaivers,
    cell: ({ afterWaivers }) => share(afterWaivers),
  },
  ...STATUSES.map((status) => ({
    title: titled(status),
    value: (score: Score) => score[status],
    numeric: true,
  })),
];

function diff({ diff: { before, from, to, after } }: MutantResult): Child {
  const side = (tag: 'del' | 'ins', mark: string, text: string): Child =>
    h('div', {}, mark, before.trimStart(), h(tag, {}, text), after);
  return h('code', { class: 'diff' }, side('del', '- ', from), side('ins', '+ ', to));
}

/** A link into the source view, where the page has that file. */
function place(data: PageData, bench: string, { file, line }: MutantResult): Child {
  const files =
    'coverage' in data ? data.coverage.benches.find(({ name }) => name === bench)?.files : undefined;
  const label = `${file}:${line}`;
  return files?.some(({ path }) => path === file)
    ? link({ view: 'source', bench, name: file, at: `${line}` }, label)
    : label;
}

function benchView(data: PageData, report: MutationReport): Child {
  const { bench, mutants, population, suite, seed, date, runs, compared, problems } = report;
  const whole = scoreOf(mutants);
  return [
    heading(
      `Mutants: ${formatPercent(whole.raw)} raw, ${formatPercent(whole.afterWaivers)} after waivers`,
      bench,
    ),
    note(
      `${number(mutants.length)} of ${number(population)} mutants, by seed ${seed}, against the ${suite} suite. From `,
      mono('tsuvm mutate'),
      ` at ${when(date)}. With no mutant selected ${runs} runs passed, and the ${compared} that were compared have the original's digests.`,
    ),
    problems.map((problem) => h('p', { class: 'bad' }, problem)),
    table([whole], SCORE_COLUMNS),
    h('h2', {}, 'Mutants, the living first'),
    table(
      mutants,
      [
        statusColumn(({ status }) => status),
        {
          title: 'Change',
          value: ({ file, line }) => `${file}:${line}`,
          text: ({ file, module, kind, diff: { from } }) => `${file} ${module} ${kind} ${from}`,
          cell: (mutant) => [place(data, bench, mutant), ' ', h('small', {}, mutant.kind), diff(mutant)],
        },
        {
          title: 'Evidence or reason',
          value: fateText,
          cell: (mutant) => [
            note(fateText(mutant)),
            mutant.waiver && copyButton(mutant.waiver, 'Copy a waiver'),
          ],
        },
      ],
      { sort: 0, filter: true, stop: ({ killedBy }) => killedBy === undefined },
    ),
  ];
}

function modulesView({ bench, mutants }: MutationReport): Child {
  const modules: Column<Score & { module: string }> = {
    title: 'Module',
    value: ({ module }) => module,
    cell: ({ module }) => link({ view: 'mutants', name: bench, q: module }, module),
  };
  const whole = scoreOf(mutants);
  return [
    h(
      'h2',
      {},
      link({ view: 'mutants', name: bench }, bench),
      `: ${formatPercent(whole.raw)} raw, ${formatPercent(whole.afterWaivers)} after waivers`,
    ),
    table(scoresByModule(mutants), [modules, ...SCORE_COLUMNS], { sort: 1 }),
  ];
}

export function mutationView({ mutation = [] }: PageData): Child {
  return mutation.length > 0 ? [heading('Mutation scores'), mutation.map(modulesView)] : undefined;
}

export function mutantsView(data: PageData, { name }: Route): Child {
  const report = data.mutation?.find(({ bench }) => bench === name);
  return report && benchView(data, report);
}
