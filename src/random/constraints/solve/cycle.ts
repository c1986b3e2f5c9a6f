import type fc from 'fast-check';
import type { Domain } from './domain';
import { pickFrom } from './pick';
import type { Variable } from './problem';

/** The values that each cyclic variable has had in its current round. They belong to the stream. */
const rounds = new WeakMap<fc.Random, Map<Variable, Set<bigint>>>();

function roundOf(rng: fc.Random, variable: Variable): Set<bigint> {
  const ofStream = rounds.get(rng) ?? new Map<Variable, Set<bigint>>();
  const round = ofStream.get(variable) ?? new Set<bigint>();
  rounds.set(rng, ofStream.set(variable, round));
  return round;
}

/** A value of the domain that the variable has not had in this round. If none is left, a new round starts. */
export function proposeCyclic(rng: fc.Random, variable: Variable, domain: Domain): bigint {
  const used = roundOf(rng, variable);
  for (let tries = Number(domain.size); tries > 0; tries--) {
    const value = pickFrom(domain, rng);
    if (!used.has(value)) return value;
  }
  const left: bigint[] = [];
  for (const [low, high] of domain.spans) {
    for (let value = low; value <= high; value += domain.step) if (!used.has(value)) left.push(value);
  }
  if (left.length > 0) return left[rng.nextInt(0, left.length - 1)];
  used.clear();
  return pickFrom(domain, rng);
}

export function markUsed(rng: fc.Random, variable: Variable, value: bigint): void {
  roundOf(rng, variable).add(value);
}
