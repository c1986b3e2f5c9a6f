import type fc from 'fast-check';
import { Described } from '../described';
import { ArrayField } from './array-field';
import { unique } from './array-reference';
import { Item, type Shape } from './item';
import { checkArbitrary } from './member';
import { exactly, type Integer, spanOf, weightsOf } from './references';
import { BoolField, EnumField, IntField, type Scalar } from './scalar-fields';
import { Domain, normalise } from './solve/domain';

const MAX_WIDTH = 4096;
const MAX_NUMBER_WIDTH = 53;
const MAX_LENGTH = 65_536n;

/** An integer from `min` to `max`, both included: a bigint if the bounds are. */
function int(min: number, max: number): IntField<number>;
function int(min: bigint, max: bigint): IntField<bigint>;
function int(min: Integer, max: Integer): IntField<Integer> {
  const wide = typeof min === 'bigint' || typeof max === 'bigint';
  return new IntField({ domain: Domain.range(...spanOf([min, max])), wide, cyclic: false });
}

function ofWidth(width: Integer, isSigned: boolean): IntField<Integer> {
  const wide = typeof width === 'bigint';
  if (exactly(width) < 1n || width > MAX_WIDTH)
    throw new RangeError(`A width is 1 to ${MAX_WIDTH}, got ${width}`);
  if (!wide && width > MAX_NUMBER_WIDTH) {
    throw new RangeError(`A number holds ${MAX_NUMBER_WIDTH} bits; write ${width}n for a field of bigints`);
  }
  const count = 1n << BigInt(width);
  const low = isSigned ? -count / 2n : 0n;
  return new IntField({ domain: Domain.range(low, low + count - 1n), wide, cyclic: false });
}

/** An unsigned integer. `bits(32)` gives numbers and `bits(64n)` gives bigints. */
function bits(width: number): IntField<number>;
function bits(width: bigint): IntField<bigint>;
function bits(width: Integer): IntField<Integer> {
  return ofWidth(width, false);
}

/** A two's complement integer. `signed(16)` gives numbers and `signed(64n)` gives bigints. */
function signed(width: number): IntField<number>;
function signed(width: bigint): IntField<bigint>;
function signed(width: Integer): IntField<Integer> {
  return ofWidth(width, true);
}

/** The indices of `count` members. */
function indices(count: number, amounts?: readonly number[]): Scalar {
  const weights = amounts && weightsOf(amounts.map((amount, index) => [index, ':=', amount]));
  const every = Domain.range(0n, BigInt(count - 1));
  const domain = weights ? every.within(normalise(weights.map(({ span }) => span))) : every;
  if (domain.empty) throw new RangeError('An enum needs a member with a weight above zero');
  return { domain, weights, wide: false, cyclic: false };
}

/** One of the members, or of the keys by their weights. Shrinks towards the first. */
function enumOf<const T extends string | number | bigint>(members: readonly T[]): EnumField<T>;
function enumOf<T extends string>(weights: Readonly<Record<T, number>>): EnumField<T>;
function enumOf(choices: readonly unknown[] | Readonly<Record<string, number>>): EnumField<unknown> {
  if (!Array.isArray(choices)) {
    const weights = Object.values(choices as Record<string, number>);
    return new EnumField<unknown>(indices(weights.length, weights), Object.keys(choices));
  }
  const members = [...new Set<unknown>(choices)];
  if (members.length < choices.length)
    throw new RangeError(`An enum repeats a member: ${choices.join(', ')}`);
  return new EnumField(indices(members.length), members);
}

/** A boolean, true with the given probability if there is one. Shrinks towards false. */
function bool(probability?: number): BoolField {
  if (probability === undefined) return new BoolField(indices(2));
  if (!(probability >= 0 && probability <= 1))
    throw new RangeError(`A probability is 0 to 1, got ${probability}`);
  return new BoolField(indices(2, [1 - probability, probability]));
}

/** An array whose length is a number, a `[min, max]` range or an integer field. */
function array<A extends fc.Arbitrary<unknown>>(
  element: A,
  length: number | readonly [min: number, max: number] | IntField<number>,
): ArrayField<A> {
  checkArbitrary(element, "An array's element");
  const field =
    length instanceof IntField
      ? length
      : new IntField<number>({ domain: Domain.range(...spanOf(length)), wide: false, cyclic: false });
  const { domain, wide } = field.scalar;
  if (wide || domain.low < 0n || domain.high > MAX_LENGTH) {
    throw new RangeError(`An array's length is a number from 0 to ${MAX_LENGTH}, got ${domain.toString()}`);
  }
  return new ArrayField(element, field);
}

/** A record of fields, each from `rand` or any fast-check arbitrary. */
function item<S extends Shape>(fields: S): Item<S> {
  for (const [name, field] of Object.entries(fields)) checkArbitrary(field, `Field '${name}'`);
  return new Item({ fields, rules: {}, first: [] });
}

/** The same values, which the shrinker prints with `describe`. */
function described<T>(arbitrary: fc.Arbitrary<T>, describe: (value: T) => string): fc.Arbitrary<T> {
  return new Described(arbitrary, describe);
}

/** Builds constrained-random stimulus. Everything that it makes is a fast-check arbitrary. */
export const rand = { int, bits, signed, enum: enumOf, bool, array, item, unique, described };
