import type fc from 'fast-check';
import { ArrayRef } from './array-reference';
import { Field } from './field';
import type { Layout, Placed } from './layout';
import { type Drawn, place, type RefOf } from './member';
import { type IntRef, truthOf } from './references';
import type { IntField } from './scalar-fields';
import { all, type Term } from './solve/term';

export class ArrayField<A extends fc.Arbitrary<unknown>> extends Field<Drawn<A>[], ArrayRef<RefOf<A>>> {
  constructor(
    private readonly element: A,
    private readonly length: IntField<number>,
  ) {
    super();
  }

  place(layout: Layout, path: string, exists: Term): Placed {
    const lengthSlot = layout.slots.length;
    const length = this.length.place(layout, `${path}.length`, exists);
    const lengthRef = length.reference as IntRef;
    const position = layout.arrays.length;
    const placeElement = (index: number): Placed =>
      place(this.element, layout, `${path}[${index}]`, all([exists, truthOf(lengthRef.gt(index))]));
    // One element even for an array that is always empty, so that `at` has something to give.
    const elements = [placeElement(0)];
    const stride = layout.slots.length - lengthSlot - 1;
    const most = Number(this.length.scalar.domain.high);
    layout.reserve(stride * (most - 1));
    while (elements.length < most) elements.push(placeElement(elements.length));
    layout.arrays.splice(position, 0, { lengthSlot, stride });
    return {
      reference: new ArrayRef(
        lengthRef,
        elements.map(({ reference }) => reference),
      ),
      build: (parts, rng, solved) => {
        const array = [];
        const count = length.build(parts, rng, solved) as number;
        for (let index = 0; index < count; index++) array.push(elements[index].build(parts, rng, solved));
        return array;
      },
      read: (value, parts) =>
        Array.isArray(value) &&
        value.length <= elements.length &&
        length.read(value.length, parts) &&
        value.every((element, index) => elements[index].read(element, parts)),
    };
  }
}
