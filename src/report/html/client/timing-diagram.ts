import { formatTime } from '../../../cosim/time';
import type { Timing } from '../../timing';
import { counted } from '../../verdict';
import { type Child, h, show, svg } from './dom';
import { matching } from './table';
import { note } from './widgets';

const ROW = 24;
const [HIGH, LOW, MIDDLE] = [4, 20, 12];
const CHARACTER = 6.7;
const SLANT = 3;
const MARGIN = 16;
const ZOOMS = { narrow: 24, medium: 42, wide: 72 };

/** A value from one time to another. */
interface Stretch {
  from: number;
  to: number;
  value: string;
}

type Scale = (time: number) => number;

/** A value seen just before an edge has stood since the edge before it. */
function stretchesOf(times: readonly number[], values: readonly string[], start: number): Stretch[] {
  const stretches: Stretch[] = [];
  values.forEach((value, index) => {
    const last = stretches.at(-1);
    if (last?.value === value) last.to = times[index];
    else stretches.push({ from: last?.to ?? start, to: times[index], value });
  });
  return stretches;
}

function clockStretches(
  { rising, falling }: Timing['clocks'][number],
  start: number,
  end: number,
): Stretch[] {
  const edges = [...rising, ...falling].sort((a, b) => a - b);
  const before = edges.map((time) => (rising.includes(time) ? '0' : '1'));
  const last = edges.at(-1)!;
  return [
    ...stretchesOf(edges, before, start),
    { from: last, to: end, value: before.at(-1) === '0' ? '1' : '0' },
  ];
}

function bitWave(stretches: readonly Stretch[], x: Scale): Child {
  const level = ({ value }: Stretch): number => (value === '0' ? LOW : HIGH);
  const steps = stretches.map((stretch) => `V${level(stretch)}H${x(stretch.to)}`).join('');
  const start = x(stretches[0].from);
  return [
    svg('path', { class: 'shade', d: `M${start} ${LOW}${steps}V${LOW}Z` }),
    svg('path', { class: 'wire', d: `M${start} ${level(stretches[0])}${steps}` }),
  ];
}

function busWave(stretches: readonly Stretch[], x: Scale): Child {
  return stretches.map(({ from, to, value }) => {
    const [left, right] = [x(from), x(to)];
    const slant = Math.min(SLANT, (right - left) / 2);
    const room = Math.floor((right - left - 2 * slant) / CHARACTER);
    const label = value.length <= room ? value : room > 1 ? `…${value.slice(1 - room)}` : '';
    const d = `M${left} ${MIDDLE}L${left + slant} ${HIGH}H${right - slant}L${right} ${MIDDLE}L${right - slant} ${LOW}H${left + slant}Z`;
    // A long stretch is labelled at its end, which is the part in view.
    const long = right - left > 300;
    return svg(
      'g',
      {},
      svg('title', {}, `0x${value}, last seen at ${formatTime(to)}`),
      svg('path', { class: 'bus', d }),
      svg(
        'text',
        { x: long ? right - 8 : (left + right) / 2, y: MIDDLE + 4, 'text-anchor': long ? 'end' : 'middle' },
        label,
      ),
    );
  });
}

function drawing(
  timing: Timing,
  signals: Timing['signals'],
  failedAt: number,
  cycleWidth: number,
): HTMLElement {
  const { times, clocks } = timing;
  const fastest = clocks.toSorted((a, b) => b.rising.length - a.rising.length)[0].rising;
  const period = (fastest.at(-1)! - fastest[0]) / (fastest.length - 1) || fastest[0] || 1;
  const start = times.length > 2 ? times[0] : Math.max(0, times[0] - period);
  // A failure long after the clocks have stopped is marked just past their last edge.
  const end = Math.min(failedAt, times.at(-1)! + 2 * period);
  const x: Scale = (time) => Math.round(((Math.min(time, end) - start) / period) * cycleWidth);
  const width = x(end) + MARGIN;
  const grid = fastest.map((time) => `M${x(time)} 0V${ROW}`).join('');
  const lane = (name: Child, last: Child, wave: Child): HTMLElement =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, h('div', {}, h('span', {}, name), h('small', {}, last))),
      h(
        'td',
        {},
        svg(
          'svg',
          { width, height: ROW },
          svg('path', { class: 'grid', d: grid }),
          wave,
          svg('path', { class: 'failure', d: `M${x(end)} 0V${ROW}` }),
        ),
      ),
    );
  const every = Math.ceil(110 / cycleWidth);
  const ticks = fastest
    .filter((_, index) => (fastest.length - 1 - index) % every === 0)
    .map((time) =>
      svg('text', { x: x(time) - 3, y: MIDDLE + 4, 'text-anchor': 'end', class: 'tick' }, formatTime(time)),
    );
  return h(
    'table',
    {},
    h('thead', {}, lane('port', 'at the last edge', ticks)),
    h(
      'tbody',
      {},
      clocks.map((clock) => lane(clock.name, '', bitWave(clockStretches(clock, start, end), x))),
      signals.map(({ name, width: bits, values }) =>
        lane(
          bits > 1 ? `${name}[${bits - 1}:0]` : name,
          values.at(-1),
          (bits > 1 || values.some((value) => /[xz]/.test(value)) ? busWave : bitWave)(
            stretchesOf(times, values, start),
            x,
          ),
        ),
      ),
    ),
  );
}

/** The ports up to a failure. Those that did not change are left out at first, unless the message names them. */
export function timingDiagram(timing: Timing, failedAt: number, message: string): Child {
  const words = new Set(message.split(/\W+/));
  const busy = timing.signals.filter(({ name, values }) => new Set(values).size > 1 || words.has(name));
  const filter = h('input', {
    type: 'search',
    placeholder: 'Filter ports',
    'aria-label': 'Filter the ports',
  });
  const all = h('input', { type: 'checkbox' });
  all.checked = busy.length === 0;
  const zoom = h(
    'select',
    { 'aria-label': 'Width of a cycle' },
    Object.entries(ZOOMS).map(([name, value]) => h('option', { value }, name)),
  );
  zoom.value = `${ZOOMS.wide}`;
  const waves = h('div', {
    class: 'panel waves',
    tabindex: 0,
    role: 'region',
    'aria-label': 'Timing diagram',
  });
  const draw = (): void => {
    const matches = matching(filter.value);
    const signals = (all.checked || filter.value ? timing.signals : busy).filter(({ name }) => matches(name));
    show(waves, drawing(timing, signals, failedAt, Number(zoom.value)));
    requestAnimationFrame(() => (waves.scrollLeft = waves.scrollWidth));
  };
  for (const control of [filter, all, zoom]) control.addEventListener('input', draw);
  draw();
  return [
    h(
      'div',
      { class: 'tools' },
      filter,
      zoom,
      h('label', {}, all, ` also the ${counted(timing.signals.length - busy.length, 'steady port')}`),
    ),
    waves,
    note(
      `Values are in hex, as each rising edge saw them. The red line is the failure, at ${formatTime(failedAt)}.`,
    ),
  ];
}
