import { CheckFailure, SimulatorError } from './errors';
import type { Link } from './link';
import { EventKind, Op, Status } from './protocol';
import { EVENTS_START, readText, readWide, Reply } from './reply';
import { Request } from './request';
import { Scheduler } from './scheduler';
import type { Wait } from './task';

/** Takes one event from a reply's words and returns where the next begins. */
export interface EventReader {
  read(words: Uint32Array, at: number, time: number): number;
}

export interface FeedState extends EventReader {
  completed: number;
}

/** The testbench's side of the conversation with one kernel. */
export class Session {
  readonly scheduler = new Scheduler();
  readonly request = new Request();
  readonly taps: EventReader[] = [];
  readonly feeds: FeedState[] = [];
  readonly memories = new Map<number, EventReader>();
  /** Gets each piece of text that the design prints. */
  onText: (text: string) => void = () => undefined;
  /** In picoseconds. While an event is being delivered, and after one has failed, that event's time. */
  now = 0;
  /** Rising edges so far of the clock that has had the most. */
  cycles = 0;
  /** The latest reply, which holds the value of every signal. */
  reply!: Reply;
  private readonly waits = new Map<number, Wait<void>>();
  private readonly refillWaits = new Set<number>();
  private nextWaitId = 0;
  private undelivered?: Reply;

  constructor(private readonly link: Link) {}

  async open(): Promise<void> {
    this.receive(await this.link.exchange(this.request.take()));
  }

  /**
   * Starts a wait that the kernel will end; the caller appends the operation's other arguments.
   * A task that only `refills` a feed does not need tap rows to be up to date when it wakes.
   */
  wait(op: Op, description: string, refills = false): Wait<void> {
    const wait = this.scheduler.suspend<void>(description);
    const id = this.nextWaitId;
    this.nextWaitId = (id + 1) >>> 0;
    this.waits.set(id, wait);
    if (refills) this.refillWaits.add(id);
    wait.onWithdraw = () => {
      this.refillWaits.delete(id);
      if (this.waits.delete(id)) this.request.word(Op.Cancel).word(id);
    };
    this.request.word(op).word(id);
    return wait;
  }

  /** Alternates between the tasks and the simulator until `done`, and throws the first failure of either. */
  async run(done: () => boolean, maxCycles: number): Promise<void> {
    const { scheduler } = this;
    for (;;) {
      await scheduler.runUntilIdle();
      if (scheduler.failure) throw scheduler.failure.error;
      if (done()) return this.deliverEvents();
      this.checkProgress(maxCycles);
      const replying = this.link.exchange(this.request.word(Op.Run).take());
      let bytes: Uint8Array;
      try {
        // Checking one stretch while the simulator runs the next keeps both processors busy.
        this.deliverEvents();
      } finally {
        bytes = await replying;
      }
      this.receive(bytes);
    }
  }

  /** Has the simulator run final blocks and write waves and coverage. What tasks left unsent is dropped. */
  async finish(): Promise<void> {
    const before = this.reply.status;
    const reply = new Reply(await this.link.exchange(new Request().word(Op.Finish).take()));
    const { now } = this;
    this.undelivered = reply;
    this.deliverEvents();
    this.now = now;
    if (reply.status !== before && reply.status === Status.Fault) throw failureOf(reply);
  }

  private receive(bytes: Uint8Array): void {
    const reply = new Reply(bytes);
    const { words } = reply;
    this.reply = this.undelivered = reply;
    this.now = reply.time;
    this.cycles = reply.cycles;
    for (let feed = 0; feed < reply.feedCount; feed++) {
      this.feeds[feed].completed = readWide(words, reply.feedsStart + 2 * feed);
    }
    let observed = reply.status !== Status.Ok || this.scheduler.hasReadyTasks;
    for (let at = reply.wokenStart; at < reply.wokenEnd; at++) {
      if (!this.refillWaits.delete(words[at])) observed = true;
      this.waits.get(words[at])?.wake();
      this.waits.delete(words[at]);
    }
    if (observed) this.deliverEvents();
    if (reply.status !== Status.Ok && reply.status !== Status.Stalled) throw failureOf(reply);
  }

  private deliverEvents(): void {
    const reply = this.undelivered;
    if (reply === undefined) return;
    this.undelivered = undefined;
    const { words, eventsEnd } = reply;
    for (let at = EVENTS_START; at < eventsEnd;) {
      const kind: EventKind = words[at] & 0xff;
      const id = words[at] >>> 8;
      const time = readWide(words, at + 1);
      this.now = time;
      at += 3;
      if (kind === EventKind.TapRow) {
        at = this.taps[id].read(words, at, time);
      } else if (kind === EventKind.Response) {
        at = this.feeds[id].read(words, at, time);
      } else if (kind === EventKind.MemoryWords) {
        at = (this.memories.get(id) as EventReader).read(words, at, time);
      } else {
        this.onText(readText(words, at));
        at += 1 + Math.ceil(words[at] / 4);
      }
    }
    this.now = reply.time;
  }

  private checkProgress(maxCycles: number): void {
    const stalled = this.reply.status === Status.Stalled && this.request.length === 1;
    // Without a tap, only a wait in the kernel can ever wake a task again.
    if (stalled || (this.waits.size === 0 && this.taps.length === 0 && this.feeds.length === 0)) {
      throw this.hang('deadlock: every task is waiting, and nothing that could wake one is left');
    }
    if (this.cycles > maxCycles) {
      this.deliverEvents();
      throw this.hang(`timeout: the test has not ended within its limit of ${maxCycles} cycles`);
    }
  }

  private hang(cause: string): Hang {
    return new Hang([cause, ...this.scheduler.describeWaits()].join('\n  '));
  }
}

/** The test stopped making progress. The message says what every task was waiting for. */
export class Hang extends CheckFailure {}

function failureOf({ status, message }: Reply): Error {
  if (status === Status.Rejected) return new SimulatorError(`the simulator refused a request: ${message}`);
  if (status === Status.Finished)
    return new CheckFailure(`the design called ${message} before the test had ended`);
  return new CheckFailure(`the design stopped: ${message.trim().replace(/^\[\d+\] /, '')}`);
}
