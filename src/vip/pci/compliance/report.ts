import { CHECKLIST } from './checklist';
import type { PciDevice } from './device';
import type { PciComplianceResult, PciComplianceStatus } from './engine';

const FORMAT = 1;
const STATUSES: readonly PciComplianceStatus[] = ['passed', 'failed', 'not-applicable'];

export interface ComplianceRun {
  readonly devices: readonly Pick<PciDevice, 'name' | 'features'>[];
  readonly seed: number;
  readonly items: readonly PciComplianceResult[];
}

interface Section {
  readonly id: string;
  readonly title: string;
  readonly items: readonly PciComplianceResult[];
}

function sectionsOf({ items }: ComplianceRun): Section[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  return CHECKLIST.map(({ id, title, items }) => ({
    id,
    title,
    items: items.flatMap((item) => byId.get(item.id) ?? []),
  })).filter((section) => section.items.length > 0);
}

/** A row for each scenario, and totals for the numbered scenarios and for the rules. */
function tally(run: ComplianceRun): string[][] {
  const row = ({ id, title, items }: Section): string[] => [
    id,
    title,
    ...STATUSES.map((status) => String(items.filter((item) => item.status === status).length)),
  ];
  const total = (title: string, numbered: boolean): Section => ({
    id: '',
    title,
    items: run.items.filter(({ id }) => id.includes('#') === numbered),
  });
  const totals = [total('All scenarios', true), total('All rules', false)].filter(
    ({ items }) => items.length > 0,
  );
  return [['', '', 'passed', 'failed', 'n/a'], ...[...sectionsOf(run), ...totals].map(row)];
}

export function resultsJson({ devices, seed, items }: ComplianceRun): string {
  const builds = devices.map(({ name, features }) => ({ name, features }));
  return `${JSON.stringify({ format: FORMAT, seed, builds, items }, undefined, 2)}\n`;
}

export function textSummary(run: ComplianceRun): string {
  const rows = tally(run);
  const width = Math.max(...rows.map(([, title]) => title.length));
  return rows
    .map(
      ([id, title, ...counts]) =>
        id.padEnd(6) + title.padEnd(width) + counts.map((count) => count.padStart(8)).join(''),
    )
    .join('\n');
}

/** Names and messages come from the user's device, and must stay text. */
function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~]/g, '\\$&').replace(/\r?\n/g, '<br>');
}

function markdownTable([heading, ...rows]: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(escaped).join(' | ')} |`;
  return [line(heading), line(heading.map(() => '---')), ...rows.map(line)].join('\n');
}

export function markdownReport(run: ComplianceRun): string {
  const failures = run.items.filter(({ status }) => status === 'failed');
  const blocks = [
    '# PCI compliance',
    markdownTable([
      ['Build', 'Declared features'],
      ...run.devices.map(({ name, features }) => [name, JSON.stringify(features).replaceAll(',', ', ')]),
    ]),
    `Seed ${run.seed}. An item passes if the monitor saw its scenario, its expectation held, and no protocol rule was broken.`,
    markdownTable(tally(run)),
    ...failures.flatMap(({ id, title, reason }) => [
      `## Failed: ${id}, ${escaped(title)}`,
      reason.replace(/^/gm, '    '),
    ]),
    ...sectionsOf(run).flatMap(({ id, title, items }) => [
      `## ${id} ${title}`,
      markdownTable([
        ['Item', 'Expectation', 'Status', 'Evidence or reason'],
        ...items.map((item) => [
          item.id,
          item.title,
          item.status,
          item.status === 'failed' ? item.reason.split('\n', 1)[0] : item.reason,
        ]),
      ]),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}
