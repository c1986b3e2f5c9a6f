import { formatTime, formatValue } from 'tsuvm';
import type { FetchKind, RefusalReason } from '../../../coverage/pci-bridge';
import { type Direction, fifoCapacity, PAGE_BYTES } from '../../../sequences/pci-bridge/parameters';
import type { Access, ModelContext } from './context';
import { DelayedRequest, type Request } from './delayed-request';
import { PostedWrites } from './posted-writes';

/** One direction of the bridge, and the rules that tie it to the other. It knows neither bus. */
export class Channel {
  readonly delayed: DelayedRequest;
  private other!: Channel;
  private readonly readCapacity: number;
  /** The unbroken run of retries that the near bus is getting. */
  private retries?: { first: number; last: number };
  private resetFrom = Infinity;
  private resetUntil = -Infinity;

  static pair(context: ModelContext): Record<Direction, Channel> {
    const { parameters, pciPeriod, wishbonePeriod } = context;
    const toPci = new PostedWrites(context, 'outbound', fifoCapacity(parameters.WBW_ADDR_LENGTH), pciPeriod);
    const fromPci = new PostedWrites(
      context,
      'inbound',
      fifoCapacity(parameters.PCIW_ADDR_LENGTH),
      wishbonePeriod,
    );
    const outbound = new Channel(context, 'outbound', toPci, fromPci);
    const inbound = new Channel(context, 'inbound', fromPci, toPci);
    outbound.other = inbound;
    inbound.other = outbound;
    return { outbound, inbound };
  }

  private constructor(
    private readonly context: ModelContext,
    readonly direction: Direction,
    readonly writes: PostedWrites,
    otherWrites: PostedWrites,
  ) {
    const { parameters, pciPeriod, wishbonePeriod } = context;
    const outbound = direction === 'outbound';
    const nearPeriod = outbound ? wishbonePeriod : pciPeriod;
    this.delayed = new DelayedRequest(context, { direction, ownWrites: writes, otherWrites, nearPeriod });
    this.readCapacity = fifoCapacity(outbound ? parameters.WBR_ADDR_LENGTH : parameters.PCIR_ADDR_LENGTH);
  }

  /** Nothing is left to do on the far bus. */
  get idle(): boolean {
    return this.writes.oldest === undefined && this.delayed.pending === undefined;
  }

  get mayHaveWork(): boolean {
    return this.writes.oldest !== undefined || this.delayed.mayBePending;
  }

  /** How many words a read of this kind fetches. */
  fetchLength(kind: FetchKind, address: number, cacheLine: number): number {
    const wanted = kind === 'single' ? 1 : kind === 'line' ? cacheLine : Infinity;
    return Math.min(wanted, this.readCapacity, (PAGE_BYTES - (address % PAGE_BYTES) + 3) >> 2);
  }

  /** The near bus accepted the first word of a write. */
  admitWrite(access: Access, time: number, softwareReset: boolean): void {
    const { pending } = this.delayed;
    const obstacle = pending
      ? `the request ${pending.key} was pending`
      : this.other.delayed.mustHoldCompletion(time)
        ? 'the other direction held a completion'
        : softwareReset
          ? 'the software reset was set'
          : undefined;
    this.context.rules.hold(
      'admission',
      obstacle === undefined,
      () => `the ${this.direction} write ${formatValue(access)} was accepted while ${obstacle}`,
    );
    this.delayed.forgetCandidates();
    this.writes.closeBurst();
    this.served();
  }

  /** The near bus was told to retry a new write. */
  refuseWrite(access: Access, time: number, looksLikeBurst: boolean): void {
    const needed = looksLikeBurst ? Math.max(2, (this.writes.capacity + 1) / 4) : 2;
    this.justify(this.reasonToRefuse(time, needed), access, time);
    this.starved(time);
  }

  /** The near bus was stopped in the middle of a write burst. */
  cutWrite(access: Access, time: number): void {
    this.justify(this.writes.filled ? 'full' : this.inReset(time) ? 'reset' : undefined, access, time);
    this.writes.closeBurst();
  }

  retryRead(request: Request, time: number): void {
    this.delayed.retried(request, time, !this.inReset(time));
    this.starved(time);
  }

  startDelivery(key: string, time: number): void {
    this.delayed.startDelivery(key, time);
    this.served();
  }

  /** Whether a reset is, or may still be, holding the channel empty. */
  inReset(time: number): boolean {
    return time >= this.resetFrom && time <= this.resetUntil + this.context.settle;
  }

  /** Whether the far bus may still show work from before a reset. */
  beingEmptied(time: number): boolean {
    return time >= this.resetFrom && time <= Math.min(this.resetFrom + this.context.settle, this.resetUntil);
  }

  beginReset(kind: 'hardware' | 'software', time: number): void {
    const { direction, writes, delayed } = this;
    const holding = delayed.state !== 'free' ? delayed.state : writes.oldest ? 'writes' : 'nothing';
    this.context.cover.resets.sample({ kind, direction, holding });
    writes.clear(time);
    delayed.clear(time);
    this.served();
    this.resetFrom = time;
    this.resetUntil = Infinity;
  }

  endReset(time: number): void {
    this.resetUntil = time;
  }

  checkLeftovers(): void {
    const { writes, delayed, direction } = this;
    this.context.rules.hold('leftovers', this.idle, () =>
      writes.oldest
        ? `an ${direction} write was never forwarded: ${writes.describeOldest()}`
        : `the ${direction} request ${delayed.pending?.key} was never performed`,
    );
  }

  private reasonToRefuse(time: number, neededEntries: number): RefusalReason | undefined {
    if (this.inReset(time)) return 'reset';
    if (this.delayed.mayLackCompletion(time)) return 'own-request';
    if (this.other.delayed.mayHoldCompletion(time)) return 'other-completion';
    return this.writes.room(time) < neededEntries ? 'no-room' : undefined;
  }

  private justify(reason: RefusalReason | undefined, access: Access, time: number): void {
    this.context.rules.hold(
      'refusal',
      reason !== undefined,
      () =>
        `the ${this.direction} write ${formatValue(access)} was refused ` +
        `with ${this.writes.room(time)} FIFO entries free and nothing in its way`,
    );
    if (reason) this.context.cover.refusals.sample({ direction: this.direction, reason });
  }

  private served(): void {
    this.retries = undefined;
  }

  /** The livelock watchdog. A requester that stays away for long has given up, and is not starving. */
  private starved(time: number): void {
    if (!this.retries || time - this.retries.last > this.context.patience / 8)
      this.retries = { first: time, last: time };
    const { retries } = this;
    retries.last = time;
    this.context.rules.hold(
      'progress',
      time - retries.first < this.context.patience,
      () => `livelock: every ${this.direction} access has been retried since ${formatTime(retries.first)}`,
    );
  }
}
