import { isKind, type TransitionBin } from './bins';
import { type Integer, ValueSet } from './value-set';

/** The state is a bit a step, and one more for a match, in a 32-bit integer. */
const MAX_STEPS = 30;
export const MATCHED = 1 << MAX_STEPS;

/** Recognises a sequence of samples. Attempts overlap: a new one starts at every sample. */
export class Transition {
  private readonly steps: { values: ValueSet; optional: boolean; waits: boolean }[] = [];
  /** For each step, the steps that may come after it, or MATCHED. */
  private readonly follow: number[];

  constructor({ steps }: TransitionBin) {
    for (const step of steps) {
      const { values, min, max, waits } = isKind(step, 'step')
        ? step
        : { values: step, min: 1, max: 1, waits: false };
      if (!Number.isInteger(min) || !Number.isInteger(max) || min < 1 || max < min) {
        throw new Error(`a step cannot repeat ${min} to ${max} times`);
      }
      if (this.steps.length + max > MAX_STEPS) throw new Error(`a transition has at most ${MAX_STEPS} steps`);
      const set = new ValueSet(values);
      for (let i = 0; i < max; i++) this.steps.push({ values: set, optional: i >= min, waits });
    }
    if (this.steps.length < 2) throw new Error('a transition needs at least two steps');
    const from = (i: number): number =>
      i === this.steps.length ? MATCHED : (1 << i) | (this.steps[i].optional ? from(i + 1) : 0);
    this.follow = this.steps.map((_, i) => from(i + 1));
  }

  /** The state after one more sample; it has MATCHED set when the sample completes the sequence. */
  advance(state: number, value: Integer | string): number {
    let next = 0;
    for (let i = 0, active = (state & ~MATCHED) | 1; active !== 0; i++, active >>= 1) {
      if ((active & 1) === 0) continue;
      if (this.steps[i].values.has(value)) next |= this.follow[i];
      else if (this.steps[i].waits) next |= 1 << i;
    }
    return next;
  }

  describe(): string {
    return this.steps
      .map(({ values, optional, waits }) => `${waits ? '->' : ''}${values.describe()}${optional ? '*' : ''}`)
      .join('=>');
  }
}
