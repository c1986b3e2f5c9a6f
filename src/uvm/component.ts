import { CheckFailure } from '../cosim/errors';
import type { Simulation } from '../cosim/simulation';
import { type Duration, toPicoseconds } from '../cosim/time';
import type { CoverInstance } from '../coverage/cover-instance';
import type { Covergroup } from '../coverage/covergroup';
import type { Random } from '../random/random';
import { describeMismatch, isEqual } from './compare';
import type { ComponentType } from './factory';
import type { Logger } from './log';
import { RunContext } from './run-context';

/**
 * A part of the testbench. Its constructor and field initialisers are the build phase; `connect`, `run`,
 * `check` and `report` are the other phases, and each is optional.
 */
export class Component<Config = void> {
  /** The names from the test down, such as `env.master.monitor`. */
  readonly path: string;
  readonly parent?: Component<unknown>;
  readonly children: Component<unknown>[] = [];
  readonly sim: Simulation;
  readonly log: Logger;
  /** This component's own stream, which depends on the seed and the path alone. */
  readonly random: Random;
  /** @internal */
  readonly context: RunContext;

  constructor(
    parent: Component<unknown>,
    readonly name: string,
    readonly config: Config,
  ) {
    if (parent instanceof RunContext) {
      this.context = parent;
      this.path = name;
    } else {
      if (!/^[^.*\s]+$/.test(name))
        throw new RangeError(`"${name}" cannot name a component: no dots, stars or spaces`);
      if (parent.children.some((sibling) => sibling.name === name)) {
        throw new RangeError(`${parent.path} has a child named ${name} already`);
      }
      this.context = parent.context;
      this.parent = parent;
      this.path = parent.pathOf(name);
      parent.children.push(this);
      this.context.adopt(this);
    }
    this.sim = this.context.sim;
    this.log = this.context.logger(this.path);
    this.random = this.context.random.stream(this.path);
  }

  /** Called once the whole new subtree exists, children first. */
  connect?(): void;
  /** Runs as a task of its own until it returns or the test ends. It does not keep the test going. */
  run?(): Promise<void> | void;
  /** Called after the test has drained, children first: the place to fail on leftovers. */
  check?(): Promise<void> | void;
  /** Called last, whether or not the test passed. */
  report?(): Promise<void> | void;

  /** Makes a child through the factory, so that a test can override its class. */
  create<C extends Component<unknown>, ChildConfig = void>(
    type: ComponentType<C, ChildConfig>,
    name: string,
    ...[config]: undefined extends ChildConfig
      ? [config?: NoInfer<ChildConfig>]
      : [config: NoInfer<ChildConfig>]
  ): C {
    const Type = this.context.factory.resolve(type, this.pathOf(name));
    return new Type(this, name, config as ChildConfig);
  }

  /** Keeps the test going until the returned function is called. */
  raiseObjection(reason: string): () => void {
    return this.context.objections.raise(`${this.path}: ${reason}`);
  }

  /** Has the test end only after this long without an objection. The longest request counts. */
  drainFor(duration: Duration): void {
    this.context.objections.extendDrain(toPicoseconds(duration));
  }

  /** This component's instance of a covergroup. */
  cover<Sample>(group: Covergroup<Sample>): CoverInstance<Sample> {
    return this.context.coverage.instantiate(group, this.path);
  }

  /** Counters for a rule that this component checks in its own way. They are reported as assertion coverage. */
  assertion(name: string): { passes: number; failures: number } {
    return this.context.coverage.assertion(`${this.path}.${name}`);
  }

  /** Fails the test unless the two are deeply equal, showing the fields that differ. */
  expectEqual<T>(actual: T, expected: NoInfer<T>, what = 'the value'): void {
    this.context.comparisons++;
    this.context.transactions.digest.add(actual);
    if (!isEqual(expected, actual)) this.fail(describeMismatch(what, expected, actual));
  }

  /** Fails the test unless the condition holds. */
  expectTrue(condition: boolean, failure: string | (() => string)): void {
    this.context.comparisons++;
    if (!condition) this.fail(typeof failure === 'string' ? failure : failure());
  }

  /** Counts comparisons that this component made in its own way. A run with none fails. */
  countComparisons(count = 1): void {
    this.context.comparisons += count;
  }

  /** Ends the test as failed. Failures with one `signature` count as the same; by default, the first line less its numbers. */
  fail(message: string, signature?: string): never {
    throw new CheckFailure(`${this.path}: ${message}`, signature && `${this.path}: ${signature}`);
  }

  private pathOf(name: string): string {
    return this.parent ? `${this.path}.${name}` : name;
  }
}
