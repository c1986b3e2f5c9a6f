import { setTimeout as sleep } from 'node:timers/promises';
import { hashOf } from '../../cosim/build/cache';
import { InputError, messageOf } from '../../cosim/errors';
import { packageFile } from '../../cosim/package-files';
import type { RunResult } from '../../report/results';
import { errorResult } from '../execute';
import type { Launch } from '../launcher';
import { cancelJobs, submitArray, taskStates, type TaskState } from './commands';
import { Spool, type TaskOrder } from './spool';

/** Slurm's default MaxArraySize allows this many. */
const MOST_TASKS = 1000;
/** More tasks than slots even out the load; fewer than runs spare the scheduler, and keep workers warm. */
const TASKS_PER_SLOT = 4;
const LOOK_MS = 250;
const FIRST_QUERY_MS = 1000;
const LONGEST_QUERY_MS = 15_000;
const CONTROLLER_PATIENCE_MS = 300_000;
const CANCEL_PATIENCE_MS = 60_000;
const ORDINARY_WAITS = ['None', 'JobArrayTaskLimit'];

function deal({ assignments, jobs, timeLimit }: Launch): TaskOrder[] {
  const length = Math.min(assignments.length, jobs * TASKS_PER_SLOT, MOST_TASKS);
  const orders = Array.from({ length }, (): TaskOrder => ({ timeLimit, runs: [] }));
  assignments.forEach((assignment, index) => orders[index % length].runs.push({ index, assignment }));
  return orders;
}

/** Cancels the jobs of that name and waits until they have ended, as they write into the regression's folder. */
async function stopJobs(name: string): Promise<void> {
  const deadline = performance.now() + CANCEL_PATIENCE_MS;
  for (let wait = LOOK_MS; ; wait *= 1.5) {
    const left = (await taskStates(name)).find(({ ended }) => !ended);
    if (left === undefined) return;
    if (performance.now() > deadline)
      throw new InputError(`Slurm job ${left.job} was cancelled, but is still ${left.state}`);
    await cancelJobs(name);
    await sleep(wait);
  }
}

/** Follows a submitted array until each of its runs has a result, or is known to be lost. */
class ArrayWatch {
  private readonly waiting: Set<number>;
  private readonly endedBefore = new Map<number, string>();
  private readonly reasonsTold = new Set(ORDINARY_WAITS);
  private answered = performance.now();

  constructor(
    private readonly launch: Launch,
    private readonly spool: Spool,
    private readonly orders: readonly TaskOrder[],
    private readonly array: { name: string; id: string },
  ) {
    this.waiting = new Set(launch.assignments.keys());
  }

  async follow(): Promise<void> {
    let interval = FIRST_QUERY_MS;
    let nextQuery = performance.now() + interval;
    while (this.waiting.size > 0 && !this.launch.signal.aborted) {
      await sleep(LOOK_MS);
      this.collect();
      if (performance.now() < nextQuery) continue;
      // Only tasks that had ended at the query before: their last results have had time to arrive.
      this.reportLost();
      await this.query();
      interval = Math.min(interval * 1.1, LONGEST_QUERY_MS);
      nextQuery = performance.now() + interval;
    }
  }

  private collect(): void {
    for (const index of this.spool.posted()) {
      let result: RunResult;
      try {
        result = this.spool.take(index);
      } catch (error) {
        result = errorResult(this.launch.assignments[index].job, error, 0, 'unreadable result');
      }
      if (this.waiting.delete(index)) this.launch.onResult(result, this.launch.assignments[index]);
    }
  }

  private async query(): Promise<void> {
    let states: TaskState[];
    try {
      states = (await taskStates(this.array.name)).filter(({ job }) => job === this.array.id);
    } catch (error) {
      // Jobs outlive a restart of the controller.
      if (performance.now() - this.answered < CONTROLLER_PATIENCE_MS) return;
      throw error;
    }
    this.answered = performance.now();
    const byTask = new Map(states.map((state) => [state.task, state]));
    for (const task of this.orders.keys()) {
      const known = byTask.get(task);
      if (known === undefined || known.ended)
        this.endedBefore.set(task, known ? `ended as ${known.state}` : 'left the queue');
    }
    const [first] = states;
    if (states.every(({ state }) => state === 'PENDING') && first && !this.reasonsTold.has(first.reason)) {
      this.reasonsTold.add(first.reason);
      console.log(`Slurm job ${this.array.id} is waiting: ${first.reason}`);
    }
  }

  private reportLost(): void {
    for (const [task, ending] of this.endedBefore) {
      for (const { index, assignment } of this.orders[task].runs) {
        if (this.launch.signal.aborted || !this.waiting.delete(index)) continue;
        const cause = `Slurm job ${this.array.id}_${task} ${ending} before this run had a result`;
        this.launch.onResult(
          errorResult(assignment.job, `${cause}\n${this.spool.logTail(task)}`.trim(), 0, 'lost by Slurm'),
          assignment,
        );
      }
    }
  }
}

/** Runs as one Slurm job array. The designs are built already, on a file system that the nodes share. */
export async function launchOnSlurm(launch: Launch): Promise<void> {
  if (launch.assignments.length === 0) return;
  const name = `tsuvm-${hashOf(launch.directory).slice(0, 12)}`;
  await stopJobs(name); // A regression that was killed, and is now resumed, has left its array behind.
  const orders = deal(launch);
  const spool = Spool.create(launch.directory, orders);
  try {
    const id = await submitArray({
      name,
      tasks: orders.length,
      atOnce: launch.jobs,
      workingDirectory: launch.assignments[0].root,
      logDirectory: spool.directory,
      command: [process.execPath, ...process.execArgv, packageFile('bin/slurm-task.js'), spool.directory],
    });
    console.log(`submitted Slurm job ${id}, an array of ${orders.length}`);
    await new ArrayWatch(launch, spool, orders, { name, id }).follow();
  } finally {
    await stopJobs(name).then(
      () => spool.remove(),
      (error: unknown) =>
        console.error(`${messageOf(error)}\nstop what is left with: scancel --name=${name}`),
    );
  }
}
