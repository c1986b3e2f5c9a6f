import type { BenchAnalysis, Covered, Figure } from '../../../coverage/analysis-types';
import { formatPercent } from '../../../coverage/figures';
import { button, type Child, h } from './dom';
import { link, type Route } from './route';

type Run = { test: string; seed: number };
export type Tone = 'good' | 'warn' | 'bad' | 'muted';

const TONES: Record<string, Tone | undefined> = {
  passed: 'good',
  covered: 'good',
  applied: 'good',
  gained: 'good',
  met: 'good',
  killed: 'good',
  timeout: 'good',
  unreached: 'warn',
  survived: 'bad',
  partial: 'warn',
  unplanned: 'warn',
  stale: 'warn',
  hit: 'warn',
  'never triggered': 'warn',
  'no longer counted': 'warn',
  failed: 'bad',
  failing: 'bad',
  error: 'bad',
  hole: 'bad',
  lost: 'bad',
  missed: 'bad',
};
const URGENCY: Tone[] = ['bad', 'warn', 'good', 'muted'];

export const number = (value: number): string => value.toLocaleString('en');
export const titled = (word: string): string => word[0].toUpperCase() + word.slice(1);
export const when = (date: string): string => `${date.slice(0, 16).replace('T', ' ')} UTC`;
export const note = (...children: Child[]): HTMLElement => h('p', { class: 'note' }, children);
export const mono = (...children: Child[]): HTMLElement => h('code', {}, children);

export function badge(status: string): HTMLElement {
  return h('span', { class: `badge ${TONES[status] ?? 'muted'}` }, status);
}

/** Sorts what needs attention first. */
export function urgency(status: string): number {
  return URGENCY.indexOf(TONES[status] ?? 'muted');
}

export function stateOf({ coveredBy, waived }: Covered): 'covered' | 'waived' | 'hole' {
  if (waived) return 'waived';
  return coveredBy < 0 ? 'hole' : 'covered';
}

export function holesOf(figure: Figure | undefined): number {
  return figure ? figure.total - figure.covered : 0;
}

export function bar(percent: number, tone: Tone, goal?: number): HTMLElement {
  const [filled, mark] = [h('i'), h('b')];
  filled.style.width = `${percent}%`;
  mark.style.left = `${goal ?? 0}%`;
  return h('span', { class: `bar ${tone}` }, filled, goal !== undefined && mark);
}

export function meter(figure: Figure | undefined): HTMLElement {
  if (!figure) return h('span', { class: 'note' }, '–');
  const { covered, total, waived, percent } = figure;
  return h(
    'span',
    { class: 'meter' },
    h('strong', {}, formatPercent(percent)),
    bar(percent, percent === 100 ? 'good' : 'warn'),
    h('small', {}, `${number(covered)}/${number(total)}`, waived > 0 && `, ${number(waived)} waived`),
  );
}

async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page served over plain HTTP has no clipboard object.
    const field = document.body.appendChild(h('textarea', { class: 'unseen' }, text));
    field.select();
    const copied = document.execCommand('copy');
    field.remove();
    if (!copied) throw new Error('the browser refused to copy');
  }
}

export function copyButton(text: string, label = 'Copy'): HTMLElement {
  const say = (outcome: string): void => {
    element.textContent = outcome;
    setTimeout(() => (element.textContent = label), 1500);
  };
  const onClick = (): void =>
    void copy(text).then(
      () => say('Copied'),
      () => say('Cannot copy'),
    );
  const element = button(label, onClick, { title: text });
  return element;
}

export function command(text: string): HTMLElement {
  return h('div', { class: 'command' }, mono(text), copyButton(text));
}

export const runName = ({ test, seed }: Run): string => `${test} seed ${seed}`;
export const runRoute = (run: Run): Route => ({ view: 'run', name: runName(run) });

/** A link to the run with that index in a bench, or nothing for -1. */
export function runLink(bench: BenchAnalysis, index: number): Child {
  const run = bench.runs[index] as Run | undefined;
  return run && link(runRoute(run), runName(run));
}

export function heading(title: Child, ...above: Child[]): HTMLElement {
  const trail = above.map((part, index) => [index > 0 && ' / ', part]);
  return h('header', {}, above.length > 0 && note(trail), h('h1', {}, title));
}
