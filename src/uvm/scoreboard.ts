import { Fifo } from '../cosim/fifo';
import { describeMismatch, equalityLike } from './compare';
import { Component } from './component';
import { formatValue } from './format';

const LEFTOVERS_SHOWN = 5;

/** Items of one side that wait for the other's. Either side may be ahead. */
interface Backlog<T> {
  side: 'expected' | 'observed';
  items: Fifo<T>;
}

abstract class Scoreboard<T, Config> extends Component<Config> {
  /** How many pairs have been compared and found equal. */
  matched = 0;
  private isEqual?: (expected: unknown, actual: unknown) => boolean;

  /** Takes what the reference model predicts. It is bound, so a port can connect to it. */
  readonly expect = (item: T): void => this.take(item, 'expected');
  /** Takes what the design did. */
  readonly observe = (item: T): void => this.take(item, 'observed');

  /** How many items of either side are still without their counterpart. */
  get pending(): number {
    return this.backlogs().reduce((sum, { items }) => sum + items.size, 0);
  }

  /** Forgets the pending items, as after a reset. */
  abstract clear(): void;

  override check(): void {
    for (const side of ['expected', 'observed']) {
      const left = this.backlogs().flatMap((backlog) =>
        backlog.side === side ? backlog.items.toArray() : [],
      );
      if (left.length === 0) continue;
      const headline = `${left.length} ${side} but never ${side === 'expected' ? 'observed' : 'expected'}`;
      this.fail(
        [`${headline}, starting with`, ...left.slice(0, LEFTOVERS_SHOWN).map(formatValue)].join('\n  '),
      );
    }
  }

  override report(): void {
    this.log.info(`${this.matched} matched`);
  }

  protected abstract backlogs(): Backlog<T>[];
  protected abstract take(item: T, side: Backlog<T>['side']): void;

  protected pair(backlog: Backlog<T>, item: T, side: Backlog<T>['side']): void {
    if (backlog.items.size === 0 || backlog.side === side) {
      backlog.side = side;
      return backlog.items.push(item);
    }
    const other = backlog.items.shift() as T;
    const expected = side === 'expected' ? item : other;
    const actual = side === 'expected' ? other : item;
    this.context.comparisons++;
    this.isEqual ??= equalityLike(expected);
    if (!this.isEqual(expected, actual))
      this.fail(describeMismatch(`item ${this.matched + 1}`, expected, actual));
    this.matched++;
  }
}

/** Compares two streams item by item, and fails on the first difference or on leftovers. */
export class InOrderScoreboard<T> extends Scoreboard<T, void> {
  private backlog: Backlog<T> = { side: 'expected', items: new Fifo() };

  override clear(): void {
    this.backlog = { side: 'expected', items: new Fifo() };
  }

  protected override backlogs(): Backlog<T>[] {
    return [this.backlog];
  }

  protected override take(item: T, side: Backlog<T>['side']): void {
    this.pair(this.backlog, item, side);
  }
}

/** Compares items that have the same key in their order, while different keys may overtake each other. */
export class KeyedScoreboard<T> extends Scoreboard<T, { key: (item: T) => string | number | bigint }> {
  private readonly byKey = new Map<string | number | bigint, Backlog<T>>();

  override clear(): void {
    this.byKey.clear();
  }

  protected override backlogs(): Backlog<T>[] {
    return [...this.byKey.values()];
  }

  protected override take(item: T, side: Backlog<T>['side']): void {
    const key = this.config.key(item);
    const backlog = this.byKey.get(key) ?? { side, items: new Fifo<T>() };
    this.pair(backlog, item, side);
    if (backlog.items.size === 0) this.byKey.delete(key);
    else this.byKey.set(key, backlog);
  }
}
