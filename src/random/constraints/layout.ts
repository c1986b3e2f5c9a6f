import type fc from 'fast-check';
import type { Clause } from './references';
import type { EvenRange, Weight } from './solve/pick';
import type { Variable } from './solve/problem';
import { type Term, type Values, variable } from './solve/term';

const MAX_SLOTS = 100_000;

/** An item taken apart: its integers, and the values of its fields that are plain fast-check arbitraries. */
export interface Parts {
  readonly values: Values;
  readonly foreign: fc.Value<unknown>[];
}

/** A field's place in a layout. */
export interface Placed {
  /** What constraints see of the field. */
  readonly reference: unknown;
  /** Puts the value together. With `rng`, first draws every part that is not marked as solved. */
  readonly build: (parts: Parts, rng: fc.Random | undefined, solved: Uint8Array) => unknown;
  /** Set if `build` draws by picking evenly from one range, which an item then does without calling it. */
  readonly even?: { slot: number; range: EvenRange; members: readonly unknown[] | undefined };
  /** Takes a value apart. False if it does not have the field's shape. */
  read(value: unknown, parts: Parts): boolean;
}

export interface Slot extends Variable {
  /** Holds when the variable is part of the item, and not of an element beyond an array's length. */
  readonly exists: Term;
  readonly weights?: readonly Weight[];
  /** Set if this is no integer but a plain arbitrary. */
  readonly foreign?: fc.Arbitrary<unknown>;
  /** The domain in the user's words. */
  readonly values: string;
}

export interface NamedClause extends Clause {
  readonly name: string;
}

/** An array's length is in one slot, and its elements are in the blocks of `stride` slots after it. */
export interface ArrayBlock {
  readonly lengthSlot: number;
  readonly stride: number;
}

/** A tree of fields, flattened to numbered variables and the constraints on them. */
export class Layout {
  readonly slots: Slot[] = [];
  readonly clauses: NamedClause[] = [];
  readonly arrays: ArrayBlock[] = [];
  /** What `solveFirst` names. */
  readonly solveFirst: number[] = [];

  /** Refuses an item that is too large before the time is spent on laying it out. */
  reserve(count: number): void {
    if (this.slots.length + count <= MAX_SLOTS) return;
    throw new RangeError(`An item can hold ${MAX_SLOTS} values, counting each array at its greatest length`);
  }

  add(slot: Slot): { index: number; term: Term } {
    const index = this.slots.push(slot) - 1;
    return { index, term: variable(index, slot.wide, [slot.domain.low, slot.domain.high]) };
  }
}
