import type { CoverageAnalysis } from '../coverage/analysis-types';
import type { Results } from './results';

export interface Verdict {
  tone: 'good' | 'warn' | 'bad';
  headline: string;
  detail: string;
}

export function counted(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function problemsOf(results: Results, coverage: CoverageAnalysis): string[] {
  return [...new Set([...results.problems, ...coverage.problems])];
}

/** The regression in a line. Only one with no failure, no problem and no missed goal is plainly "Passed". */
export function verdictOf(results: Results, coverage: CoverageAnalysis): Verdict {
  const { runs } = results;
  const failed = runs.filter(({ status }) => status !== 'passed').length;
  const problems = problemsOf(results, coverage).length;
  const goals = coverage.benches
    .flatMap((bench) => bench.goals)
    .filter(({ goal, percent, met }) => goal > 0 && !(met && percent === undefined));
  const missed = goals.filter(({ met }) => !met).length;
  const share = (some: number, all: number, noun: string): string =>
    `${some.toLocaleString('en')} of ${counted(all, noun)}`;
  const detail = [
    failed > 0
      ? `${share(failed, runs.length, 'run')} did not pass`
      : `${counted(runs.length, 'run')} passed`,
    ...(goals.length > 0 ? [`${share(goals.length - missed, goals.length, 'coverage goal')} met`] : []),
    ...(problems > 0 ? [counted(problems, 'problem')] : []),
  ].join(', ');
  if (!results.passed || problems > 0) return { tone: 'bad', headline: 'Failed', detail };
  if (missed > 0) return { tone: 'warn', headline: 'Coverage goals missed', detail };
  return { tone: 'good', headline: 'Passed', detail };
}
