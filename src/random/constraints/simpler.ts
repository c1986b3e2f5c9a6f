import type fc from 'fast-check';
import type { ArrayBlock, Parts } from './layout';
import type { Model } from './model';
import { Domain, magnitude } from './solve/domain';
import { type Box, Narrower } from './solve/narrow';
import { held } from './solve/pick';
import { evaluate, isTrue, type Values } from './solve/term';

/** How far shrinking one item has come, so that it does not offer again what was refused. */
export interface Progress {
  /** The move to go on with. */
  readonly move: number;
  /** By slot: the value nearest to the present one that was offered and refused. */
  readonly refused: ReadonlyMap<number, bigint>;
}

export const NO_PROGRESS: Progress = { move: 0, refused: new Map() };

/** Nothing stands for a change that the constraints do not allow. */
type Candidates = Generator<Parts | undefined, void, void>;
type Move = (refused: Map<number, bigint>) => Candidates;

/** Fewer fields than this are simplified one at a time. */
const MIN_GROUP = 3;

/** The whole, then its halves and theirs. Most fields have no part in a failure, and each offer costs a run. */
function halvings(slots: readonly number[]): (readonly number[])[] {
  if (slots.length < MIN_GROUP) return [];
  const middle = slots.length >> 1;
  return [slots, ...halvings(slots.slice(0, middle)), ...halvings(slots.slice(middle))];
}

export function satisfies({ layout, conditions }: Model, values: Values): boolean {
  return (
    layout.slots.every(({ domain }, slot) => domain.has(BigInt(values[slot]))) &&
    conditions.every((condition) => evaluate(condition, values) === 1n)
  );
}

/** Offers items that are simpler than one item, and that satisfy the same constraints. */
export class Simplifier {
  private readonly narrower: Narrower;
  private readonly box: Box;
  /** The integers, those that matter most for simplicity first. */
  private readonly order: number[];

  constructor(private readonly model: Model) {
    const { slots, arrays } = model.layout;
    const declared = slots.map(({ domain }) => domain);
    this.narrower = new Narrower(model.conditions);
    this.box = this.narrower.narrow(declared) ?? declared;
    const integers = slots.flatMap(({ foreign }, slot) => (foreign ? [] : [slot]));
    this.order = [...new Set([...arrays.map(({ lengthSlot }) => lengthSlot), ...integers])];
  }

  /** Gives the elements beyond each array's length values that the constraints allow. */
  blank(): Parts {
    return {
      values: this.box.map((domain, slot) => held(domain.simplest, this.model.layout.slots[slot].wide)),
      foreign: [],
    };
  }

  *simpler(parts: Parts, progress: Progress): Generator<[Parts, Progress]> {
    const { slots, arrays } = this.model.layout;
    // Bold moves first. The list has the same length for every item, so that `progress` can point into it.
    const moves: Move[] = [
      ...halvings(this.order).map(
        (group): Move =>
          () =>
            this.allSimplest(parts, group),
      ),
      ...this.order.map(
        (slot): Move =>
          (refused) =>
            this.towardsSimplest(parts, slot, refused, true),
      ),
      ...arrays.map(
        (array): Move =>
          () =>
            this.withoutOneElement(parts, array),
      ),
      ...slots.flatMap(({ foreign }, slot): Move[] =>
        foreign ? [() => this.foreign(parts, slot, foreign)] : [],
      ),
      ...this.order.map(
        (slot): Move =>
          (refused) =>
            this.towardsSimplest(parts, slot, refused, false),
      ),
    ];
    const refused = new Map(progress.refused);
    for (let turn = 0; turn < moves.length; turn++) {
      const move = (progress.move + turn) % moves.length;
      for (const candidate of moves[move](refused)) {
        if (candidate) yield [candidate, { move, refused: new Map(refused) }];
      }
    }
  }

  private exists(slot: number, values: Values): boolean {
    const { exists } = this.model.layout.slots[slot];
    return isTrue(exists) || evaluate(exists, values) === 1n;
  }

  private *allSimplest(parts: Parts, group: readonly number[]): Candidates {
    const { slots } = this.model.layout;
    const changing = group.filter(
      (slot) => BigInt(parts.values[slot]) !== this.box[slot].simplest && this.exists(slot, parts.values),
    );
    if (changing.length < MIN_GROUP) return;
    const values = [...parts.values];
    for (const slot of changing) values[slot] = held(this.box[slot].simplest, slots[slot].wide);
    yield this.repaired(parts, { ...parts, values }, changing[0], this.box[changing[0]].simplest);
  }

  /** The simplest value if `boldly`, else a bisection between the nearest refused value and this one. */
  private *towardsSimplest(
    parts: Parts,
    slot: number,
    refused: Map<number, bigint>,
    boldly: boolean,
  ): Candidates {
    const domain = this.box[slot];
    const value = BigInt(parts.values[slot]);
    if (!this.exists(slot, parts.values) || value === domain.simplest) return;
    if (boldly) return yield this.repaired(parts, parts, slot, domain.simplest);
    const here = domain.indexOf(value);
    const floor = refused.get(slot) ?? domain.simplest;
    if (magnitude(floor) >= magnitude(value)) return;
    for (let gap = (domain.indexOf(floor) - here) / 2n; gap !== 0n; gap /= 2n) {
      const candidate = domain.at(here + gap);
      yield this.repaired(parts, parts, slot, candidate);
      refused.set(slot, candidate);
    }
  }

  private *withoutOneElement(parts: Parts, { lengthSlot, stride }: ArrayBlock): Candidates {
    const length = Number(parts.values[lengthSlot]);
    if (!this.exists(lengthSlot, parts.values) || !this.box[lengthSlot].has(BigInt(length - 1))) return;
    const [start, end] = [lengthSlot + 1, lengthSlot + 1 + length * stride];
    for (let gone = start; gone < end - stride; gone += stride) {
      const foreign = [...parts.foreign];
      foreign.length = parts.values.length;
      const shifted = {
        values: [...parts.values].copyWithin(gone, gone + stride, end),
        foreign: foreign.copyWithin(gone, gone + stride, end),
      };
      yield this.repaired(parts, shifted, lengthSlot, BigInt(length - 1));
    }
  }

  private *foreign(parts: Parts, slot: number, arbitrary: fc.Arbitrary<unknown>): Candidates {
    if (!this.exists(slot, parts.values)) return;
    const { value_, context } = parts.foreign[slot];
    if (context === undefined && !arbitrary.canShrinkWithoutContext(value_)) return;
    for (const simpler of arbitrary.shrink(value_, context)) {
      yield { values: parts.values, foreign: parts.foreign.with(slot, simpler) };
    }
  }

  /** `wanted` with one value changed, and as few others as the constraints then need. */
  private repaired(before: Parts, wanted: Parts, slot: number, value: bigint): Parts | undefined {
    const { slots } = this.model.layout;
    const values = wanted.values.with(slot, held(value, slots[slot].wide));
    if (!satisfies(this.model, values)) {
      let box = this.narrower.assume(this.box, slot, Domain.range(value, value));
      for (const other of this.order) {
        if (!box) return undefined;
        const [from, domain] = [box, box[other]];
        const keep = (kept: bigint): Box | undefined =>
          this.narrower.assume(from, other, domain.between(kept, kept));
        if (this.model.solved[other] === 0) continue;
        box = keep(BigInt(values[other])) ?? keep(domain.simplest);
        if (box) values[other] = held(box[other].low, slots[other].wide);
      }
      if (!box || !satisfies(this.model, values)) return undefined;
    }
    return this.isSimpler(values, before.values) ? { values, foreign: wanted.foreign } : undefined;
  }

  /** A strict order, so that shrinking ends. No array may grow, as its new elements would have no values. */
  private isSimpler(values: Values, than: Values): boolean {
    const size = (of: Values, slot: number): bigint => magnitude(BigInt(of[slot]));
    const grows = ({ lengthSlot }: ArrayBlock): boolean => values[lengthSlot] > than[lengthSlot];
    const first = this.order.find((slot) => size(values, slot) !== size(than, slot));
    if (first === undefined || size(values, first) > size(than, first)) return false;
    return !this.model.layout.slots.some(({ foreign }) => foreign) || !this.model.layout.arrays.some(grows);
  }
}
