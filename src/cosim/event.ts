import type { Scheduler } from './scheduler';
import { type Trigger, WaitList } from './task';

/** A flag that tasks can wait for. Made by `sim.event()`. */
export class SimEvent {
  private flag = false;
  private readonly waiters: WaitList;

  constructor(
    private readonly scheduler: Scheduler,
    readonly name: string,
  ) {
    this.waiters = new WaitList(scheduler);
  }

  get isSet(): boolean {
    return this.flag;
  }

  /** Wakes every task that waits, even if the event is cleared again before their turn. */
  set(): void {
    this.flag = true;
    this.waiters.notify();
  }

  clear(): void {
    this.flag = false;
  }

  /** Takes no simulated time if the event is set. */
  wait(): Trigger {
    return this.flag ? this.scheduler.yield() : this.waiters.next(`event ${this.name}`);
  }
}
