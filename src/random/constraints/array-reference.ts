import {
  type Clause,
  clausesOf,
  Condition,
  type Conditions,
  EnumRef,
  guarded,
  holds,
  IntRef,
} from './references';
import { type Operand, termOf, truthOf } from './references';
import { all, any, choose, FALSE, sum, type Term } from './solve/term';

/** `pairs` and `unique` make a condition for each pair. */
const MAX_PAIRED_ELEMENTS = 256;

/** That the elements which the running constraint has named with `at` exist. */
let named: Term[] = [];

function whileNaming<T>(write: () => T): [result: T, namedExist: Term] {
  const outer = named;
  named = [];
  try {
    return [write(), all(named)];
  } finally {
    named = outer;
  }
}

/** Runs a constraint's function. It binds only where `exists` holds and the elements that it names exist. */
export function clausesWhere(exists: Term, write: () => Conditions): readonly Clause[] {
  const [conditions, namedExist] = whileNaming(write);
  return guarded(all([exists, namedExist]), clausesOf(conditions));
}

function differ(a: unknown, b: unknown): Condition {
  if (a instanceof IntRef && b instanceof IntRef) return a.ne(b);
  if (a instanceof EnumRef && b instanceof EnumRef) return a.ne(b);
  if (a instanceof Condition && b instanceof Condition) return a.eq(b).not();
  throw new TypeError('unique() compares integers, enums or booleans; pass it a function that picks one');
}

/** A `rand.array` field. Its methods speak of the elements that the array turns out to have. */
export class ArrayRef<Element> {
  constructor(
    readonly length: IntRef,
    private readonly elements: readonly Element[],
  ) {}

  /** One element. The constraint, or the turn of `every`, that asks for it binds only if it exists. */
  at(index: number): Element {
    named.push(index in this.elements ? this.has(index) : FALSE);
    return this.elements[index] ?? this.elements[0];
  }

  /** `foreach (array[index]) ...` */
  every(rule: (element: Element, index: number) => Conditions): Condition {
    return new Condition(
      this.elements.flatMap((element, index) => clausesWhere(this.has(index), () => rule(element, index))),
    );
  }

  some(test: (element: Element, index: number) => Conditions): Condition {
    return holds(any(this.tests(test)));
  }

  count(test: (element: Element, index: number) => Conditions): IntRef {
    return total(this.tests(test));
  }

  /** The sum of the elements, or of what `part` picks from each. */
  sum(this: ArrayRef<IntRef>): IntRef;
  sum(part: (element: Element, index: number) => Operand): IntRef;
  sum(part = (element: Element, _index: number) => element as Operand): IntRef {
    return total(
      this.elements.map((element, index) => {
        const [value, namedExist] = whileNaming(() => termOf(part(element, index)));
        return choose(all([this.has(index), namedExist]), value, FALSE);
      }),
    );
  }

  /** A rule for every two elements, the earlier one first. */
  pairs(rule: (earlier: Element, later: Element) => Conditions): Condition {
    if (this.elements.length > MAX_PAIRED_ELEMENTS) {
      throw new RangeError(`pairs() and unique() take arrays of up to ${MAX_PAIRED_ELEMENTS} elements`);
    }
    return this.every((later, index) => this.elements.slice(0, index).map((earlier) => rule(earlier, later)));
  }

  /** No two elements, or no two of what `key` picks from them, are equal. */
  unique(key: (element: Element) => unknown = (element) => element): Condition {
    return this.pairs((a, b) => differ(key(a), key(b)));
  }

  private has(index: number): Term {
    return truthOf(this.length.gt(index));
  }

  private tests(test: (element: Element, index: number) => Conditions): Term[] {
    return this.elements.map((element, index) => {
      const [conditions, namedExist] = whileNaming(() => test(element, index));
      return all([this.has(index), namedExist, truthOf(conditions)]);
    });
  }
}

const total = (parts: Term[]): IntRef => new IntRef(sum(parts, new Array<bigint>(parts.length).fill(1n)));

/** `unique {a, b, c}` */
export function unique<Ref extends IntRef | EnumRef<unknown>>(...fields: Ref[]): Condition {
  return new Condition(clausesOf(fields.map((a, index) => fields.slice(0, index).map((b) => differ(b, a)))));
}
