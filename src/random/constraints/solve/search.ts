import type fc from 'fast-check';
import { Domain } from './domain';
import { type Box, Narrower } from './narrow';
import { held, pickFrom } from './pick';
import type { Problem } from './problem';
import { evaluate, type Values } from './term';

/** Boxes that one search may open, beyond a few for each variable. */
const SPARE_BOXES = 200;

export type Outcome = 'found' | 'impossible' | 'gave up';

/** A depth-first search that narrows after each random choice. It is bounded, and not uniform. */
export function searcher(problem: Problem): (rng: fc.Random, values: Values) => Outcome {
  const { conditions, box: whole, slots, variables } = problem;
  const narrower = new Narrower(conditions);
  return (rng: fc.Random, values: Values): Outcome => {
    const pending: (() => Box | undefined)[] = [() => whole];
    for (let budget = SPARE_BOXES + 4 * slots.length; budget > 0; budget--) {
      const open = pending.pop();
      if (!open) return 'impossible';
      const box = open();
      if (!box) continue;
      const undecided = slots.filter((slot) => box[slot].size > 1n);
      if (undecided.length === 0) {
        for (const slot of slots) values[slot] = held(box[slot].low, variables[slot].wide);
        if (conditions.every((condition) => evaluate(condition, values) === 1n)) return 'found';
        continue;
      }
      const slot = undecided[rng.nextInt(0, undecided.length - 1)];
      const domain = box[slot];
      const value = pickFrom(domain, rng);
      const sides = [domain.between(domain.low, value - 1n), domain.between(value + 1n, domain.high)];
      // The smaller side first: it narrows more, and is sooner done with.
      if (sides[0].size < sides[1].size) sides.reverse();
      for (const part of [...sides, Domain.range(value, value)]) {
        if (!part.empty) pending.push(() => narrower.assume(box, slot, part));
      }
    }
    return 'gave up';
  };
}
