import fc from 'fast-check';
import { Field } from './field';
import type { Layout, Placed } from './layout';
import { Domain } from './solve/domain';
import type { Term } from './solve/term';

/** The type of an arbitrary's values. */
export type Drawn<A> = A extends fc.Arbitrary<infer T> ? T : never;
/** What constraints see of a field. They cannot speak of a plain fast-check arbitrary. */
export type RefOf<A> = A extends { referenceType: infer Ref } ? Ref : never;

/** Lays out a member of an item or an array, which may be any arbitrary. */
export function place(arbitrary: fc.Arbitrary<unknown>, layout: Layout, path: string, exists: Term): Placed {
  if (arbitrary instanceof Field) return arbitrary.place(layout, path, exists);
  const zero = { domain: Domain.range(0n, 0n), wide: false, cyclic: false, values: '' };
  const { index: slot } = layout.add({ ...zero, path, exists, foreign: arbitrary });
  const refuse = (): never => {
    throw new TypeError(`${path} is a plain fast-check arbitrary; constraints need a field made by rand`);
  };
  return {
    reference: new Proxy({}, { get: refuse }),
    build: ({ foreign }, rng) =>
      (rng ? (foreign[slot] = arbitrary.generate(rng, undefined)) : foreign[slot]).value,
    read: (value, { foreign }) => {
      foreign[slot] = new fc.Value(value, undefined);
      return true;
    },
  };
}

export function checkArbitrary(field: unknown, what: string): void {
  if (typeof (field as Partial<fc.Arbitrary<unknown>> | undefined)?.generate !== 'function') {
    throw new TypeError(`${what} must come from rand or fast-check; for a fixed value use fc.constant()`);
  }
}
