import { all, type Branch, type BranchValue, first } from './combinators';
import { CheckFailure, InputError } from './errors';
import { SimEvent } from './event';
import { Feed, type FeedOptions } from './feed';
import { Memory, type MemoryOptions } from './memory';
import { Op } from './protocol';
import { SimQueue } from './queue';
import type { Session } from './session';
import { bitId, type Input, inputId, type Inputs, type Signals } from './signal';
import { addTap, type TapListener, type TapOptions } from './tap';
import type { Task, Trigger } from './task';
import { type Duration, toPicoseconds } from './time';

export interface ClockOptions {
  /** From now to the first rising edge. By default, the time that the clock is low in each period. */
  delay?: Duration;
  /** How long the clock is high in each period. Half of it by default. */
  high?: Duration;
}

export interface Clock {
  /** Leaves the signal at its level. `sim.clock` starts it again, with any period. */
  stop(): void;
}

/** Thrown by `sim.timeout`. */
export class Timeout extends CheckFailure {}

/** Time, tasks and the fast paths into one running simulator. docs/timing.md gives the rules. */
export class Simulation {
  constructor(private readonly session: Session) {}

  /** The simulated time in picoseconds. Inside a tap's listener, the time of the row. */
  get now(): number {
    return this.session.now;
  }

  /** Whether signals can be X or Z, as on every simulator but Verilator. */
  get fourState(): boolean {
    return this.session.fourState;
  }

  /** Has the simulator drive a clock, which starts low. */
  clock(signal: Input, period: Duration, options: ClockOptions = {}): Clock {
    const whole = toPicoseconds(period);
    const high = options.high === undefined ? Math.floor(whole / 2) : toPicoseconds(options.high);
    if (high < 1 || high >= whole) {
      throw new InputError(`the clock ${signal.name} must be high and low for at least 1ps of its ${period}`);
    }
    const delay = options.delay === undefined ? 0 : toPicoseconds(options.delay);
    const id = (bitId(signal), inputId(signal));
    const { request } = this.session;
    signal.value = 0;
    request.word(Op.StartClock).word(id);
    for (const duration of [whole - high, high, delay || whole - high]) request.wide(duration);
    this.session.onClock?.(signal);
    return { stop: () => void request.word(Op.StopClock).word(id) };
  }

  timer(duration: Duration): Trigger {
    const picoseconds = toPicoseconds(duration);
    if (picoseconds === 0) return this.settled();
    const wait = this.session.wait(Op.WaitTime, `a timer of ${duration}`);
    this.session.request.wide(picoseconds);
    return wait.promise;
  }

  /** Waits, without time passing, until the writes so far have taken effect and the logic has settled. */
  settled(): Trigger {
    return this.session.wait(Op.WaitSettled, 'logic to settle').promise;
  }

  /** Runs `body` beside the calling task, and no longer than it. An error in it fails the test. */
  fork<T>(body: () => Promise<T>, name?: string): Task<T> {
    const { scheduler } = this.session;
    return scheduler.fork(name ?? `${(scheduler.current ?? scheduler.root).name}/fork`, body);
  }

  /** Waits for the first branch to end, and cancels the others. */
  first<const B extends readonly Branch[]>(
    ...branches: B
  ): Promise<{ index: number; value: BranchValue<B[number]> }> {
    return first(this.session.scheduler, branches) as Promise<{
      index: number;
      value: BranchValue<B[number]>;
    }>;
  }

  /** Waits for every branch. If one throws, the others are cancelled and its error is thrown here. */
  all<const B extends readonly Branch[]>(
    ...branches: B
  ): Promise<{ [Index in keyof B]: BranchValue<B[Index]> }> {
    return all(this.session.scheduler, branches) as Promise<{ [Index in keyof B]: BranchValue<B[Index]> }>;
  }

  /** Gives the branch's result, or cancels it and throws `Timeout` when `limit` has passed. */
  async timeout<T>(branch: Branch<T>, limit: Duration, what?: string): Promise<T> {
    const waits = this.session.scheduler.current?.waits;
    const awaited = what ?? waits?.find((wait) => wait.promise === branch)?.description ?? 'a task to end';
    const { index, value } = await this.first(branch, this.timer(limit));
    if (index === 1) throw new Timeout(`timeout: waited ${limit} for ${awaited}`);
    return value as T;
  }

  /** Does real work, such as reading a file or running a compiler, while simulated time stands still. */
  external<T>(work: () => Promise<T>): Trigger<T> {
    return this.session.scheduler.external(work);
  }

  event(name = 'unnamed'): SimEvent {
    return new SimEvent(this.session.scheduler, name);
  }

  queue<T>(name = 'unnamed', capacity = Infinity): SimQueue<T> {
    return new SimQueue(this.session.scheduler, name, capacity);
  }

  /** Has the simulator record signals on a clock's edges, and calls `listener` with each row, in batches. */
  tap<S extends Signals>(options: TapOptions<S>, listener: TapListener<S>): void {
    addTap(this.session, options, listener);
  }

  feed<Drive extends Inputs, Capture extends Signals = Record<never, never>>(
    options: FeedOptions<Drive, Capture>,
  ): Feed<Drive, Capture> {
    return new Feed(this.session, options);
  }

  memory(options: MemoryOptions = {}): Memory {
    return new Memory(this.session, options);
  }
}
