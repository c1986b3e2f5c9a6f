import type { Scheduler } from './scheduler';
import type { ScheduledTask, Trigger, Wait } from './task';

/** A trigger, or a function to run as a task of its own. */
export type Branch<T = unknown> = Trigger<T> | (() => Promise<T>);

export type BranchValue<B> = B extends () => Promise<infer T> ? T : Awaited<B>;

interface Started {
  result: Promise<unknown>;
  stop(): void;
}

function start(scheduler: Scheduler, branch: Branch, index: number): Started {
  if (typeof branch !== 'function') {
    const wait = scheduler.current?.waits.find((candidate) => candidate.promise === branch);
    if (wait === undefined) {
      throw new TypeError(
        `argument ${index + 1} is not a pending trigger of this task; pass a function instead`,
      );
    }
    return { result: branch, stop: () => wait.withdraw() };
  }
  const wait: Wait = scheduler.suspend(`its branch ${index + 1}`);
  const task: ScheduledTask = scheduler.fork(`${wait.task.name}[${index}]`, async () => {
    const value = await branch();
    if (!task.cancelled) wait.wake(value);
  });
  // Once the race is decided nobody is listening, and an error must not be lost.
  task.onError = (error) => (wait.pending ? wait.interrupt(error) : scheduler.fail(error));
  return {
    result: wait.promise,
    stop: () => {
      wait.withdraw();
      task.cancel();
    },
  };
}

async function combine<T>(
  scheduler: Scheduler,
  branches: readonly Branch[],
  join: (results: Promise<unknown>[]) => Promise<T>,
): Promise<T> {
  const started = branches.map((branch, index) => start(scheduler, branch, index));
  try {
    return await join(started.map(({ result }) => result));
  } finally {
    for (const branch of started) branch.stop();
  }
}

export function first(
  scheduler: Scheduler,
  branches: readonly Branch[],
): Promise<{ index: number; value: unknown }> {
  if (branches.length === 0) throw new RangeError('first needs at least one branch');
  return combine(scheduler, branches, (results) =>
    Promise.race(results.map((result, index) => result.then((value) => ({ index, value })))),
  );
}

export function all(scheduler: Scheduler, branches: readonly Branch[]): Promise<unknown[]> {
  return combine(scheduler, branches, (results) => Promise.all(results));
}
