import type { BenchAnalysis, ItemReport } from '../../../coverage/analysis-types';
import { cellName } from '../../../coverage/group-shape';
import { counted } from '../../verdict';
import { type Child, h, show } from './dom';
import { href } from './route';
import { note, number, runLink, runRoute } from './widgets';

const MOST_CELLS = 10_000;
const UPRIGHT_COLUMNS = 10;
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

export interface Bin {
  name: string;
  count: number;
  run: number;
  state: 'covered' | 'waived' | 'hole' | 'excluded';
}

/** The last axis runs across, and the others down. Shades follow the logarithm of the count. */
export function heatMap(bench: BenchAnalysis, axes: ItemReport['axes'], bins: readonly Bin[]): Child {
  if (bins.length > MOST_CELLS) return note(`${number(bins.length)} cells are too many for a map.`);
  const [down, across] = [axes.slice(0, -1), axes.at(-1)!];
  const width = across.bins.length;
  const most = Math.log1p(Math.max(1, ...bins.map(({ count }) => count)));
  const caption = note('Point at a cell for its hits; follow it to the run that covered it.');
  const cell = ({ name, count, run, state }: Bin): HTMLElement => {
    const text = `${name}: ${state}, ${counted(count, 'hit')}`;
    const label = state === 'excluded' ? '' : count < 1000 ? count : compact.format(count);
    const content = run < 0 ? label : h('a', { href: href(runRoute(bench.runs[run])), tabindex: -1 }, label);
    const element = h(
      'td',
      { class: state, 'aria-label': text, 'data-stop': state === 'hole' && '' },
      content,
    );
    element.style.setProperty('--heat', `${Math.round(12 + (48 * Math.log1p(count)) / most)}%`);
    for (const event of ['pointerenter', 'focusin'])
      element.addEventListener(event, () =>
        show(caption, text, run >= 0 && [', covered by ', runLink(bench, run)]),
      );
    return element;
  };
  const rows = Array.from({ length: bins.length / width }, (_, row) => ({
    row,
    own: bins.slice(row * width, (row + 1) * width),
  }))
    .filter(({ own }) => own.some(({ state }) => state !== 'excluded'))
    .map(({ row, own }) => h('tr', {}, h('th', { scope: 'row' }, cellName(down, row)), own.map(cell)));
  const corner = h(
    'th',
    { class: 'corner' },
    `${down.map(({ name }) => name).join(', ')} ↓  ${across.name} →`,
  );
  const head = h(
    'tr',
    { class: width > UPRIGHT_COLUMNS && 'turned' },
    corner,
    across.bins.map((name) => h('th', { scope: 'col' }, h('span', {}, name))),
  );
  return [
    h('div', { class: 'heat', tabindex: 0 }, h('table', {}, h('thead', {}, head), h('tbody', {}, rows))),
    caption,
  ];
}
