import type { BenchAnalysis, ItemReport } from '../../../coverage/analysis-types';
import { cellName } from '../../../coverage/group-shape';
import { counted } from '../../verdict';
import { type Child, h, show } from './dom';
import { href } from './route';
import { note, number, runLink, runRoute } from './widgets';

const MOST_CELLS = 10_000;
const UPRIGHT_COLUMNS = 10;
const COLUMNS_IN_VIEW = 20;
const ROWS_IN_VIEW = 20;
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

export interface Bin {
  name: string;
  count: number;
  run: number;
  state: 'covered' | 'waived' | 'hole' | 'excluded';
}

/** The longest axis that fits across a screen, or else the shortest. */
function acrossAxis(axes: ItemReport['axes']): number {
  const lengths = axes.map(({ bins }) => bins.length);
  const fitting = lengths.filter((length) => length <= COLUMNS_IN_VIEW);
  return lengths.lastIndexOf(fitting.length > 0 ? Math.max(...fitting) : Math.min(...lengths));
}

const hasHole = ({ own }: { own: readonly Bin[] }): number =>
  Number(own.some(({ state }) => state === 'hole'));

/** One axis runs across, and the others down. Shades follow the logarithm of the count. */
export function heatMap(bench: BenchAnalysis, axes: ItemReport['axes'], bins: readonly Bin[]): Child {
  if (bins.length > MOST_CELLS) return note(`${number(bins.length)} cells are too many for a map.`);
  const chosen = acrossAxis(axes);
  const [down, across] = [axes.toSpliced(chosen, 1), axes[chosen]];
  const stride = axes.slice(chosen + 1).reduce((cells, axis) => cells * axis.bins.length, 1);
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
  const lines = Array.from({ length: bins.length / width }, (_, row) => {
    const first = Math.floor(row / stride) * stride * width + (row % stride);
    return { row, own: across.bins.map((_, column) => bins[first + column * stride]) };
  }).filter(({ own }) => own.some(({ state }) => state !== 'excluded'));
  if (lines.length > ROWS_IN_VIEW) lines.sort((a, b) => hasHole(b) - hasHole(a));
  const rows = lines.map(({ row, own }) =>
    h('tr', {}, h('th', { scope: 'row' }, cellName(down, row)), own.map(cell)),
  );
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
