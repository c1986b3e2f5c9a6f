import type fc from 'fast-check';
import type { Domain } from './domain';
import type { Box } from './narrow';
import type { Weight } from './pick';
import type { Term, Values } from './term';

/** One integer of an item. */
export interface Variable {
  /** Where it is in the item, such as `regions[2].base`. */
  readonly path: string;
  readonly domain: Domain;
  /** Held as a bigint. */
  readonly wide: boolean;
  readonly cyclic: boolean;
}

/** A `dist` on a variable, in force where the guard holds. */
export interface Distribution {
  readonly slot: number;
  readonly guard: Term;
  readonly weights: readonly Weight[];
}

export interface Problem {
  readonly variables: readonly Variable[];
  readonly box: Box;
  /** The variables to give values to. */
  readonly slots: readonly number[];
  readonly conditions: readonly Term[];
  /** Variables that are chosen one by one, in this order, before the rest. */
  readonly first: readonly number[];
  /** Of those in force for a variable, the last one counts. */
  readonly distributions: readonly Distribution[];
}

/** Writes one solution into `values`. What it writes and takes from `rng` depends on `rng` alone. */
export type Sampler = (rng: fc.Random, values: Values) => void;

/** As a sampler, but it may fail. */
export type Attempt = (rng: fc.Random, values: Values) => boolean;

/** Constraints that contradict each other, or that are beyond the solver's limits. */
export class ConstraintError extends Error {
  override readonly name = 'ConstraintError';
}
