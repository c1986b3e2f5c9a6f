import { Fifo } from './fifo';
import type { Scheduler } from './scheduler';
import { NOT_YET, type Trigger, WaitList } from './task';

/** Passes items between tasks in order. Made by `sim.queue()`. */
export class SimQueue<T> {
  private readonly items = new Fifo<T>();
  private readonly getters: WaitList;
  private readonly putters: WaitList;

  constructor(
    scheduler: Scheduler,
    readonly name: string,
    readonly capacity: number,
  ) {
    if (!(capacity >= 1))
      throw new RangeError(`queue ${name} needs a capacity of at least 1, got ${capacity}`);
    this.getters = new WaitList(scheduler);
    this.putters = new WaitList(scheduler);
  }

  get size(): number {
    return this.items.size;
  }

  /** Adds the item unless the queue is full. It never waits, so callbacks can use it. */
  tryPut(item: T): boolean {
    if (this.items.size >= this.capacity) return false;
    this.items.push(item);
    this.getters.notify();
    return true;
  }

  tryGet(): T | undefined {
    this.putters.notify();
    return this.items.shift();
  }

  put(item: T): Trigger {
    return this.putters.until(`room in queue ${this.name}`, () => (this.tryPut(item) ? undefined : NOT_YET));
  }

  get(): Trigger<T> {
    return this.getters.until(`an item in queue ${this.name}`, () =>
      this.size > 0 ? (this.tryGet() as T) : NOT_YET,
    );
  }
}
