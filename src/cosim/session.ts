import { setImmediate } from 'node:timers/promises';
import { CheckFailure, SimulatorError } from './errors';
import { unknownValue } from './four-state';
import { KernelWaits } from './kernel-waits';
import type { Link } from './link';
import { EventKind, LONGEST_STRETCH, Op, Status } from './protocol';
import { EVENTS_START, readText, readWide, Reply } from './reply';
import { Request } from './request';
import { Scheduler } from './scheduler';
import type { Signal } from './signal';
import type { Wait } from './task';

const REPLIES_BETWEEN_PAUSES = 4096;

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
  /** Told of each signal that is driven as a clock, or is about to clock a tap. */
  onClock?: (clock: Signal) => void;
  /** How many of the taps are no part of the test, and so can never wake a task. */
  passiveTaps = 0;
  /** In picoseconds. While an event is being delivered, and after one has failed, that event's time. */
  now = 0;
  /** Rising edges so far of the clock that has had the most. */
  cycles = 0;
  exchanges = 0;
  /** The latest reply, which holds the value of every signal. */
  reply!: Reply;
  private readonly waits = new KernelWaits();
  private undelivered?: Reply;
  private maxCycles = Infinity;
  /** The rows of a mere pause have been delivered, and no listener has failed. */
  private deliveredPause = false;

  /** By their numbers in the protocol. */
  readonly signalNames: string[] = [];

  constructor(
    private readonly link: Link,
    readonly fourState = false,
  ) {}

  async open(): Promise<void> {
    this.receive(await this.request.sendOn(this.link));
  }

  /**
   * Starts a wait that the kernel will end; the caller appends the operation's other arguments.
   * A task that only `refills` a feed does not need tap rows to be up to date when it wakes.
   */
  wait(op: Op, description: string, refills = false): Wait<void> {
    const wait = this.scheduler.suspend<void>(description);
    wait.refills = refills;
    wait.onWithdraw = this.cancel;
    this.waits.add(wait);
    this.request.word(op).word(wait.id);
    return wait;
  }

  private readonly cancel = (id: number): void => {
    if (this.waits.take(id)) this.request.word(Op.Cancel).word(id);
  };

  /** Alternates between the tasks and the simulator until `done`, and throws the first failure of either. */
  async run(done: () => boolean, maxCycles: number): Promise<void> {
    const { scheduler } = this;
    this.maxCycles = maxCycles;
    // Callbacks, not a loop of awaits: on the in-process link this is the cost of every clock edge.
    await new Promise<void>((resolve) => {
      const failed = (error: unknown): void => {
        scheduler.fail(error);
        resolve();
      };
      scheduler.onIdle = () => {
        try {
          if (scheduler.failure || done()) return resolve();
          this.checkProgress();
          const pending = this.advance();
          if (pending) pending.then(scheduler.nextTurn, failed);
          else if (scheduler.hasReadyTasks) scheduler.nextTurn();
          else process.nextTick(scheduler.onIdle);
        } catch (error) {
          failed(error);
        }
      };
      scheduler.nextTurn();
    });
    if (scheduler.failure) throw scheduler.failure.error;
    this.deliverEvents();
  }

  /** Lets the simulator run. The rows of its last stretch are checked meanwhile, on the other processor. */
  private advance(): Promise<void> | undefined {
    this.exchanges++;
    const reply = this.request.word(Op.Run).sendOn(this.link, this.mayRunOn);
    if (reply instanceof Promise) return this.deliverWhileAwaiting(reply);
    this.deliverEvents();
    this.receive(reply);
    // Without this pause, a link that never waits would keep signals and rejections from being heard.
    return this.exchanges % REPLIES_BETWEEN_PAUSES === 0 ? setImmediate() : undefined;
  }

  private async deliverWhileAwaiting(replying: Promise<Uint32Array>): Promise<void> {
    let reply: Uint32Array;
    try {
      this.deliveredPause = false;
      this.deliverEvents();
      this.deliveredPause = this.reply.isPause;
    } finally {
      reply = await replying;
    }
    this.receive(reply);
  }

  /** One pause is likely followed by another. If no row has woken a task, there will be nothing to say at it. */
  private readonly mayRunOn = (): boolean =>
    this.deliveredPause &&
    this.scheduler.isQuiet &&
    this.request.length === 1 &&
    this.cycles + LONGEST_STRETCH <= this.maxCycles;

  /** Has the simulator run final blocks and write waves and coverage. What tasks left unsent is dropped. */
  async finish(): Promise<void> {
    const before = this.reply.status;
    const reply = new Reply(await new Request().word(Op.Finish).sendOn(this.link));
    await setImmediate(); // For rejections that nobody has handled.
    const { now } = this;
    this.undelivered = reply;
    this.deliverEvents();
    this.now = now;
    if (reply.status !== before && reply.status >= Status.Fault) throw failureOf(reply);
  }

  private receive(words: Uint32Array): void {
    const reply = new Reply(words);
    this.reply = this.undelivered = reply;
    this.now = reply.time;
    this.cycles = reply.cycles;
    for (let feed = 0; feed < reply.feedCount; feed++) {
      this.feeds[feed].completed = readWide(words, reply.feedsStart + 2 * feed);
    }
    let observed = reply.status !== Status.Ok || this.scheduler.hasReadyTasks;
    for (let at = reply.wokenStart; at < reply.wokenEnd; at++) {
      const wait = this.waits.take(words[at]);
      if (!wait?.refills) observed = true;
      wait?.wake();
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

  private checkProgress(): void {
    const stalled = this.reply.status === Status.Stalled && this.request.length === 1;
    // Without a tap, only a wait in the kernel can ever wake a task again.
    if (
      stalled ||
      (this.waits.size === 0 && this.taps.length === this.passiveTaps && this.feeds.length === 0)
    ) {
      throw this.hang('deadlock: every task is waiting, and nothing that could wake one is left');
    }
    if (this.cycles > this.maxCycles) {
      this.deliverEvents();
      throw this.hang(`timeout: the test has not ended within its limit of ${this.maxCycles} cycles`);
    }
  }

  private hang(cause: string): Hang {
    return new Hang([cause, ...this.scheduler.describeWaits()].join('\n  '));
  }
}

/** The test stopped making progress. The message says what every task was waiting for. */
export class Hang extends CheckFailure {}

/** The design ended the simulation, or could not go on. */
export class DesignStopped extends CheckFailure {}

function failureOf({ status, message, time }: Reply): Error {
  if (status === Status.Unknown) return unknownValue(message, time);
  if (status === Status.Rejected) return new SimulatorError(`the simulator refused a request: ${message}`);
  if (status === Status.Broken) return new SimulatorError(`the simulator ${message}`);
  if (status === Status.Finished)
    return new DesignStopped(`the design called ${message} before the test had ended`);
  return new DesignStopped(`the design stopped: ${message.trim().replace(/^\[\d+\] /, '')}`);
}
