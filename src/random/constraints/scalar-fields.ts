import { Field } from './field';
import type { Layout, Placed } from './layout';
import {
  alignmentOf,
  type Condition,
  type DistEntry,
  EnumRef,
  type Integer,
  type IntRange,
} from './references';
import { IntRef, spanOf, weightsOf } from './references';
import { complement, type Domain, normalise } from './solve/domain';
import { evenRange, type Picker, type Weight, weightedPicker } from './solve/pick';
import { ConstraintError } from './solve/problem';
import type { Term } from './solve/term';

const MAX_CYCLE = 65_536n;

/** What a field declares of its one integer. */
export interface Scalar {
  readonly domain: Domain;
  readonly wide: boolean;
  readonly cyclic: boolean;
  readonly weights?: readonly Weight[];
}

abstract class ScalarField<T, Ref> extends Field<T, Ref> {
  private picker: Picker | undefined;

  constructor(readonly scalar: Scalar) {
    super();
    if (scalar.cyclic && scalar.weights) throw new ConstraintError('A cyclic field cannot have weights');
    if (scalar.cyclic && scalar.domain.size > MAX_CYCLE) {
      throw new RangeError(`A cyclic field can have ${MAX_CYCLE} values, not ${scalar.domain.size}`);
    }
  }

  /** The values that the integers 0, 1, ... stand for, unless they stand for themselves. */
  protected abstract readonly members: readonly T[] | undefined;
  protected abstract referenceTo(term: Term): Ref;

  place(layout: Layout, path: string, exists: Term): Placed {
    const { domain, weights, wide } = this.scalar;
    const { members } = this;
    const values = members?.filter((_, index) => domain.has(BigInt(index))).join(', ') ?? domain.toString();
    const { index: slot, term } = layout.add({ ...this.scalar, path, exists, values });
    const pick = (this.picker ??= weightedPicker(domain, weights ?? [], wide));
    const range = weights ? undefined : evenRange(domain, wide);
    return {
      reference: this.referenceTo(term),
      even: range && { slot, range, members },
      build: (parts, rng, solved) => {
        const value = rng && solved[slot] === 0 ? pick(rng) : parts.values[slot];
        return members ? members[value as number] : value;
      },
      read: (value, parts) => {
        const integer = members ? members.indexOf(value as T) : value;
        if (wide ? typeof integer !== 'bigint' : !Number.isSafeInteger(integer)) return false;
        parts.values[slot] = integer as Integer;
        return true;
      },
    };
  }
}

export class IntField<T extends Integer> extends ScalarField<T, IntRef> {
  protected readonly members = undefined;

  /** Only these values and `[low, high]` ranges. */
  inside(...ranges: IntRange[]): IntField<T> {
    return this.narrowed('inside', this.scalar.domain.within(normalise(ranges.map(spanOf))));
  }

  outside(...ranges: IntRange[]): IntField<T> {
    const { domain } = this.scalar;
    const rest = complement(normalise(ranges.map(spanOf)), domain.low, domain.high);
    return this.narrowed('outside', domain.within(rest));
  }

  /** Only multiples of the boundary. */
  aligned(boundary: Integer): IntField<T> {
    return this.narrowed('aligned', this.scalar.domain.congruent(alignmentOf(boundary), 0n));
  }

  /** Only these values, by these weights. */
  dist(...entries: DistEntry[]): IntField<T> {
    const weights = weightsOf(entries);
    return this.narrowed(
      'dist',
      this.scalar.domain.within(normalise(weights.map(({ span }) => span))),
      weights,
    );
  }

  /** `randc`: within one stream, no value comes again before all have come. */
  cyclic(): IntField<T> {
    return new IntField({ ...this.scalar, cyclic: true });
  }

  protected referenceTo(term: Term): IntRef {
    return new IntRef(term);
  }

  private narrowed(method: string, domain: Domain, weights = this.scalar.weights): IntField<T> {
    if (domain.empty)
      throw new ConstraintError(`${method}() leaves no value of ${this.scalar.domain.toString()}`);
    return new IntField({ ...this.scalar, domain, weights });
  }
}

export class EnumField<T> extends ScalarField<T, EnumRef<T>> {
  constructor(
    scalar: Scalar,
    protected readonly members: readonly T[],
  ) {
    super(scalar);
  }

  /** `randc`: within one stream, no member comes again before all have come. */
  cyclic(): EnumField<T> {
    return new EnumField({ ...this.scalar, cyclic: true }, this.members);
  }

  protected referenceTo(term: Term): EnumRef<T> {
    return new EnumRef(term, this.members);
  }
}

export class BoolField extends ScalarField<boolean, Condition> {
  protected readonly members = [false, true];

  protected referenceTo(term: Term): Condition {
    return new IntRef(term).eq(1);
  }
}
