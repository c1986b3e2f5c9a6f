import type { Random } from '../../random/random';

/** A number of clock cycles: fixed, drawn evenly from the least to the most, or chosen by a function. */
export type Cycles = number | readonly [min: number, max: number] | ((random: Random) => number);

export function drawCycles(cycles: Cycles, random: Random, what: string): number {
  const count =
    typeof cycles === 'object' ? random.int(...cycles) : typeof cycles === 'number' ? cycles : cycles(random);
  if (Number.isInteger(count) && count >= 0) return count;
  throw new RangeError(`${what} must be a whole number of cycles, got ${count}`);
}
