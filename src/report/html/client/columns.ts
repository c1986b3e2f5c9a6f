import type { BenchAnalysis, Figure } from '../../../coverage/analysis-types';
import type { Column } from './table';
import { badge, meter, runLink, runName, urgency } from './widgets';

export function statusColumn<Row>(status: (row: Row) => string): Column<Row> {
  return {
    title: 'Status',
    value: (row) => urgency(status(row)),
    text: status,
    cell: (row) => badge(status(row)),
  };
}

/** What was not measured sorts after what is complete. */
export function figureColumn<Row>(title: string, figure: (row: Row) => Figure | undefined): Column<Row> {
  return {
    title,
    value: (row) => figure(row)?.percent ?? 101,
    text: () => '',
    cell: (row) => meter(figure(row)),
  };
}

export function countColumn<Row>(title: string, value: (row: Row) => number): Column<Row> {
  return { title, value, numeric: true };
}

export function runColumn<Row>(
  bench: BenchAnalysis,
  run: (row: Row) => number,
  title = 'Covered by',
): Column<Row> {
  return {
    title,
    value: (row) => (run(row) < 0 ? '' : runName(bench.runs[run(row)])),
    cell: (row) => runLink(bench, run(row)),
  };
}
