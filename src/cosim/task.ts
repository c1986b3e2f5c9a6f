import type { Scheduler } from './scheduler';

declare const triggerBrand: unique symbol;

/** A promise of the simulation's, which `sim.first` and `sim.timeout` can withdraw when it loses. */
export type Trigger<T = void> = Promise<T> & { readonly [triggerBrand]: true };

/** Thrown inside a task that is cancelled, so that its `finally` blocks run. */
export class Cancelled extends Error {
  override name = 'Cancelled';
}

/** What an attempt returns when its wait must go on. */
export const NOT_YET = Symbol('not yet');

// A promise's executor runs at once, so one function and two variables serve every wait without a closure.
let newResolve: (value: never) => void;
let newReject: (error: unknown) => void;

function keepSettlers(resolve: typeof newResolve, reject: typeof newReject): void {
  newResolve = resolve;
  newReject = reject;
}

/** One thing that one task is waiting for. */
export class Wait<T = unknown> {
  readonly promise: Trigger<T>;
  /** False once delivered or withdrawn. */
  pending = true;
  /** Asked when the task's turn comes, so that nothing is taken for a wait that loses a race. */
  attempt?: () => T | typeof NOT_YET;
  /** Undoes the arrangement that would have ended the wait. */
  onWithdraw?: (id: number) => void;
  /** For a wait that the kernel ends: its number there, and whether it only asks for room in a feed. */
  id = 0;
  refills = false;
  private value?: T;
  private readonly resolve: (value: T) => void;
  private readonly reject: (error: unknown) => void;

  constructor(
    private readonly scheduler: Scheduler,
    readonly task: ScheduledTask,
    readonly description: string,
  ) {
    this.promise = new Promise<T>(keepSettlers) as Trigger<T>;
    this.resolve = newResolve as (value: T) => void;
    this.reject = newReject;
  }

  /** Puts the task in line to go on. */
  wake(value?: T): void {
    this.value = value;
    this.scheduler.enqueue(this);
  }

  /** Puts the task in line to go on by throwing. */
  interrupt(error: unknown): void {
    this.attempt = () => {
      throw error;
    };
    this.wake();
  }

  withdraw(): void {
    if (!this.pending) return;
    this.end();
    this.onWithdraw?.(this.id);
  }

  /** Lets the task go on. Returns false if there is nothing to deliver after all. */
  deliver(): boolean {
    if (!this.pending) return false;
    try {
      const value = this.attempt ? this.attempt() : (this.value as T);
      if (value === NOT_YET) return false;
      this.resolve(value);
    } catch (error) {
      if (error instanceof Cancelled) this.promise.catch(() => undefined);
      this.reject(error);
    }
    this.end();
    return true;
  }

  private end(): void {
    this.pending = false;
    const { waits } = this.task;
    const last = waits.pop() as Wait;
    if (last !== (this as Wait)) waits[waits.indexOf(this as Wait)] = last;
  }
}

/** The tasks waiting for something that other tasks or callbacks bring about. */
export class WaitList {
  private waits: Wait[] = [];

  constructor(private readonly scheduler: Scheduler) {}

  /** Waits for the next `notify`. */
  next(description: string): Trigger {
    const wait = this.scheduler.suspend<void>(description);
    this.add(wait as Wait);
    return wait.promise;
  }

  /** Waits until `attempt` gives a result. It is tried now and after every `notify`. */
  until<T>(description: string, attempt: () => T | typeof NOT_YET): Trigger<T> {
    const wait = this.scheduler.suspend<T>(description);
    wait.attempt = () => {
      const result = attempt();
      if (result === NOT_YET) this.add(wait as Wait);
      return result;
    };
    wait.wake();
    return wait.promise;
  }

  notify(): void {
    if (this.waits.length === 0) return;
    const waits = this.waits;
    this.waits = [];
    for (const wait of waits) wait.wake();
  }

  private add(wait: Wait): void {
    this.waits.push(wait);
    wait.onWithdraw = () => (this.waits = this.waits.filter((other) => other !== wait));
  }
}

/** A concurrent activity, made by `sim.fork`. It ends at the latest when the task that forked it does. */
export interface Task<T = unknown> {
  readonly name: string;
  readonly done: boolean;
  /** Waits for the task's end and gives its result, which is undefined if it was cancelled. */
  join(): Trigger<T | undefined>;
  cancel(): void;
}

export class ScheduledTask<T = unknown> implements Task<T> {
  readonly waits: Wait[] = [];
  readonly children = new Set<ScheduledTask>();
  done = false;
  cancelled = false;
  /** Part of the framework's plumbing, and so left out of reports of what was waiting. */
  background = false;
  /** Where an error goes instead of failing the run. */
  onError?: (error: unknown) => void;
  private result?: T;
  private readonly joiners: WaitList;

  constructor(
    private readonly scheduler: Scheduler,
    readonly name: string,
    private readonly parent?: ScheduledTask,
  ) {
    this.joiners = new WaitList(scheduler);
    parent?.children.add(this);
  }

  join(): Trigger<T | undefined> {
    return this.joiners.until(`the end of task ${this.name}`, () => (this.done ? this.result : NOT_YET));
  }

  cancel(): void {
    if (this.done || this.cancelled) return;
    this.cancelled = true;
    for (const child of this.children) child.cancel();
    for (const wait of this.waits) {
      wait.onWithdraw?.(wait.id);
      wait.onWithdraw = undefined;
      wait.interrupt(new Cancelled(`task ${this.name} was cancelled`));
    }
  }

  async run(start: Promise<void>, body: () => Promise<T> | T): Promise<void> {
    try {
      await start;
      this.result = await body();
      if (this.waits.length > 0 && !this.cancelled) {
        const what = this.waits[0].description;
        throw new Error(`task ${this.name} ended while still waiting for ${what}: is an await missing?`);
      }
    } catch (error) {
      if (!(error instanceof Cancelled && this.cancelled)) {
        if (this.onError) this.onError(error);
        else this.scheduler.fail(error);
      }
    }
    this.done = true;
    for (const wait of [...this.waits]) wait.withdraw();
    for (const child of this.children) child.cancel();
    this.parent?.children.delete(this);
    this.joiners.notify();
  }
}
