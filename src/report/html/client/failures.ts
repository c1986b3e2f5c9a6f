import { formatTime } from '../../../cosim/time';
import { counted } from '../../verdict';
import type { FailureReport, ReportData } from '../data';
import { countColumn } from './columns';
import { type Child, h } from './dom';
import { link, type Route } from './route';
import { runsTable } from './runs';
import { table } from './table';
import { timingDiagram } from './timing-diagram';
import { command, copyButton, heading, mono, note, runName, runRoute } from './widgets';

const routeOf = ({ run }: FailureReport): Route => ({ view: 'failure', name: `${run.group! + 1}` });

function shortest({ run, count }: FailureReport): Child {
  return [
    count > 1 && 'Shortest: ',
    link(runRoute(run), runName(run)),
    run.failedAt !== undefined && ` at ${formatTime(run.failedAt)}`,
  ];
}

export function failureCard(failure: FailureReport): Child {
  const { run, count, tests, signature } = failure;
  const facts = [
    run.failedAt !== undefined && `${count > 1 ? 'the shortest ' : ''}fails at ${formatTime(run.failedAt)}`,
    tests.length > 1 && `in ${tests.length} tests`,
  ];
  return h(
    'article',
    { class: 'panel card', 'data-stop': '' },
    h(
      'h3',
      {},
      h('span', { class: 'badge bad' }, counted(count, 'run')),
      link(routeOf(failure), run.message || signature),
    ),
    h('div', { class: 'tools' }, command(run.replay), note(facts.filter(Boolean).join(', '))),
  );
}

export function failuresView(data: ReportData): Child {
  return [
    heading('Failures'),
    table(
      data.failures,
      [
        countColumn('Runs', ({ count }) => count),
        {
          title: 'Signature',
          value: ({ signature }) => signature,
          cell: (failure) => link(routeOf(failure), failure.signature),
        },
        { title: 'Tests', value: ({ tests }) => tests.join(', ') },
        {
          title: 'Replay',
          value: ({ run }) => runName(run),
          cell: ({ run }) => copyButton(run.replay),
        },
      ],
      { filter: true },
    ),
  ];
}

export function failureView(data: ReportData, route: Route): Child {
  const index = Number(route.name) - 1;
  const failure = data.failures[index] as FailureReport | undefined;
  if (!failure) return undefined;
  const { run, text, recent, timing } = failure;
  const { replay } = run;
  const log = h('pre', { class: 'panel log', tabindex: 0 }, recent.join('\n'));
  requestAnimationFrame(() => (log.scrollTop = log.scrollHeight));
  return [
    heading(
      h('span', { class: 'signature' }, failure.signature),
      link({ view: 'failures' }, 'Failures'),
      shortest(failure),
    ),
    h('pre', { class: 'panel message' }, text),
    h(
      'div',
      { class: 'tools' },
      command(replay),
      run.status === 'failed' && command(replay.replace('replay', 'shrink')),
    ),
    h('h2', {}, 'Last transactions'),
    recent.length > 0 ? log : note('No monitor published a transaction before the failure.'),
    h('h2', {}, 'Last cycles'),
    timing
      ? timingDiagram(timing, run.failedAt ?? 0, text)
      : note('This run has no recording. Its replay writes ', mono('waves.fst'), '.'),
    h('h2', {}, `${counted(failure.count, 'run')} with this signature`),
    runsTable(data.runs.filter(({ group }) => group === index)),
  ];
}
