import type { BenchAnalysis, FileReport, LineReport, PointReport } from '../../../coverage/analysis-types';
import { CODE_METRICS } from './design';
import { type Child, h } from './dom';
import { highlightLines } from './highlight';
import { href, link, type Route } from './route';
import { heading, meter, note, number, runName, runRoute, stateOf } from './widgets';

const TOGGLES_NAMED = 16;

function pointsByLine({ points }: FileReport): Map<number, PointReport[]> {
  const byLine = new Map<number, PointReport[]>();
  for (const point of points.filter(({ kind }) => kind !== 'line')) {
    if (!byLine.has(point.line)) byLine.set(point.line, []);
    byLine.get(point.line)!.push(point);
  }
  return byLine;
}

/** A count that leads to the run that covered it. */
function hits(bench: BenchAnalysis, { coveredBy, count }: LineReport, label = number(count)): Child {
  if (coveredBy < 0) return label;
  const run = bench.runs[coveredBy];
  return h('a', { href: href(runRoute(run)), title: `covered by ${runName(run)}`, tabindex: -1 }, label);
}

function chips(bench: BenchAnalysis, points: readonly PointReport[]): Child {
  const toggles = points.filter(({ kind }) => kind === 'toggle');
  const missing = toggles.filter((point) => stateOf(point) === 'hole').map(({ name }) => name);
  const covered = toggles.filter((point) => stateOf(point) === 'covered').length;
  const named = `${missing.slice(0, TOGGLES_NAMED).join(', ')}${missing.length > TOGGLES_NAMED ? ', …' : ''}`;
  return [
    points
      .filter(({ kind }) => kind !== 'toggle')
      .map((point) =>
        h(
          'span',
          { class: `chip ${stateOf(point)}` },
          hits(bench, point, `${point.name} ${number(point.count)}`),
        ),
      ),
    toggles.length > 0 &&
      h(
        'span',
        {
          class: `chip ${missing.length > 0 ? 'hole' : 'covered'}`,
          title: missing.length > 0 && `never: ${named}`,
        },
        `toggles ${covered}/${covered + missing.length}`,
      ),
  ];
}

export function sourceView(bench: BenchAnalysis, route: Route): Child {
  const file = bench.files.find(({ path }) => path === route.name);
  if (!file) return undefined;
  const counts = new Map(file.lines.map((line) => [line.line, line]));
  const points = pointsByLine(file);
  const text = file.source && highlightLines(file.source);
  const numbers =
    text?.map((_, index) => index + 1) ??
    [...new Set([...counts.keys(), ...points.keys()])].sort((a, b) => a - b);
  const rows = numbers.map((at) => {
    const line = counts.get(at);
    const own = points.get(at) ?? [];
    const partial = own.some((point) => stateOf(point) === 'hole');
    let state: string | undefined = line && stateOf(line);
    if (partial && state !== 'hole') state = 'partial';
    return h(
      'tr',
      { class: state, 'data-at': at, 'data-stop': (state === 'hole' || partial) && '' },
      h('th', { scope: 'row' }, h('a', { href: href({ ...route, at: `${at}` }), tabindex: -1 }, at)),
      h('td', { class: 'hits' }, line && (line.waived ? 'waived' : hits(bench, line))),
      h('td', { class: 'text' }, h('code', {}, text?.[at - 1]), chips(bench, own)),
    );
  });
  return [
    heading(file.path, bench.name, link({ view: 'design', bench: bench.name }, 'Design')),
    h(
      'div',
      { class: 'tools' },
      CODE_METRICS.map(
        (metric) => file.figures[metric] && h('span', {}, `${metric} `, meter(file.figures[metric])),
      ),
    ),
    !text &&
      h(
        'p',
        { class: 'warn' },
        'The file is missing or has changed since the runs, so only its counts are shown.',
      ),
    h('div', { class: 'panel' }, h('table', { class: 'source' }, h('tbody', {}, rows))),
    note(
      'Red lines have a statement or a way that never ran; amber ones have a branch or a toggle left. A count is that of verilator_coverage, and leads to the run that covered it.',
    ),
  ];
}
