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

/** A subscriber that keeps items until a task takes them. */
export class AnalysisFifo<T> extends Component {
  private readonly queue = this.sim.queue<T>(this.path);

  get size(): number {
    return this.queue.size;
  }

  write(item: T): void {
    this.queue.tryPut(item);
  }

  get(): Trigger<T> {
    return this.queue.get();
  }

  tryGet(): T | undefined {
    return this.queue.tryGet();
  }
}
