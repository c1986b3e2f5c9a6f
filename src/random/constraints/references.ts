import { complement, normalise, type Span } from './solve/domain';
import type { OperatorName } from './solve/operators';
import type { Weight } from './solve/pick';
import type { Distribution } from './solve/problem';
import * as terms from './solve/term';
import type { Term } from './solve/term';

export type Integer = number | bigint;
/** One value, or `[low, high]` with both included. */
export type IntRange = Integer | readonly [low: Integer, high: Integer];
/** As in SystemVerilog: `:=` gives each value of the range the weight, `:/` shares it among them. */
export type DistEntry = readonly [values: IntRange, form: ':=' | ':/', weight: number];
export type Operand = IntRef | Integer;
/** One condition, or several that must all hold. A plain boolean is for state known at the call. */
export type Conditions = Condition | boolean | readonly Conditions[];

const MAX_SHIFT = 4096n;

export function exactly(value: Integer): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value);
  throw new RangeError(`Constraints need integers (a bigint beyond 53 bits), got ${String(value)}`);
}

export function spanOf(range: IntRange): Span {
  if (typeof range !== 'object') return [exactly(range), exactly(range)];
  const span = [exactly(range[0]), exactly(range[1])] as const;
  if (range.length !== 2 || span[0] > span[1]) {
    throw new RangeError(`A range is [low, high] with low <= high, got [${range.join(', ')}]`);
  }
  return span;
}

export function weightsOf(entries: readonly DistEntry[]): Weight[] {
  const weights = entries.map(([range, form, weight]) => {
    if (form !== ':=' && form !== ':/')
      throw new RangeError("A dist entry is [values, ':=' or ':/', weight]");
    if (!(weight >= 0 && weight < Infinity)) throw new RangeError(`A weight is 0 or more, got ${weight}`);
    return { span: spanOf(range), weight, shared: form === ':/' };
  });
  return weights.filter(({ weight }) => weight > 0);
}

export function alignmentOf(boundary: Integer): bigint {
  if (exactly(boundary) < 1n) throw new RangeError(`An alignment is 1 or more, got ${boundary}`);
  return BigInt(boundary);
}

/** The smallest part of a constraint that can be soft or carry weights. */
export interface Clause {
  readonly term: Term;
  readonly soft: boolean;
  readonly distribution?: Distribution;
}

export function clausesOf(conditions: Conditions): readonly Clause[] {
  if (conditions instanceof Condition) return conditions.clauses;
  if (typeof conditions === 'boolean') return conditions ? [] : [{ term: terms.FALSE, soft: false }];
  if (Array.isArray(conditions)) return conditions.flatMap(clausesOf);
  throw new TypeError(
    `A constraint must give conditions, such as item.length.le(8), got ${typeof conditions}`,
  );
}

/** The clauses, in force only where the guard holds. */
export function guarded(guard: Term, clauses: readonly Clause[]): readonly Clause[] {
  if (terms.isTrue(guard)) return clauses;
  const otherwise = terms.not(guard);
  return clauses.map(({ term, soft, distribution }) => ({
    term: terms.any([otherwise, term]),
    soft,
    distribution: distribution && { ...distribution, guard: terms.all([guard, distribution.guard]) },
  }));
}

/** Conditions as one term, for where they are tested and not imposed. */
export function truthOf(conditions: Conditions): Term {
  const clauses = clausesOf(conditions);
  if (clauses.some(({ soft, distribution }) => soft || distribution)) {
    throw new TypeError('soft() and dist() cannot be negated, counted or put in an or(); use implies()');
  }
  return terms.all(clauses.map(({ term }) => term));
}

export const holds = (term: Term): Condition => new Condition([{ term, soft: false }]);

/** Stands for a value that is not known yet, so JavaScript's own operators must not take it. */
abstract class Reference {
  [Symbol.toPrimitive](): never {
    throw new TypeError('In a constraint, write a.plus(b), a.lt(b) and so on, not a + b or a < b');
  }
}

/** Something that is true or false of an item. A `rand.bool` field is one. */
export class Condition extends Reference {
  constructor(readonly clauses: readonly Clause[]) {
    super();
  }

  and(...others: Conditions[]): Condition {
    return new Condition(clausesOf([this, ...others]));
  }

  or(...others: Conditions[]): Condition {
    return holds(terms.any([this, ...others].map(truthOf)));
  }

  not(): Condition {
    return holds(terms.not(truthOf(this)));
  }

  /** `this -> consequences` */
  implies(...consequences: Conditions[]): Condition {
    return new Condition(guarded(truthOf(this), clausesOf(consequences)));
  }

  /** `if (this) yes else no` */
  ifElse(yes: Conditions, no: Conditions): Condition {
    return this.implies(yes).and(this.not().implies(no));
  }

  /** Both are true or both are false. */
  eq(other: Condition | boolean): Condition {
    return this.ifElse(other, holds(terms.not(truthOf(other))));
  }

  /** `this ? yes : no` */
  select(yes: Operand, no: Operand): IntRef {
    return new IntRef(terms.choose(truthOf(this), termOf(yes), termOf(no)));
  }

  /** Holds unless it contradicts a hard constraint or a later soft one. */
  soft(): Condition {
    return new Condition(this.clauses.map((clause) => ({ ...clause, soft: true })));
  }
}

export function termOf(operand: Operand): Term {
  return operand instanceof IntRef ? operand.term : terms.constant(exactly(operand));
}

function distribution(term: Term, weights: Weight[]): Condition {
  const support = terms.inside(term, normalise(weights.map(({ span }) => span)));
  if (term.op === 'constant') return holds(support);
  if (term.op !== 'variable') throw new TypeError('dist() applies to a field, not to an expression');
  return new Condition([
    { term: support, soft: false, distribution: { slot: term.slot, guard: terms.TRUE, weights } },
  ]);
}

/** An integer field or expression. Arithmetic never overflows or wraps. */
export class IntRef extends Reference {
  constructor(readonly term: Term) {
    super();
  }

  plus(other: Operand): IntRef {
    return new IntRef(terms.sum([this.term, termOf(other)], [1n, 1n]));
  }

  minus(other: Operand): IntRef {
    return new IntRef(terms.sum([this.term, termOf(other)], [1n, -1n]));
  }

  times(other: Operand): IntRef {
    return this.apply('times', other);
  }

  /** Truncates towards zero. Dividing by zero gives zero. */
  div(other: Operand): IntRef {
    return this.apply('div', other);
  }

  /** Has the sign of this value. Dividing by zero gives zero. */
  mod(other: Operand): IntRef {
    return this.apply('mod', other);
  }

  shl(distance: Operand): IntRef {
    return this.shift('shl', distance);
  }

  shr(distance: Operand): IntRef {
    return this.shift('shr', distance);
  }

  and(other: Operand): IntRef {
    return this.apply('and', other);
  }

  or(other: Operand): IntRef {
    return this.apply('or', other);
  }

  xor(other: Operand): IntRef {
    return this.apply('xor', other);
  }

  /** `this[high:low]` */
  slice(high: number, low: number): IntRef {
    if (!(low >= 0 && high >= low && high <= MAX_SHIFT)) {
      throw new RangeError(`slice(high, low) needs 0 <= low <= high <= ${MAX_SHIFT}, got ${high} and ${low}`);
    }
    return new IntRef(terms.slice(this.term, exactly(low), exactly(high - low + 1)));
  }

  /** Whether that bit is 1. */
  bit(index: number): Condition {
    return this.slice(index, index).eq(1);
  }

  /** `$countones(this)`, of a value that is not negative. */
  countOnes(): IntRef {
    const [low, high] = this.term.range;
    if (low < 0n) throw new RangeError('countOnes() needs a value that cannot be negative; slice it first');
    const bits = [...high.toString(2)].map((_, index) => terms.slice(this.term, BigInt(index), 1n));
    return new IntRef(terms.sum(bits, new Array<bigint>(bits.length).fill(1n)));
  }

  eq(other: Operand): Condition {
    return this.differs(other, () => [0n, 0n]);
  }

  ne(other: Operand): Condition {
    return this.eq(other).not();
  }

  lt(other: Operand): Condition {
    return this.differs(other, ([low]) => [low, -1n]);
  }

  le(other: Operand): Condition {
    return this.differs(other, ([low]) => [low, 0n]);
  }

  gt(other: Operand): Condition {
    return this.differs(other, ([, high]) => [1n, high]);
  }

  ge(other: Operand): Condition {
    return this.differs(other, ([, high]) => [0n, high]);
  }

  /** `this inside {a, [b:c]}`. Values and bounds may be other fields. */
  inside(...ranges: (Operand | readonly [low: Operand, high: Operand])[]): Condition {
    const spans: Span[] = [];
    const tests: Term[] = [];
    for (const range of ranges) {
      if (range instanceof IntRef) tests.push(truthOf(this.eq(range)));
      else if (typeof range !== 'object' || !range.some((bound) => bound instanceof IntRef)) {
        spans.push(spanOf(range as IntRange));
      } else tests.push(truthOf([this.ge(range[0]), this.le(range[1])]));
    }
    return holds(terms.any([terms.inside(this.term, normalise(spans)), ...tests]));
  }

  outside(...ranges: (Operand | readonly [low: Operand, high: Operand])[]): Condition {
    return this.inside(...ranges).not();
  }

  aligned(boundary: Operand): Condition {
    return this.mod(boundary instanceof IntRef ? boundary : alignmentOf(boundary)).eq(0);
  }

  /** `this dist {...}`: only these values, by these weights. */
  dist(...entries: DistEntry[]): Condition {
    return distribution(this.term, weightsOf(entries));
  }

  private apply(name: OperatorName, other: Operand): IntRef {
    return new IntRef(terms.binary(name, this.term, termOf(other)));
  }

  private shift(name: 'shl' | 'shr', distance: Operand): IntRef {
    const [low, high] = termOf(distance).range;
    if (low < 0n || high > MAX_SHIFT) {
      throw new RangeError(`A shift distance must lie in 0..${MAX_SHIFT}, but this one has ${low}..${high}`);
    }
    return this.apply(name, distance);
  }

  private differs(other: Operand, by: (range: Span) => Span): Condition {
    const difference = this.minus(other).term;
    return holds(terms.inside(difference, normalise([by(difference.range)])));
  }
}

/** A `rand.enum` field. */
export class EnumRef<T> extends Reference {
  constructor(
    readonly term: Term,
    readonly members: readonly T[],
  ) {
    super();
  }

  eq(other: T | EnumRef<T>): Condition {
    if (!(other instanceof EnumRef)) return this.inside(other);
    if (other.members === this.members) return new IntRef(this.term).eq(new IntRef(other.term));
    const common = this.members.filter((member) => other.members.includes(member));
    return holds(terms.any(common.map((member) => truthOf([this.inside(member), other.inside(member)]))));
  }

  ne(other: T | EnumRef<T>): Condition {
    return this.eq(other).not();
  }

  inside(...members: T[]): Condition {
    return holds(terms.inside(this.term, this.spansOf(members)));
  }

  outside(...members: T[]): Condition {
    return holds(terms.inside(this.term, complement(this.spansOf(members), ...this.term.range)));
  }

  /** Only these members, by these weights. */
  dist(...entries: (readonly [member: T, form: ':=', weight: number])[]): Condition {
    const indexed = entries.map(([member, form, weight]): DistEntry => [this.indexOf(member), form, weight]);
    return distribution(this.term, weightsOf(indexed));
  }

  private spansOf(members: T[]): Span[] {
    return normalise(members.map((member) => spanOf(this.indexOf(member))));
  }

  private indexOf(member: T): number {
    const index = this.members.indexOf(member);
    if (index < 0) throw new RangeError(`${String(member)} is not one of ${this.members.join(', ')}`);
    return index;
  }
}
