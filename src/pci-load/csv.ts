import type { Table } from './tables';

function cell(value: string | number): string {
  if (typeof value === 'number') return `${value}`;
  // A spreadsheet would run such a text as a formula, in quotes or not.
  const text = /^[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csv({ columns, rows }: Table): string {
  return [columns, ...rows].map((row) => `${row.map(cell).join(',')}\n`).join('');
}
