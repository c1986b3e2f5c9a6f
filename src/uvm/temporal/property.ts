/**
 * A signal's name, true when it is not 0; or a function of this cycle's values, the previous cycle's, and
 * those of the cycle in which the attempt was triggered.
 */
export type Predicate<Row> = (keyof Row & string) | Check<Row>;

export type Check<Row> = (
  now: Readonly<Row>,
  past: Readonly<Row>,
  trigger: Readonly<Row>,
) => boolean | number | bigint;

/** Waits `min` to `max` cycles for `goal`. Until then `hold` must be true. */
export interface Step<Row> {
  min: number;
  max: number;
  goal: Check<Row>;
  hold?: Check<Row>;
  /** The test may not end while it waits. */
  strong?: boolean;
  /** What to say when it fails. */
  failure: string;
}

/** The trigger's progress is a bit a cycle in a 32-bit integer. */
const MAX_TRIGGER_CYCLES = 30;

const descriptions = new WeakMap<object, string>();

/** Gives a predicate the words in which failures speak of it. */
export function described<Row>(description: string, check: Check<Row>): Check<Row> {
  descriptions.set(check, description);
  return check;
}

function describe<Row>(predicate: Predicate<Row>): string {
  return typeof predicate === 'string' ? predicate : (descriptions.get(predicate) ?? 'its condition');
}

function cycles(count: number): string {
  return `${count} ${count === 1 ? 'cycle' : 'cycles'}`;
}

/** A property under construction: an optional trigger, then steps, each counted from the end of the one before. */
export class Property<Row> {
  /** @internal */
  readonly trigger: Check<Row>[] = [];
  /** @internal */
  readonly steps: Step<Row>[] = [];

  /** @internal */
  constructor(
    readonly name: string,
    private readonly compile: (predicate: Predicate<Row>) => Check<Row>,
  ) {}

  /** Starts an attempt whenever these hold on successive cycles: `a ##1 b |->`. Without it, on every cycle. */
  when(...sequence: [Predicate<Row>, ...Predicate<Row>[]]): this {
    if (this.trigger.length + this.steps.length > 0) this.refuse('when comes first, and once');
    if (sequence.length > MAX_TRIGGER_CYCLES)
      this.refuse(`a trigger spans at most ${MAX_TRIGGER_CYCLES} cycles`);
    this.trigger.push(...sequence.map(this.compile));
    return this;
  }

  /** In the same cycle. */
  holds(predicate: Predicate<Row>): this {
    return this.add(0, 0, predicate, `${describe(predicate)} did not hold`);
  }

  /** One cycle later: `##1`. Without a predicate it only moves on, as before `until`. */
  next(predicate: Predicate<Row> = () => true): this {
    return this.after(1, predicate);
  }

  /** Exactly `count` cycles later: `##count`. */
  after(count: number, predicate: Predicate<Row>): this {
    return this.add(count, count, predicate, `${describe(predicate)} did not hold ${cycles(count)} later`);
  }

  /** At the first match 1 to `limit` cycles later, or in `[min, max]`: `##[min:max]`. */
  within(limit: number | readonly [min: number, max: number], predicate: Predicate<Row>): this {
    const [min, max] = typeof limit === 'number' ? [1, limit] : limit;
    return this.add(
      min,
      max,
      predicate,
      `${describe(predicate)} did not hold within ${min} to ${cycles(max)}`,
    );
  }

  /** On `count` cycles in a row, from this one: `[* count]`. */
  holdsFor(count: number, predicate: Predicate<Row>): this {
    const failure = `${describe(predicate)} did not hold for ${cycles(count)}`;
    return this.add(count - 1, count - 1, predicate, failure, { hold: this.compile(predicate) });
  }

  /** `hold` is true on every cycle from this one to the one before `release`, which need never come. */
  until(hold: Predicate<Row>, release: Predicate<Row>): this {
    const failure = `${describe(hold)} did not hold until ${describe(release)}`;
    return this.add(0, Infinity, release, failure, { hold: this.compile(hold) });
  }

  /** In this cycle or any later one, before the test ends: `s_eventually`. */
  eventually(predicate: Predicate<Row>): this {
    return this.add(0, Infinity, predicate, `the test ended before ${describe(predicate)} held`, {
      strong: true,
    });
  }

  private add(
    min: number,
    max: number,
    goal: Predicate<Row>,
    failure: string,
    more?: Partial<Step<Row>>,
  ): this {
    if (!(Number.isInteger(min) && min >= 0 && max >= min && (Number.isInteger(max) || max === Infinity))) {
      this.refuse(`it cannot wait ${min} to ${max} cycles`);
    }
    this.steps.push({ min, max, goal: this.compile(goal), failure, ...more });
    return this;
  }

  private refuse(reason: string): never {
    throw new RangeError(`property ${this.name}: ${reason}`);
  }
}
