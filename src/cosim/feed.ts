import { Fifo } from './fifo';
import { type DontCare, FourStateRows } from './four-state';
import { NONE, Op, ROW_IDLE_SHIFT, ROW_MORE, ROW_NO_RETRY, ROW_REPORT } from './protocol';
import { rowDecoder, rowEncoder, rowWords } from './row-codec';
import type { FeedState, Session } from './session';
import {
  appendList,
  bitId,
  type Condition,
  conditionWords,
  type Input,
  inputId,
  type Inputs,
  type Row,
  type Signal,
  signalId,
  type Signals,
} from './signal';
import type { Trigger } from './task';

const OUTCOMES = ['done', 'aborted', 'gave-up', 'reset', 'dropped'] as const;
const MAX_IDLE = 2 ** (32 - ROW_IDLE_SHIFT) - 1;
const DEFAULT_WINDOW = 2048;

export interface FeedOptions<Drive extends Inputs, Capture extends Signals> {
  clock: Signal;
  /** The inputs that each row sets. */
  drive: Drive;
  /** High while a row is offered. */
  valid?: Input;
  /** A row ends at the first edge where this holds. Without it, at the first edge. */
  ready?: Condition;
  /** The signals whose values at that edge make the row's response. */
  capture?: Capture;
  /** Which captured bits may be X or Z. Reading any others that are fails the test. */
  dontCare?: DontCare<Capture>;
  /** High from a group's first row to its last, through idle cycles, as Wishbone's CYC is. */
  frame?: Input;
  /** Ends the row as `aborted`, and drops the rest of its group. */
  abort?: Condition;
  /** Lowers valid and frame for `idle` cycles and offers the row again, `limit` times before it `gave-up`. */
  retry?: { when: Condition; idle: number; limit: number };
  /** While this holds nothing is offered, and a group under way ends as `reset`. */
  reset?: Condition;
  /** How many rows may wait in the simulator before the feed is `full`. 2,048 by default. */
  window?: number;
}

export interface FeedResponse<Captured> {
  outcome: (typeof OUTCOMES)[number];
  retries: number;
  /** In picoseconds. */
  time: number;
  values: Captured;
}

export interface RowOptions<Captured> {
  /** Cycles with valid low before the row. Its values are on the inputs already. */
  idle?: number;
  /** The next row belongs to the same group. */
  more?: boolean;
  /** Gives up at the first retry. */
  noRetry?: boolean;
  /** Called in time order with tap rows, and as late as they are. */
  onResponse?: (response: FeedResponse<Captured>) => void;
}

/** A queue of rows that the simulator applies to inputs on its own, one a handshake. Made by `sim.feed`. */
export class Feed<Drive extends Inputs = Inputs, Capture extends Signals = Signals> {
  readonly window: number;
  private readonly id: number;
  private readonly name: string;
  private readonly state: FeedState;
  private readonly listeners = new Fifo<(response: FeedResponse<Row<Capture>>) => void>();
  private readonly encode: (row: Row<Drive>, words: Uint32Array, at: number) => void;
  private readonly rowLength: number;
  private pushed = 0;

  constructor(
    private readonly session: Session,
    options: FeedOptions<Drive, Capture>,
  ) {
    const { drive, capture = {}, retry, window = DEFAULT_WINDOW } = options;
    if (!(window >= 1)) throw new RangeError(`a feed's window must be at least 1, got ${window}`);
    this.window = window;
    this.id = session.feeds.length;
    this.name = `the feed of ${(options.valid ?? Object.values(drive)[0] ?? options.clock).name}`;
    this.encode = rowEncoder(drive);
    this.rowLength = 3 + rowWords(drive);
    const rows = session.fourState
      ? new FourStateRows(session, capture as Capture, options.dontCare)
      : undefined;
    const decode = rows?.decode ?? rowDecoder<Row<Capture>>(capture, false);
    const responseLength = 2 + (rows?.length ?? rowWords(capture));
    const bits = [options.valid, options.frame].map((bit) => (bit ? (bitId(bit), inputId(bit)) : NONE));
    const conditions = [options.ready, retry?.when, options.abort, options.reset].flatMap(conditionWords);
    const lists = [Object.values(drive).map(inputId), Object.values<Signals[string]>(capture).map(signalId)];
    const retrying = [retry?.idle ?? 0, Math.min(retry?.limit ?? 0, NONE)];
    session.request.list([Op.AddFeed, bitId(options.clock), 1, ...bits, ...conditions, ...retrying]);
    for (const list of lists) appendList(session.request, list);
    this.state = {
      completed: 0,
      read: (words, at, time) => {
        const response = {
          outcome: OUTCOMES[words[at]],
          retries: words[at + 1],
          time,
          values: decode(words, at + 2),
        };
        this.listeners.shift()?.(response);
        return at + responseLength;
      },
    };
    session.feeds.push(this.state);
  }

  /** Rows pushed and not yet ended. */
  get pending(): number {
    return this.pushed - this.state.completed;
  }

  /** Whether the producer should await `room()`. Pushing is allowed all the same. */
  get full(): boolean {
    return this.pending >= this.window;
  }

  push(row: Row<Drive>, options?: RowOptions<Row<Capture>>): void {
    const idle = options?.idle ?? 0;
    const onResponse = options?.onResponse;
    if ((idle & MAX_IDLE) !== idle)
      throw new RangeError(`idle must be a whole number up to ${MAX_IDLE}, got ${idle}`);
    const flags =
      (options?.more ? ROW_MORE : 0) | (options?.noRetry ? ROW_NO_RETRY : 0) | (onResponse ? ROW_REPORT : 0);
    const { request } = this.session;
    const start = request.reserve(this.rowLength);
    const { words } = request;
    words[start] = Op.PushRow;
    words[start + 1] = this.id;
    words[start + 2] = (idle << ROW_IDLE_SHIFT) | flags;
    try {
      this.encode(row, words, start + 3);
    } catch (error) {
      request.length = start;
      throw error;
    }
    if (onResponse) this.listeners.push(onResponse);
    this.pushed++;
  }

  /** Pushes a row and waits for its response, at the cost of a round trip. */
  async transfer(
    row: Row<Drive>,
    options?: Omit<RowOptions<never>, 'onResponse'>,
  ): Promise<FeedResponse<Row<Capture>>> {
    let result!: FeedResponse<Row<Capture>>;
    this.push(row, { ...options, onResponse: (response) => (result = response) });
    await this.drained();
    return result;
  }

  /** Waits for the edge that ends the last row pushed so far. */
  drained(): Trigger {
    return this.waitForCompleted(this.pushed, `${this.name} to drain`, false);
  }

  /** Waits until at most an eighth of the window is pending. The simulator never runs dry meanwhile. */
  room(): Trigger {
    return this.waitForCompleted(Math.max(0, this.pushed - (this.window >> 3)), `room in ${this.name}`, true);
  }

  /** Keeps the feed topped up for the rest of the run. Each call of `refill` must push at least one row. */
  supply(refill: () => void): void {
    this.session.scheduler.forkBackground(`supply of ${this.name}`, async () => {
      for (;;) {
        while (!this.full) {
          const before = this.pushed;
          refill();
          if (this.pushed === before) throw new Error(`the supply of ${this.name} pushed no row`);
        }
        await this.room();
      }
    });
  }

  /** Ends every pending row as `dropped`, the one on offer too. A supply refills the feed in no time. */
  clear(): void {
    this.session.request.word(Op.ClearFeed).word(this.id);
  }

  private waitForCompleted(count: number, description: string, refills: boolean): Trigger {
    const wait = this.session.wait(Op.WaitFeed, description, refills);
    this.session.request.word(this.id).wide(count);
    return wait.promise;
  }
}
