import { formatPercent } from '../coverage/figures';
import type { MutantResult, MutationResults } from './mutation-results';
import { fateText, type Score, scoreOf, scoresByModule, STATUSES } from './mutation-score';
import { printable } from './run-text';

const COLUMN = 11;

export function mutantText(mutant: MutantResult): string {
  const { before, from, to, after } = mutant.diff;
  const marked = (mark: string, text: string): string[] =>
    `${before.trimStart()}${text}${after}`.split('\n').map((line) => `  ${mark} ${line}`);
  const title = `${mutant.file}:${mutant.line}: ${mutant.status}, ${fateText(mutant)}`;
  return printable([title, ...marked('-', from), ...marked('+', to)].join('\n'));
}

/** Each mutant that is alive and not waived, the score by module, and the whole score. */
export function mutationText({ mutants, problems, runs, compared }: MutationResults): string {
  const modules = scoresByModule(mutants);
  const width = Math.max(...modules.map(({ module }) => module.length), 'module'.length);
  const row = (name: string, cells: readonly (string | number)[]): string =>
    printable(name.padEnd(width)) + cells.map((cell) => `${cell}`.padStart(COLUMN)).join('');
  const figures = (score: Score): (string | number)[] => [
    ...STATUSES.map((status) => score[status]),
    formatPercent(score.raw),
    formatPercent(score.afterWaivers),
  ];
  const whole = scoreOf(mutants);
  return [
    ...mutants.filter(({ status }) => status === 'survived' || status === 'unreached').map(mutantText),
    '',
    row('module', [...STATUSES, 'raw', 'unwaived']),
    ...modules.map((score) => row(score.module, figures(score))),
    row('all', figures(whole)),
    '',
    ...problems.map((problem) => `problem: ${printable(problem)}`),
    `with no mutant selected, ${runs} runs passed; ${compared} were compared with the original design's, and have its digests`,
    `score ${formatPercent(whole.raw)} raw, ${formatPercent(whole.afterWaivers)} after waivers`,
  ].join('\n');
}
