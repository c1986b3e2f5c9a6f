import type fc from 'fast-check';
import { type Check, compileCheck } from './compile';
import type { Domain } from './domain';
import { type Picker, type Weight, weightedPicker } from './pick';
import type { Problem } from './problem';
import { isTrue, TRUE, type Values } from './term';

interface Option {
  /** Missing if the option always applies. */
  readonly applies: Check | undefined;
  readonly weights: readonly Weight[];
  readonly pick: Picker;
}

/** Picks one variable by whichever of its distributions is in force, or else evenly. */
export class Chooser {
  private readonly options: Option[];
  private readonly wide: boolean;

  constructor(
    { distributions, box, variables }: Problem,
    private readonly slot: number,
  ) {
    this.wide = variables[slot].wide;
    const own = distributions.filter((distribution) => distribution.slot === slot).reverse();
    this.options = [...own, { guard: TRUE, weights: [] }].map(({ guard, weights }) => ({
      applies: isTrue(guard) ? undefined : compileCheck(guard),
      weights,
      pick: weightedPicker(box[slot], weights, this.wide),
    }));
  }

  pick(rng: fc.Random, values: Values): number | bigint {
    return this.optionFor(values).pick(rng);
  }

  /** Picks from what is `left` after the variable's present value has turned out impossible. */
  pickAgain(rng: fc.Random, values: Values, left: Domain): number | bigint {
    const { weights } = this.optionFor(values);
    const refused = values[this.slot];
    // A `:/` range keeps its whole weight for as long as any of its values is possible.
    const range = weights.find(({ shared, span }) => shared && span[0] <= refused && refused <= span[1]);
    const stays = range && !left.within([range.span]).empty;
    return weightedPicker(left, stays ? [range] : weights, this.wide)(rng);
  }

  private optionFor(values: Values): Option {
    let index = 0;
    while (this.options[index].applies?.(values) === false) index++;
    return this.options[index];
  }
}
