import { shownRow } from '../../cosim/four-state';
import type { Row, Signals } from '../../cosim/signal';
import { specialise } from '../../cosim/specialise';
import type { TapOptions } from '../../cosim/tap';
import { formatTime } from '../../cosim/time';
import { Component } from '../component';
import { formatValue } from '../format';
import { type Attempt, Evaluator } from './evaluator';
import { type Check, described, type Predicate, Property } from './property';

export interface PropertyCheckerConfig<S extends Signals> extends Omit<TapOptions<S>, 'changesOnly'> {
  /** While this holds, nothing is checked and open attempts are dropped: `disable iff`. */
  disable?: NoInfer<Predicate<Row<S>>>;
}

type Name<S> = keyof S & string;

/** Checks temporal properties over the signals of one tap. */
export class PropertyChecker<S extends Signals> extends Component<PropertyCheckerConfig<S>> {
  private readonly evaluators: { evaluator: Evaluator<Row<S>>; kind: 'assert' | 'cover' }[] = [];
  private readonly disable =
    this.config.disable === undefined ? undefined : this.compile(this.config.disable);
  private readonly copy = rowCopier<Row<S>>(Object.keys(this.config.signals));
  // With four states every row is an object of its own, and copying one would read its unknown columns.
  private readonly fourState = this.sim.fourState;
  private readonly keep = this.fourState ? (row: Row<S>) => row : (row: Row<S>) => ({ ...row });
  private now?: Row<S>;
  private past?: Row<S>;

  /** A property that fails the test when an attempt fails. */
  assertProperty(name: string): Property<Row<S>> {
    return this.add(name, 'assert');
  }

  /** A property whose matches are counted, and which never fails. */
  coverProperty(name: string): Property<Row<S>> {
    return this.add(name, 'cover');
  }

  /** Bit 0 was 0 on the previous cycle and is 1 now. */
  rose(name: Name<S>): Check<Row<S>> {
    this.requireSignal(name);
    return described(`rose(${name})`, (now, past) => isOdd(now[name]) && !isOdd(past[name]));
  }

  fell(name: Name<S>): Check<Row<S>> {
    this.requireSignal(name);
    return described(`fell(${name})`, (now, past) => !isOdd(now[name]) && isOdd(past[name]));
  }

  /** Each has its value of the previous cycle. */
  stable(...names: [Name<S>, ...Name<S>[]]): Check<Row<S>> {
    names.forEach((name) => this.requireSignal(name));
    return described(`stable(${names.join(', ')})`, (now, past) =>
      names.every((name) => now[name] === past[name]),
    );
  }

  /** The signal is 0. */
  low(name: Name<S>): Check<Row<S>> {
    this.requireSignal(name);
    return described(`low(${name})`, (now) => !now[name]);
  }

  override connect(): void {
    const { clock, edge, when, signals, dontCare } = this.config;
    this.sim.tap({ clock, edge, when, signals, dontCare }, (row, time) => this.sample(row, time));
  }

  override check(): void {
    for (const { evaluator } of this.evaluators) evaluator.finish();
  }

  private sample(now: Row<S>, time: number): void {
    const past = (this.past ??= this.keep(now));
    this.now = now;
    const disabled = this.disable?.(now, past, now);
    for (const { evaluator, kind } of this.evaluators) {
      const { name, steps, trigger } = evaluator.property;
      // It would pass on every attempt, having checked nothing.
      if (steps.length === 0 && (kind === 'assert' || trigger.length === 0)) {
        throw new RangeError(`property ${name} has no step, such as holds or next`);
      }
      if (disabled) evaluator.abort();
      else evaluator.advance(now, past, time);
    }
    if (this.fourState) this.past = now;
    else this.copy(past, now);
  }

  private add(name: string, kind: 'assert' | 'cover'): Property<Row<S>> {
    const property = new Property<Row<S>>(`${this.path}.${name}`, (predicate) => this.compile(predicate));
    const counts = this.context.coverage.assertion(property.name, kind);
    const pass = (): void => {
      counts.passes++;
      if (kind === 'assert') this.countComparisons();
    };
    const fail = ({ row, time }: Attempt<Row<S>>, reason: string): void => {
      if (kind === 'cover') return;
      counts.failures++;
      const history = `\n  triggered at ${formatTime(time)} with ${formatValue(shownRow(row))}\n  now ${formatValue(shownRow(this.now ?? row))}`;
      this.fail(`property ${name} failed: ${reason}${history}`, `property ${name} failed`);
    };
    this.evaluators.push({ evaluator: new Evaluator(property, { pass, fail }, this.keep), kind });
    return property;
  }

  private compile(predicate: Predicate<Row<S>>): Check<Row<S>> {
    if (typeof predicate === 'function') return predicate;
    this.requireSignal(predicate);
    return (now) => now[predicate];
  }

  private requireSignal(name: string): void {
    if (!Object.hasOwn(this.config.signals, name)) {
      throw new RangeError(
        `${this.path} has no signal ${name}; it has ${Object.keys(this.config.signals).join(', ')}`,
      );
    }
  }
}

function rowCopier<Row>(names: readonly string[]): (to: Row, from: Row) => void {
  const keys = names.map((name) => JSON.stringify(name));
  return specialise(
    {},
    `return (to, from) => { ${keys.map((key) => `to[${key}] = from[${key}];`).join(' ')} };`,
  );
}

function isOdd(value: number | bigint): boolean {
  return typeof value === 'number' ? (value & 1) === 1 : (value & 1n) === 1n;
}

/** Makes a checker of temporal properties as a child of `parent`. */
export function propertyChecker<S extends Signals>(
  parent: Component<unknown>,
  name: string,
  config: PropertyCheckerConfig<S>,
): PropertyChecker<S> {
  return parent.create<PropertyChecker<S>, PropertyCheckerConfig<S>>(PropertyChecker, name, config);
}
