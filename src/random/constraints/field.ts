import fc from 'fast-check';
import { Layout, type Parts, type Placed } from './layout';
import { Model } from './model';
import { NO_PROGRESS, type Progress, satisfies, Simplifier } from './simpler';
import { ConstraintError } from './solve/problem';
import { type Term, TRUE } from './solve/term';

const MAX_FILTER_TRIES = 10_000;
/** Looked up once, as each draw needs it. */
const { Value } = fc;

/** A field on its own, as the root of a layout. */
export interface Rooted {
  readonly root: Placed;
  readonly model: Model;
  /** Reused by each draw, which overwrites all that it reads. */
  readonly scratch: Parts;
  readonly hasForeign: boolean;
  simplifier?: Simplifier;
}

class ShrinkContext {
  constructor(
    readonly foreign: Parts['foreign'],
    readonly progress: Progress,
  ) {}
}

/** An arbitrary of `T` that constraints can speak of, as a `Ref`, when it is a field of an item. */
export abstract class Field<T, Ref> extends fc.Arbitrary<T> {
  /** Only carries the type. */
  declare readonly referenceType: Ref;
  private rooted: Rooted | undefined;

  /** Adds the field's variables and constraints to a layout. */
  abstract place(layout: Layout, path: string, exists: Term): Placed;

  /** Values follow the declared distribution, so fast-check's bias towards extremes is ignored. */
  generate(rng: fc.Random): fc.Value<T> {
    const { root, model, scratch, hasForeign } = (this.rooted ??= this.root());
    // A foreign field may draw from this very arbitrary, and its values must outlive the draw.
    const parts: Parts = hasForeign ? { values: [], foreign: [] } : scratch;
    model.solve(rng, parts.values);
    const value = root.build(parts, rng, model.solved) as T;
    return new Value(value, hasForeign ? new ShrinkContext(parts.foreign, NO_PROGRESS) : undefined);
  }

  /** The value that `generate` would give, without what shrinking needs. */
  draw(rng: fc.Random): T {
    const { root, model, scratch, hasForeign } = (this.rooted ??= this.root());
    if (hasForeign) return this.generate(rng).value;
    model.solve(rng, scratch.values);
    return root.build(scratch, rng, model.solved) as T;
  }

  /** Whether the value has this shape and satisfies the constraints. */
  canShrinkWithoutContext(value: unknown): value is T {
    return this.takeApart(value) !== undefined;
  }

  shrink(value: T, context: unknown): fc.Stream<fc.Value<T>> {
    const { root, model } = (this.rooted ??= this.root());
    const parts = this.takeApart(value);
    if (!parts) return fc.Stream.nil();
    const known = context instanceof ShrinkContext ? context : undefined;
    if (known) Object.assign(parts.foreign, known.foreign);
    return new fc.Stream(this.simplifier().simpler(parts, known?.progress ?? NO_PROGRESS)).map(
      ([simpler, progress]) =>
        new Value(
          root.build(simpler, undefined, model.solved) as T,
          new ShrinkContext(simpler.foreign, progress),
        ),
    );
  }

  /** As fast-check's `filter`, except that a predicate that never holds is an error and not a hang. */
  override filter<U extends T>(refinement: (value: T) => value is U): fc.Arbitrary<U>;
  override filter(predicate: (value: T) => boolean): fc.Arbitrary<T>;
  override filter(predicate: (value: T) => boolean): fc.Arbitrary<T> {
    return new Filtered(this, predicate);
  }

  protected root(): Rooted {
    const layout = new Layout();
    const root = this.place(layout, '', TRUE);
    return rootedAt(root, new Model(layout, layout.clauses));
  }

  private simplifier(): Simplifier {
    const rooted = (this.rooted ??= this.root());
    return (rooted.simplifier ??= new Simplifier(rooted.model));
  }

  private takeApart(value: unknown): Parts | undefined {
    const { root, model } = (this.rooted ??= this.root());
    const parts = this.simplifier().blank();
    return root.read(value, parts) && satisfies(model, parts.values) ? parts : undefined;
  }
}

export function rootedAt(root: Placed, model: Model): Rooted {
  const { slots } = model.layout;
  return {
    root,
    model,
    scratch: { values: slots.map(({ wide }) => (wide ? 0n : 0)), foreign: [] },
    hasForeign: slots.some(({ foreign }) => foreign !== undefined),
  };
}

class Filtered<T> extends fc.Arbitrary<T> {
  constructor(
    private readonly source: fc.Arbitrary<T>,
    private readonly predicate: (value: T) => boolean,
  ) {
    super();
  }

  generate(rng: fc.Random, bias: number | undefined): fc.Value<T> {
    for (let tries = 0; tries < MAX_FILTER_TRIES; tries++) {
      const drawn = this.source.generate(rng, bias);
      if (this.predicate(drawn.value)) return drawn;
    }
    throw new ConstraintError(`filter() refused ${MAX_FILTER_TRIES} values in a row; state it with where()`);
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return this.source.canShrinkWithoutContext(value) && this.predicate(value);
  }

  shrink(value: T, context: unknown): fc.Stream<fc.Value<T>> {
    return this.source.shrink(value, context).filter((simpler) => this.predicate(simpler.value));
  }

  override filter<U extends T>(refinement: (value: T) => value is U): fc.Arbitrary<U>;
  override filter(predicate: (value: T) => boolean): fc.Arbitrary<T>;
  override filter(predicate: (value: T) => boolean): fc.Arbitrary<T> {
    return new Filtered(this.source, (value) => this.predicate(value) && predicate(value));
  }
}
