import { button, type Child, h, show } from './dom';
import { currentRoute, href } from './route';
import { note, number } from './widgets';

const PAGE = 200;
const collator = new Intl.Collator('en', { numeric: true });

export interface Column<Row> {
  title: string;
  /** What it is sorted and searched by, and what it shows unless it has `cell`. */
  value: (row: Row) => string | number;
  cell?: (row: Row) => Child;
  /** Searched instead of the value. */
  text?: (row: Row) => string;
  numeric?: boolean;
}

export interface TableOptions<Row> {
  /** The column that it is first sorted by. Without one, rows keep their order. */
  sort?: number;
  /** Adds a filter, whose text is kept in the address. At most one table of a view has it. */
  filter?: boolean;
  /** Marks a row that j and k stop at. Without it, they stop at every row. */
  stop?: (row: Row) => boolean;
}

/** Holds for a text that has every word of the query, in any case. */
export function matching(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}

function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`);
}

/** Sorts and filters all its rows but draws only a page of them at a time, so it stays quick at any size. */
export function table<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  options: TableOptions<Row> = {},
): HTMLElement {
  let { sort } = options;
  let direction = 1;
  let chosen: Row[] = [];
  const body = h('tbody');
  const count = h('span', { class: 'note', role: 'status' });
  const filter = h('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter the table' });
  const more = button('Show more', () => drawPage());

  const drawRow = (row: Row): HTMLElement =>
    h(
      'tr',
      { 'data-stop': (options.stop?.(row) ?? true) && '' },
      columns.map(({ value, cell, numeric }) => {
        const plain = value(row);
        const content = cell ? cell(row) : typeof plain === 'number' ? number(plain) : plain;
        return h('td', { class: numeric && 'numeric' }, content);
      }),
    );

  function drawPage(): void {
    const drawn = body.childElementCount;
    body.append(...chosen.slice(drawn, drawn + PAGE).map(drawRow));
    more.hidden = body.childElementCount === chosen.length;
    more.textContent = `Show more (${number(chosen.length - body.childElementCount)} left)`;
  }

  function draw(): void {
    const matches = matching(filter.value);
    const textOf = (row: Row): string => columns.map(({ text, value }) => (text ?? value)(row)).join(' ');
    chosen = rows.filter((row) => filter.value === '' || matches(textOf(row)));
    const value = sort === undefined ? undefined : columns[sort].value;
    if (value) chosen.sort((a, b) => direction * compare(value(a), value(b)));
    heads.forEach((head, index) => {
      head.ariaSort = index === sort ? (direction > 0 ? 'ascending' : 'descending') : null;
    });
    show(count, `${number(chosen.length)} of ${number(rows.length)}`);
    show(body);
    drawPage();
  }

  const heads = columns.map(({ title, numeric }, index) => {
    const sortBy = (): void => {
      direction = sort === index ? -direction : 1;
      sort = index;
      draw();
    };
    return h('th', { scope: 'col', class: numeric && 'numeric' }, button(title, sortBy));
  });

  if (rows.length === 0) return note('None.');
  if (options.filter) filter.value = currentRoute().q ?? '';
  filter.addEventListener('input', () => {
    history.replaceState(null, '', href({ ...currentRoute(), q: filter.value }));
    draw();
  });
  draw();
  return h(
    'div',
    { class: 'table' },
    options.filter && h('div', { class: 'tools' }, filter, count),
    h('div', { class: 'panel' }, h('table', {}, h('thead', {}, h('tr', {}, heads)), body)),
    more,
  );
}
