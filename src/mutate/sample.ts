import { deriveSeed } from '../random/seed';
import type { Mutant } from './mutant';

/** Cuts the mutants, in the order of the source, into `count` equal stretches, and takes one of each by the seed. */
export function sampleMutants(mutants: readonly Mutant[], count: number, seed: number): Mutant[] {
  if (count >= mutants.length) return [...mutants];
  const edge = (stretch: number): number => Math.floor((stretch * mutants.length) / count);
  return Array.from({ length: count }, (_, stretch) =>
    mutants
      .slice(edge(stretch), edge(stretch + 1))
      .map((mutant) => ({ mutant, lot: deriveSeed(seed, `mutant ${mutant.id}`) }))
      .reduce((least, next) => (next.lot < least.lot ? next : least)),
  ).map(({ mutant }) => mutant);
}
