import { formatTime, formatValue } from 'tsuvm';
import type { Direction } from '../../../sequences/pci-bridge/parameters';
import { type Access, enabledBytes, type ModelContext } from './context';

/** Words that the bridge stores under one address. */
interface Burst {
  length: number;
  /** More words may still join it. */
  open: boolean;
  /** The far bus has seen it, so no more words may. */
  started: boolean;
}

export interface PostedWord extends Access {
  readonly data: number;
  readonly acceptedAt: number;
  readonly burst: Burst;
  /** FIFO entries: the first word of a burst also has its address. */
  readonly entries: number;
}

/** The writes of one direction that have been accepted on the near bus and have not finished on the far one. */
export class PostedWrites {
  /** When the last word left. A dropped word takes a clock to leave too. */
  idleSince = -Infinity;
  /** The newest word may have filled the FIFO, which ends its burst however soon there is room again. */
  filled = false;
  private words: PostedWord[] = [];
  private newest?: Burst;
  private entries = 0;
  /** Entries that have left, but that the near side may still count as taken. */
  private leaving: { time: number; entries: number }[] = [];

  constructor(
    private readonly context: ModelContext,
    private readonly direction: Direction,
    readonly capacity: number,
    private readonly farPeriod: number,
  ) {}

  get oldest(): PostedWord | undefined {
    return this.words[0];
  }

  /** The word after the oldest, if it is of the same burst. */
  get following(): PostedWord | undefined {
    return this.words[1]?.burst === this.words[0]?.burst ? this.words[1] : undefined;
  }

  /** The fewest free entries that the near side can see. */
  room(time: number): number {
    const { leaving } = this;
    while (leaving.length > 0 && leaving[0].time + this.context.settle < time) {
      this.entries -= leaving[0].entries;
      leaving.shift();
    }
    return this.capacity - this.entries;
  }

  /** Adds a word to the open burst, or starts a burst with it. */
  accept(access: Access & { data: number }, time: number): void {
    if (!this.newest?.open) this.newest = { length: 0, open: true, started: false };
    const burst = this.newest;
    this.context.rules.hold(
      'storeAndForward',
      !burst.started,
      () =>
        `an ${this.direction} write burst was forwarded before its word ${formatValue(access)} was stored`,
    );
    const entries = burst.length++ === 0 ? 2 : 1;
    const { command, address, enables, data } = access;
    this.words.push({ command, address, enables, data, acceptedAt: time, burst, entries });
    this.entries += entries;
    this.filled = this.room(time) < 1;
    const level =
      this.words.length === 1 ? 'empty' : this.words.length >= this.capacity - 1 ? 'full' : 'between';
    this.context.cover.postedWords.sample({ direction: this.direction, enables, level });
  }

  closeBurst(): void {
    if (this.newest) this.newest.open = false;
  }

  /** The far bus offers a word, which must be the oldest. */
  offered(actual: Access): PostedWord {
    const { rules } = this.context;
    const word = this.oldest;
    if (word === undefined) {
      return rules.fail(
        'postedWrite',
        `an ${this.direction} write that nobody posted: ${formatValue(actual)}`,
      );
    }
    rules.same(
      'postedWrite',
      () => `the ${this.direction} write accepted at ${formatTime(word.acceptedAt)}`,
      enabledBytes(word),
      enabledBytes(actual),
    );
    word.burst.started = true;
    return word;
  }

  /** The oldest word has been written. */
  finish(time: number): void {
    const { burst } = this.words[0];
    if (!this.following)
      this.context.cover.bursts.sample({ direction: this.direction, length: burst.length });
    this.remove(time);
  }

  /** The oldest word has failed, and takes the rest of its burst with it. Returns how many words that is. */
  dropBurst(time: number): number {
    const { burst } = this.words[0];
    let dropped = 0;
    while (this.oldest?.burst === burst) this.remove(time + dropped++ * this.farPeriod);
    return dropped;
  }

  clear(time: number): void {
    this.words = [];
    this.leaving = [];
    this.newest = undefined;
    this.entries = 0;
    this.idleSince = time;
  }

  describeOldest(): string {
    const { command, address, enables, data, acceptedAt } = this.words[0];
    return `${formatValue({ command, address, enables, data })}, accepted at ${formatTime(acceptedAt)}`;
  }

  private remove(time: number): void {
    this.leaving.push({ time, entries: this.words[0].entries });
    this.words.shift();
    this.idleSince = time;
  }
}
