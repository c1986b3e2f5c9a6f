import type fc from 'fast-check';
import { clausesWhere } from './array-reference';
import { Field, type Rooted, rootedAt } from './field';
import { Layout, type NamedClause, type Placed } from './layout';
import { checkArbitrary, type Drawn, place, type RefOf } from './member';
import { Model } from './model';
import { recordBuilder } from './record-builder';
import { Condition, type Conditions, EnumRef, type Integer, IntRef } from './references';
import { keyOf, type Term, TRUE } from './solve/term';

/** What `with` has made is kept for this many different additions to one item. */
const MAX_CACHED = 2048;

export type Shape = Record<string, fc.Arbitrary<unknown>>;
export type ItemOf<S extends Shape> = { [Key in keyof S]: Drawn<S[Key]> };
export type RefsOf<S extends Shape> = { readonly [Key in keyof S]: RefOf<S[Key]> };
export type Rule<S extends Shape> = (item: RefsOf<S>) => Conditions;
type ScalarsOf<S extends Shape> = {
  [Key in keyof S]?: RefOf<S[Key]> extends IntRef | EnumRef<Drawn<S[Key]>> | Condition
    ? Drawn<S[Key]>
    : never;
};

interface Definition<S extends Shape> {
  readonly fields: S;
  readonly rules: Readonly<Record<string, Rule<S>>>;
  readonly first: readonly (keyof S)[];
}

interface Fixing<T> {
  next?: Map<unknown, Fixing<T>>;
  item?: T;
}

/** What `with({ ... })` has made before, in a tree of names and values. */
class Fixings<T> {
  count = 0;
  private readonly root: Fixing<T> = {};

  at(values: Record<string, unknown>): Fixing<T> {
    let node = this.root;
    for (const name in values) node = this.below(this.below(node, name), values[name]);
    return node;
  }

  private below(node: Fixing<T>, key: unknown): Fixing<T> {
    let child = node.next?.get(key);
    if (!child) {
      (node.next ??= new Map()).set(key, (child = {}));
      this.count++;
    }
    return child;
  }
}

/** What an item shares with all that `with` makes of it. */
class Family {
  readonly models = new Map<string, Rooted>();
  private placed: { layout: Layout; root: Placed } | undefined;

  get(item: { placeDeclared(layout: Layout, path: string, exists: Term): Placed }): {
    layout: Layout;
    root: Placed;
  } {
    if (this.placed) return this.placed;
    const layout = new Layout();
    return (this.placed = { layout, root: item.placeDeclared(layout, '', TRUE) });
  }
}

/** A record of fields under named constraints, like a SystemVerilog class with `rand` members. */
export class Item<S extends Shape> extends Field<ItemOf<S>, RefsOf<S>> {
  private additionClauses: readonly NamedClause[] = [];
  private fixings: Fixings<Item<S>> | undefined;

  constructor(
    private readonly definition: Definition<S>,
    private readonly additions: readonly Rule<S>[] = [],
    private readonly family = new Family(),
  ) {
    super();
  }

  /** Adds named constraints. One with the name of an earlier one replaces it, as in a subclass. */
  where(rules: Record<string, Rule<S>>): Item<S> {
    if (typeof rules !== 'object' || Object.values(rules).some((rule) => typeof rule !== 'function')) {
      throw new TypeError('where() takes named functions, such as { short: (item) => item.length.le(8) }');
    }
    const kept = Object.entries(this.definition.rules).filter(([name]) => !Object.hasOwn(rules, name));
    return this.changed({ rules: { ...Object.fromEntries(kept), ...rules } });
  }

  /** `randomize() with`: adds a constraint, or fixes some fields. Cheap enough to call for each draw. */
  with(addition: Rule<S> | ScalarsOf<S>): Item<S> {
    if (typeof addition === 'function') return this.adding(addition);
    if (!this.fixings || this.fixings.count >= MAX_CACHED) this.fixings = new Fixings();
    const values = { ...addition };
    return (this.fixings.at(values).item ??= this.adding((item) => fixed(item, values)));
  }

  /** `constraint_mode(0)` */
  without(...names: string[]): Item<S> {
    const { rules } = this.definition;
    checkNames(names, rules, 'constraint');
    return this.changed({
      rules: Object.fromEntries(Object.entries(rules).filter(([name]) => !names.includes(name))),
    });
  }

  /** `solve ... before`: picks these fields one by one, each evenly among its possible values, then the rest. */
  solveFirst(...names: (keyof S & string)[]): Item<S> {
    checkNames(names, this.definition.fields, 'field');
    return this.changed({ first: [...this.definition.first, ...names] });
  }

  /** The same constraints on more fields, or on other declarations of the same ones. */
  extend<More extends Shape>(fields: More): Item<Omit<S, keyof More> & More> {
    for (const [name, field] of Object.entries(fields)) checkArbitrary(field, `Field '${name}'`);
    const extended = this.changed({ fields: { ...this.definition.fields, ...fields } });
    return extended as unknown as Item<Omit<S, keyof More> & More>;
  }

  place(layout: Layout, path: string, exists: Term): Placed {
    this.checkAdditions();
    const placed = this.placeDeclared(layout, path, exists);
    this.additions.forEach((rule, index) => {
      for (const clause of named(join(path, additionName(index)), exists, rule, placed))
        layout.clauses.push(clause);
    });
    return placed;
  }

  /** As `place`, without what `with` has added. */
  placeDeclared(layout: Layout, path: string, exists: Term): Placed {
    const { fields, rules, first } = this.definition;
    const keys = Object.keys(fields);
    const starts: number[] = [];
    const members = keys.map((key) => {
      starts.push(layout.slots.length);
      return place(fields[key], layout, join(path, key), exists);
    });
    starts.push(layout.slots.length);
    for (const index of first.map((key) => keys.indexOf(key as string))) {
      for (let slot = starts[index]; slot < starts[index + 1]; slot++) layout.solveFirst.push(slot);
    }
    const placed: Placed = {
      reference: Object.fromEntries(keys.map((key, index) => [key, members[index].reference])),
      build: recordBuilder(keys, members),
      read: (value, parts) =>
        typeof value === 'object' &&
        value !== null &&
        keys.every((key, index) => members[index].read((value as Record<string, unknown>)[key], parts)),
    };
    for (const [name, rule] of Object.entries(rules)) {
      for (const clause of named(join(path, name), exists, rule, placed)) layout.clauses.push(clause);
    }
    return placed;
  }

  protected override root(): Rooted {
    const { layout, root } = this.family.get(this);
    const { models } = this.family;
    const key = this.additionClauses.map(clauseKey).join(';');
    let rooted = models.get(key);
    if (!rooted) {
      if (models.size >= MAX_CACHED) models.clear();
      rooted = rootedAt(root, new Model(layout, [...layout.clauses, ...this.additionClauses]));
      models.set(key, rooted);
    }
    return rooted;
  }

  private adding(rule: Rule<S>): Item<S> {
    const item = new Item(this.definition, [...this.additions, rule], this.family);
    // The function runs now, as it may read variables that change before the draw.
    const clauses = named(additionName(this.additions.length), TRUE, rule, this.family.get(this).root);
    item.additionClauses = [...this.additionClauses, ...clauses];
    return item;
  }

  /** For the uses that must run the functions of `with` again. */
  private checkAdditions(): void {
    const now = this.additions.flatMap((rule) => named('', TRUE, rule, this.family.get(this).root));
    if (now.map(clauseKey).join(';') === this.additionClauses.map(clauseKey).join(';')) return;
    throw new Error(
      'A function given to with() has changed its constraints since then. Call with() last, or have it read only constants',
    );
  }

  private changed(changes: Partial<Definition<S>>): Item<S> {
    this.checkAdditions();
    const base = new Item({ ...this.definition, ...changes });
    return this.additions.reduce((item, rule) => item.with(rule), base);
  }
}

const join = (path: string, name: string): string => (path === '' ? name : `${path}.${name}`);
const additionName = (index: number): string => (index === 0 ? 'with()' : `with() number ${index + 1}`);

function named<S extends Shape>(
  name: string,
  exists: Term,
  rule: Rule<S>,
  { reference }: Placed,
): NamedClause[] {
  return clausesWhere(exists, () => rule(reference as RefsOf<S>)).map(({ term, soft, distribution }) => ({
    term,
    soft,
    distribution,
    name,
  }));
}

function clauseKey({ term, soft, distribution }: NamedClause): string {
  const key = `${soft ? 'soft ' : ''}${keyOf(term)}`;
  if (!distribution) return key;
  const weights = distribution.weights.map(({ span, shared, weight }) => [span, shared, weight]);
  return `${key} dist ${distribution.slot} ${keyOf(distribution.guard)} ${weights.join()}`;
}

function checkNames(names: readonly string[], known: object, kind: string): void {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown === undefined) return;
  throw new RangeError(
    `The item has no ${kind} '${unknown}'; it has: ${Object.keys(known).join(', ') || 'none'}`,
  );
}

function fixed(references: Record<string, unknown>, values: Record<string, unknown>): Conditions {
  checkNames(Object.keys(values), references, 'field');
  return Object.entries(values).map(([name, value]) => {
    const reference = references[name];
    if (value === undefined) return true;
    if (reference instanceof IntRef) return reference.eq(value as Integer);
    if (reference instanceof EnumRef) return reference.eq(value);
    if (reference instanceof Condition) return reference.eq(value as boolean);
    throw new TypeError(`with({ ${name} }) fixes integers, enums and booleans; give it a function instead`);
  });
}
