import { formatTime, formatValue, hex } from 'tsuvm';
import { laneMask } from 'tsuvm/wishbone';
import type { CompletionUse, FetchEnd, FetchKind } from '../../../coverage/pci-bridge';
import type { Direction } from '../../../sequences/pci-bridge/parameters';
import { type Access, enabledBytes, type ModelContext } from './context';
import type { PostedWrites } from './posted-writes';

export interface Request {
  /** Equal for an access and its repeats. */
  readonly key: string;
  /** The first word on the far bus. */
  readonly access: Access;
  readonly length: number;
  readonly kind: FetchKind;
}

interface Completion {
  /** The requests that it may be the answer to. */
  readonly requests: readonly Request[];
  readonly words: readonly number[];
  readonly end: FetchEnd;
  readonly endedAt: number;
  /** Writes of the other direction stood before it. */
  readonly heldBack: boolean;
  /** By this time it has been released. */
  readyBy?: number;
  delivered: number;
}

export interface DelayedRequestConfig {
  readonly direction: Direction;
  readonly ownWrites: PostedWrites;
  readonly otherWrites: PostedWrites;
  readonly nearPeriod: number;
}

/**
 * The one delayed request of a direction. The bus does not show which of several retried reads the bridge
 * latched, so this keeps all that it may have, and the far bus then rules out the others.
 */
export class DelayedRequest {
  /** A read is on the near bus and has not been retried, so the bridge may be handing over its completion. */
  beingAsked = false;
  private candidates: Request[] = [];
  /** One of the candidates is certainly latched. */
  private latched = false;
  private behindWrites = false;
  private fetchedWords: number[] = [];
  private completion?: Completion;
  private delivery?: Completion;
  private freeSince = -Infinity;
  private readonly direction: Direction;
  private readonly discardAfter: number;

  constructor(
    private readonly context: ModelContext,
    private readonly config: DelayedRequestConfig,
  ) {
    this.direction = config.direction;
    this.discardAfter = context.parameters.DISCARD_CLOCKS * config.nearPeriod;
  }

  /** A request that is certainly latched and has not been answered on the far bus. */
  get pending(): Request | undefined {
    return this.latched ? this.candidates[0] : undefined;
  }

  get mayBePending(): boolean {
    return this.candidates.length > 0;
  }

  get state(): 'free' | 'pending' | 'complete' {
    return this.completion ? 'complete' : this.latched ? 'pending' : 'free';
  }

  /** How many words the fetch under way has brought. */
  get fetchedCount(): number {
    return this.fetchedWords.length;
  }

  /** Whether the fetch under way may be short of its words. */
  get wantsMore(): boolean {
    return this.candidates.some(({ length }) => length > this.fetchedCount);
  }

  /** Whether the delivery under way has another word, or an error, to give. */
  get hasMore(): boolean {
    const { delivery } = this;
    return (
      delivery !== undefined && (delivery.delivered < delivery.words.length || delivery.end === 'failed')
    );
  }

  mayLackCompletion(time: number): boolean {
    this.age(time);
    const endedAt = this.completion?.endedAt ?? -Infinity;
    return this.mayBePending || time <= endedAt + this.context.settle;
  }

  mayHoldCompletion(time: number): boolean {
    this.age(time);
    const held = this.latched || this.completion !== undefined || this.delivery !== undefined;
    return held || time <= this.freeSince + this.context.settle;
  }

  mustHoldCompletion(time: number): boolean {
    const endedAt = this.completion?.endedAt ?? Infinity;
    return time > endedAt + this.context.settle && !this.mayBeDiscarded(time) && !this.beingAsked;
  }

  /** The near bus was told to retry. */
  retried(request: Request, time: number, mayLatch: boolean): void {
    this.age(time);
    const { completion, context } = this;

    if (completion && !this.mayBeDiscarded(time)) {
      const isRepeat = completion.requests.every(({ key }) => key === request.key);
      if (!isRepeat)
        return context.cover.refusals.sample({ direction: this.direction, reason: 'second-read' });
      return context.rules.hold(
        'completionOffered',
        time <= (completion.readyBy ?? Infinity),
        () =>
          `the ${this.direction} read ${request.key} was retried, though fetched at ${formatTime(completion.endedAt)}`,
      );
    }
    if (this.latched) return;
    const { ownWrites } = this.config;
    const known = this.candidates.some((other) => sameRequest(other, request));
    if (!known) this.candidates.push(request);
    this.behindWrites = ownWrites.oldest !== undefined;
    this.latched =
      mayLatch && !completion && time > this.freeSince + context.settle && ownWrites.room(time) >= 2;
  }

  /** A new write was accepted, so no request was latched. */
  forgetCandidates(): void {
    this.candidates = [];
  }

  /** The far bus starts, or tries again, the first word of a fetch. */
  attempted(seen: Access, time: number): void {
    const actual = enabledBytes(seen);
    const { rules } = this.context;
    const { ownWrites } = this.config;
    if (this.completion && this.mayBeDiscarded(time)) this.release('discarded', time);
    if (this.completion || this.candidates.length === 0) {
      rules.fail('request', `an ${this.direction} access that nobody asked for: ${formatValue(actual)}`);
    }
    rules.hold(
      'readAfterWrite',
      ownWrites.oldest === undefined,
      () =>
        `the ${this.direction} access ${formatValue(actual)} passed the write ${ownWrites.describeOldest()}`,
    );
    const matching = this.candidates.filter(({ access }) => sameAccess(access, actual));
    const { key, access } = matching[0] ?? this.candidates[0];
    rules.same<Access>(
      'request',
      () => `the ${this.direction} request ${key}`,
      { data: undefined, ...access },
      actual,
    );
    this.candidates = matching;
    this.latched = true;
  }

  /** The far bus shows whether the next word is meant to be the fetch's last. */
  announced(last: boolean): void {
    const count = this.fetchedCount + 1;
    this.keepLengths(
      (length) => (last ? length === count : length > count),
      last ? count : `more than ${count}`,
    );
  }

  /** The far bus was asked for another word. */
  askedForMore(): void {
    const count = this.fetchedCount + 1;
    this.keepLengths((length) => length >= count, `at least ${count}`);
  }

  fetched(word: number): void {
    this.askedForMore();
    this.fetchedWords.push(word);
  }

  /** The fetch is over: with all its words, cut short by the far bus, or with an error after the words so far. */
  ended(end: FetchEnd, time: number): void {
    const words = this.fetchedWords;
    if (end === 'whole') this.keepLengths((length) => length === words.length, words.length);
    const heldBack = this.config.otherWrites.oldest !== undefined;
    this.completion = { requests: this.candidates, words, end, endedAt: time, heldBack, delivered: 0 };
    const { kind } = this.candidates[0];
    const { direction, behindWrites } = this;
    this.context.cover.fetches.sample({ direction, kind, end, words: words.length, behindWrites, heldBack });
    this.candidates = [];
    this.fetchedWords = [];
    this.latched = false;
  }

  /** The near bus got something other than a retry for the access with this key. */
  startDelivery(key: string, time: number): void {
    this.age(time);
    const { completion } = this;
    const { rules } = this.context;
    const { otherWrites } = this.config;
    if (!completion?.requests.some((request) => request.key === key)) {
      const held = completion
        ? `the completion held is for ${completion.requests[0].key}`
        : 'no completion is held';
      return rules.fail('completion', `the ${this.direction} read ${key} was answered, but ${held}`);
    }
    rules.hold(
      'completionAfterWrite',
      (otherWrites.oldest?.acceptedAt ?? Infinity) >= completion.endedAt,
      () =>
        `the ${this.direction} read ${key}, fetched at ${formatTime(completion.endedAt)}, ` +
        `passed the other direction's write ${otherWrites.describeOldest()}`,
    );
    this.delivery = completion;
    this.completion = undefined;
    this.candidates = [];
  }

  /** The near bus got a word, or an error. Only the enabled bytes count. */
  delivered(actual: number | 'error', enables: number): void {
    const { rules } = this.context;
    const { delivery } = this;
    if (!delivery || !this.hasMore) {
      return rules.fail(
        'completion',
        `an ${this.direction} read got ${show(actual)} beyond the words fetched`,
      );
    }
    const index = delivery.delivered++;
    const expected = delivery.words[index] ?? 'error';

    rules.same(
      'completion',
      () =>
        `word ${index} of the ${this.direction} read ${delivery.requests[0].key}, fetched at ${formatTime(delivery.endedAt)},`,
      { data: enabledPart(expected, enables) },
      { data: enabledPart(actual, enables) },
    );
  }

  /** The near bus's transaction or burst is over; `outrun` if it wanted more than there was. */
  endDelivery(time: number, outrun = false): void {
    const { delivery } = this;
    if (!delivery) return;
    const left = delivery.words.length - delivery.delivered;
    const unasked = delivery.end === 'failed' ? 'error-unasked' : outrun ? 'outrun' : 'all';
    this.release(left < 0 ? 'error' : left > 0 ? 'part' : unasked, time);
  }

  clear(time: number): void {
    this.candidates = [];
    this.fetchedWords = [];
    this.latched = false;
    this.completion = this.delivery = undefined;
    this.freeSince = time;
  }

  private release(use: CompletionUse, time: number): void {
    const { words = [], delivered = 0 } = this.delivery ?? this.completion ?? {};
    this.context.cover.completions.sample({ direction: this.direction, use });
    this.completion = this.delivery = undefined;
    // What is left is dropped at a word a clock.
    this.freeSince = time + (words.length - delivered) * this.config.nearPeriod;
  }

  private mayBeDiscarded(time: number): boolean {
    return time >= (this.completion?.endedAt ?? Infinity) + this.discardAfter - this.context.settle;
  }

  /** Notes when the completion must have been released, and drops it once it must have been discarded. */
  private age(time: number): void {
    const { completion } = this;
    if (!completion) return;
    const { settle } = this.context;
    const { otherWrites } = this.config;
    if (time > completion.endedAt + settle && otherWrites.oldest === undefined) {
      completion.readyBy ??= Math.max(completion.endedAt + settle, otherWrites.idleSince) + settle;
    }
    const goneBy = (completion.readyBy ?? Infinity) + this.discardAfter;
    if (time > goneBy && !this.beingAsked) this.release('discarded', goneBy);
  }

  private keepLengths(fits: (length: number) => boolean, actual: string | number): void {
    const [{ key, length }] = this.candidates;
    if (this.candidates.length > 1 || !fits(length))
      this.candidates = this.candidates.filter((r) => fits(r.length));
    this.context.rules.hold(
      'prefetch',
      this.candidates.length > 0,
      () => `the ${this.direction} read ${key} differs in length: expected ${length} words, got ${actual}`,
    );
  }
}

function enabledPart(word: number | 'error', enables: number): number | 'error' {
  return word === 'error' ? word : (word & laneMask(enables)) >>> 0;
}

function show(word: number | 'error'): string {
  return word === 'error' ? 'an error' : hex(word);
}

function sameAccess(a: Access, b: Access): boolean {
  return a.command === b.command && a.address === b.address && a.enables === b.enables && a.data === b.data;
}

function sameRequest(a: Request, b: Request): boolean {
  return a.key === b.key && a.length === b.length && sameAccess(a.access, b.access);
}
