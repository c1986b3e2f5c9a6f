import fc from 'fast-check';

/** An arbitrary that knows how to put its values in words. */
export class Described<T> extends fc.Arbitrary<T> {
  constructor(
    private readonly source: fc.Arbitrary<T>,
    readonly describe: (value: T) => string,
  ) {
    super();
  }

  generate(rng: fc.Random, bias: number | undefined): fc.Value<T> {
    return this.source.generate(rng, bias);
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return this.source.canShrinkWithoutContext(value);
  }

  shrink(value: T, context: unknown): fc.Stream<fc.Value<T>> {
    return this.source.shrink(value, context);
  }
}
