import { nextTick } from 'node:process';
import { Fifo } from './fifo';
import { Cancelled, ScheduledTask, type Trigger, Wait } from './task';

const resolved = Promise.resolve();

/**
 * Runs tasks one at a time, first come first served.
 *
 * A task's turn lasts until Node's microtask queue is empty, which a `nextTick` callback queued from a
 * microtask observes. So the running task is always known, without the cost of AsyncLocalStorage.
 */
export class Scheduler {
  /** The parent of tasks that live as long as the run. */
  readonly root = new ScheduledTask(this, 'root');
  current?: ScheduledTask;
  /** The first error of any task. It stops them all. */
  failure?: { error: unknown };
  /** Called when every task is waiting for the simulator, or one has failed. */
  onIdle: () => void = () => undefined;
  private readonly ready = new Fifo<Wait>();
  private readonly externals: (() => Promise<void>)[] = [];

  get hasReadyTasks(): boolean {
    return this.ready.size > 0;
  }

  get isQuiet(): boolean {
    return this.ready.size === 0 && this.externals.length === 0 && this.failure === undefined;
  }

  fork<T>(name: string, body: () => Promise<T> | T, parent = this.current ?? this.root): ScheduledTask<T> {
    const task = new ScheduledTask<T>(this, name, parent);
    const start = new Wait<void>(this, task, 'its start');
    task.waits.push(start as Wait);
    start.wake();
    void task.run(start.promise, body);
    return task;
  }

  /** Forks plumbing that lives as long as the run, whichever task asked for it. */
  forkBackground(name: string, body: () => Promise<void> | void): void {
    this.fork(name, body, this.root).background = true;
  }

  /** Makes the running task wait. The caller arranges for the wait to be woken. */
  suspend<T>(description: string): Wait<T> {
    const task = this.current;
    if (task === undefined) {
      throw new Error(`only a task can wait for ${description}; from a callback or a constructor, fork one`);
    }
    if (task.cancelled) throw new Cancelled(`task ${task.name} was cancelled`);
    if (task.done)
      throw new Error(`task ${task.name} has ended but waits for ${description}: is an await missing?`);
    const wait = new Wait<T>(this, task, description);
    task.waits.push(wait as Wait);
    return wait;
  }

  enqueue<T>(wait: Wait<T>): void {
    this.ready.push(wait as Wait);
  }

  /** Goes to the back of the line, so that the tasks that are ready run first. */
  yield(): Trigger {
    const wait = this.suspend<void>('its turn');
    wait.wake();
    return wait.promise;
  }

  /** Waits for real work, such as a compiler. However long it takes, tasks wake in the same order. */
  external<T>(work: () => Promise<T>): Trigger<T> {
    const wait = this.suspend<T>('work outside the simulation');
    this.externals.push(async () => {
      try {
        const value = await work();
        if (!wait.task.cancelled) wait.wake(value);
      } catch (error) {
        wait.interrupt(error);
      }
    });
    return wait.promise;
  }

  /** Waits, without time passing, until no other task can go on. */
  async othersWaiting(): Promise<void> {
    while (!this.isQuiet) await this.external(() => resolved);
  }

  fail(error: unknown): void {
    this.failure ??= { error };
  }

  /** One line for each task that is waiting, for reports of a hang. */
  describeWaits(task: ScheduledTask = this.root): string[] {
    const waits = task.background ? [] : task.waits;
    return [
      ...waits.map((wait) => `${task.name} waits for ${wait.description}`),
      ...[...task.children].flatMap((child) => this.describeWaits(child)),
    ];
  }

  /** Runs the tasks that are ready, and those that they make ready, then calls `onIdle`. */
  readonly nextTurn = (): void => {
    const last = this.current;
    if (last !== undefined && !last.done && last.waits.length === 0) this.fail(foreignAwait(last));
    while (this.ready.size > 0 && this.failure === undefined) {
      const wait = this.ready.shift() as Wait;
      this.current = wait.task;
      if (wait.deliver()) {
        void resolved.then(this.endTurnAfterMicrotasks);
        return;
      }
    }
    this.current = undefined;
    const external = this.failure === undefined ? this.externals.shift() : undefined;
    if (external) void external().then(this.nextTurn);
    else this.onIdle();
  };

  private readonly endTurnAfterMicrotasks = (): void => nextTick(this.nextTurn);
}

function foreignAwait(task: ScheduledTask): Error {
  return new Error(
    `task ${task.name} awaits a promise that the simulation does not know. Wrap real work in ` +
      'sim.external(), and let tasks wait for each other with sim.event(), sim.queue() or task.join().',
  );
}
