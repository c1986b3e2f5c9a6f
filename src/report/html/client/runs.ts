import type { ReportData, RunRow } from '../data';
import { countColumn, statusColumn } from './columns';
import { type Child, h } from './dom';
import { link, type Route } from './route';
import { table } from './table';
import { badge, command, copyButton, heading, mono, note, number, runName, runRoute } from './widgets';

function failureLink({ group, message }: RunRow): Child {
  return group !== undefined && link({ view: 'failure', name: `${group + 1}` }, message || 'its failure');
}

export function runsTable(runs: readonly RunRow[], filter = false): Child {
  return table(
    runs,
    [
      statusColumn(({ status }) => status),
      { title: 'Test', value: ({ test }) => test, cell: (run) => link(runRoute(run), run.test) },
      { title: 'Seed', value: ({ seed }) => seed, cell: ({ seed }) => seed, numeric: true },
      countColumn('Cycles', ({ cycles }) => cycles),
      {
        title: 'Seconds',
        value: ({ seconds }) => seconds,
        cell: ({ seconds }) => seconds.toFixed(2),
        numeric: true,
      },
      ...(runs.some(({ message }) => message)
        ? [{ title: 'Failure', value: (run: RunRow) => run.message ?? '', cell: failureLink }]
        : []),
      { title: 'Replay', value: ({ digest }) => digest, cell: (run) => copyButton(run.replay) },
    ],
    { sort: 0, filter },
  );
}

export function runsView(data: ReportData): Child {
  return [heading('Runs'), runsTable(data.runs, true)];
}

export function runView(data: ReportData, { name }: Route): Child {
  const run = data.runs.find((candidate) => runName(candidate) === name);
  if (!run) return undefined;
  const folder = `runs/${run.test}/${run.seed}`;
  return [
    heading(
      [name, ' ', badge(run.status)],
      link({ view: 'runs' }, 'Runs'),
      link({ view: 'runs', q: run.test }, run.test),
    ),
    h('p', {}, failureLink(run)),
    h(
      'p',
      {},
      `${number(run.cycles)} cycles in ${run.seconds.toFixed(2)} s`,
      run.digest !== '' && [', digest ', mono(run.digest)],
    ),
    command(run.replay),
    note(
      'Its log is ',
      h('a', { href: `../${folder}/run.log` }, `${folder}/run.log`),
      " in the regression's folder.",
    ),
  ];
}
