// The terminal and the report's page count in the same way.
import type { MutantResult } from './mutation-results';

export const STATUSES = ['killed', 'timeout', 'survived', 'unreached', 'waived'] as const;

export interface Score extends Record<MutantResult['status'], number> {
  total: number;
  /** Killed or timed out, in percent of all. */
  raw: number;
  /** The same, in percent of those that are not waived. */
  afterWaivers: number;
}

export function scoreOf(mutants: readonly Pick<MutantResult, 'status'>[]): Score {
  const counts = { killed: 0, timeout: 0, survived: 0, unreached: 0, waived: 0 };
  for (const { status } of mutants) counts[status]++;
  const share = (whole: number): number =>
    whole === 0 ? 100 : (100 * (counts.killed + counts.timeout)) / whole;
  return {
    ...counts,
    total: mutants.length,
    raw: share(mutants.length),
    afterWaivers: share(mutants.length - counts.waived),
  };
}

export function scoresByModule(mutants: readonly MutantResult[]): (Score & { module: string })[] {
  const modules = [...new Set(mutants.map(({ module }) => module))].sort();
  return modules.map((module) => ({
    module,
    ...scoreOf(mutants.filter((mutant) => mutant.module === module)),
  }));
}

/** What became of a mutant, in a few words. */
export function fateText({ killedBy, reason, reaching, tried }: MutantResult): string {
  if (killedBy) return `${killedBy.test} seed ${killedBy.seed}: ${killedBy.message}`;
  if (reason !== undefined) return reason;
  return reaching === 0
    ? 'in no run does it differ from the original'
    : `tried in ${tried} of the ${reaching} runs that reach it`;
}
