import { Component } from './component';
import type { Trigger } from '../cosim/task';

/** Broadcasts each item, at once and in the order of connection, to any number of subscribers. */
export class AnalysisPort<T> {
  private readonly subscribers: ((item: T) => void)[] = [];

  /** Whether anyone listens, so that an item nobody wants need not be made. */
  get connected(): boolean {
    return this.subscribers.length > 0;
  }

  connect(subscriber: ((item: T) => void) | { write(item: T): void }): void {
    this.subscribers.push(typeof subscriber === 'function' ? subscriber : (item) => subscriber.write(item));
  }

  write(item: T): void {
    const { subscribers } = this;
    for (let index = 0; index < subscribers.length; index++) subscribers[index](item);
  }
}

const DEFAULT_CAPACITY = 2 ** 20;

/** A subscriber that keeps items until a task takes them. A port cannot wait, so overfilling it is an error. */
export class AnalysisFifo<T> extends Component<{ capacity?: number } | void> {
  private readonly queue = this.sim.queue<T>(this.path, this.config?.capacity ?? DEFAULT_CAPACITY);

  get size(): number {
    return this.queue.size;
  }

  write(item: T): void {
    if (this.queue.tryPut(item)) return;
    throw new RangeError(`${this.path} holds ${this.size} items, its capacity: its reader does not keep up`);
  }

  get(): Trigger<T> {
    return this.queue.get();
  }

  tryGet(): T | undefined {
    return this.queue.tryGet();
  }
}
