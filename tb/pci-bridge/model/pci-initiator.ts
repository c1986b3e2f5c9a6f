import {
  isPciWrite,
  type PciClock,
  type PciDataPhase,
  pciCommandCode,
  pciSpace,
  type PciTransaction,
} from 'tsuvm/pci';
import { ErrorLog, Offset, Status } from '../../../sequences/pci-bridge/register-offsets';
import type { Channel } from './channel';
import { type Access, type ModelContext, wordAddress } from './context';
import { show } from './pci-target';
import { type LogEntry, withBits } from './register-file';
import type { RegisterPredictor } from './register-predictor';

const ALL_ONES = 0xffff_ffff;
const ABORT_BITS = { 'master-abort': Status.receivedMasterAbort, 'target-abort': Status.receivedTargetAbort };

/** Where outbound traffic leaves: holds each transaction that the bridge starts to what the channel expects. */
export class PciInitiatorModel {
  /** The last word that moved had more of its burst behind it. */
  private burstUnfinished = false;
  private current?: PciTransaction;
  /** The latency timer has run out with GNT# gone, so the next data phase must be the last. */
  private mustYield = false;
  private targetAborting = false;

  constructor(
    private readonly context: ModelContext,
    private readonly registers: RegisterPredictor,
    private readonly channel: Channel,
  ) {}

  started(transaction: PciTransaction): void {
    const { startTime } = transaction;
    this.burstUnfinished = this.mustYield = this.targetAborting = false;
    this.current = transaction;
    this.registers.farAccessStarted('outbound', startTime);
    if (this.channel.beingEmptied(startTime)) return;
    this.registers.expectBusMaster(startTime, () => show(transaction));
  }

  clocked({ time, frame, irdy, trdy, stop, devsel, requests, grants }: PciClock, slot: number): void {
    const { current, channel } = this;
    const { rules, pciPeriod } = this.context;
    if ((requests >> slot) & 1 && !current && !channel.beingEmptied(time))
      rules.hold('busRequest', channel.mayHaveWork, () => 'REQ# is asserted with nothing to do');
    if (!current) return;
    this.targetAborting ||= stop && !devsel;
    if (this.mustYield)
      rules.hold('latencyTimer', !frame, () => `${show(current)} kept the bus without GNT#`);
    const expired = time - current.startTime >= this.registers.map.latencyTimer * pciPeriod;
    this.mustYield = expired && frame && irdy && trdy && ((grants >> slot) & 1) === 0;
  }

  transferred(transaction: PciTransaction, phase: PciDataPhase): void {
    if (this.channel.beingEmptied(transaction.startTime)) return;
    const { rules } = this.context;
    const { writes, delayed } = this.channel;
    const index = transaction.phases.length - 1;
    rules.hold(
      'waitStates',
      phase.initiatorWaits === 0,
      () => `${show(transaction)} waited in phase ${index}`,
    );
    const access = accessOf(transaction, index, phase);
    if (isPosted(transaction)) {
      this.offerWord(transaction, access);
      writes.finish(phase.time);
      return;
    }
    if (index === 0) delayed.attempted(access, phase.time);
    else
      rules.same(
        'request',
        () => `word ${index} of ${show(transaction)}`,
        { enables: 0xf },
        { enables: access.enables },
      );
    delayed.fetched(phase.data);
  }

  ended(transaction: PciTransaction): void {
    const { termination, phases, startTime, endTime } = transaction;
    this.current = undefined;
    // The bridge knows of an abort up to two clocks before the bus is idle.
    const abortTime = endTime - 2 * this.context.pciPeriod;
    if (this.channel.beingEmptied(startTime)) return;
    if (termination === 'reset') return this.cutByReset(transaction, abortTime);
    const aborted = termination === 'master-abort' || termination === 'target-abort';
    const timedOut = termination === 'completed' && this.mayHaveTimedOut(transaction);
    if (aborted) {
      const bit = ABORT_BITS[termination];
      this.registers.event('abort', abortTime, (values) => withBits(values, Offset.command, bit));
    }
    const refused = accessOf(transaction, phases.length, transaction.refused ?? transaction);
    const cutShort = isPosted(transaction)
      ? this.endWrite(transaction, refused, timedOut, aborted ? abortTime : undefined)
      : this.endRequest(transaction, refused, timedOut, aborted);
    this.context.cover.pciReplies.sample({ transaction, timedOut: timedOut && cutShort });
  }

  private cutByReset(transaction: PciTransaction, abortTime: number): void {
    const { refused, target, phases } = transaction;
    if (refused === undefined || (target !== undefined && !this.targetAborting)) return;
    const abort = this.targetAborting ? 'target-abort' : 'master-abort';
    const entry = isPosted(transaction)
      ? logEntry(accessOf(transaction, phases.length, refused), abort)
      : undefined;
    this.registers.abortCutShort(ABORT_BITS[abort], entry, abortTime);
  }

  /** Returns whether words of the burst are left. */
  private endWrite(
    transaction: PciTransaction,
    refused: Access,
    timedOut: boolean,
    abortTime?: number,
  ): boolean {
    const { termination, phases, endTime } = transaction;
    const { writes } = this.channel;
    if (termination === 'completed') {
      this.context.rules.hold(
        'storeAndForward',
        timedOut || !this.burstUnfinished,
        () => `${show(transaction)} ended after ${phases.length} words, before ${writes.describeOldest()}`,
      );
    } else if (termination !== 'disconnect-with-data') {
      this.offerWord(transaction, refused);
    }
    if (abortTime === undefined) return this.burstUnfinished;
    const abort = termination === 'master-abort' ? termination : 'target-abort';
    this.registers.writeFailed('outbound', abort, logEntry(refused, abort), abortTime);
    this.context.cover.drops.sample({ direction: 'outbound', words: writes.dropBurst(endTime) });
    return true;
  }

  /** Returns whether fewer words were fetched than asked for. */
  private endRequest(
    transaction: PciTransaction,
    refused: Access,
    timedOut: boolean,
    aborted: boolean,
  ): boolean {
    const { termination, phases, endTime, command } = transaction;
    const { delayed } = this.channel;
    if (phases.length === 0) delayed.attempted(refused, endTime);
    if (termination === 'retry') return true;
    const short = delayed.wantsMore;
    if (aborted || termination === 'disconnect-without-data') delayed.askedForMore();
    const absentDevice = termination === 'master-abort' && pciSpace(command) === 'config';
    if (absentDevice) delayed.fetched(ALL_ONES);
    const whole = absentDevice || !short || (termination === 'completed' && !timedOut);
    delayed.ended(aborted && !absentDevice ? 'failed' : whole ? 'whole' : 'cut', endTime);
    return short;
  }

  private offerWord(transaction: PciTransaction, access: Access): void {
    const { writes } = this.channel;
    this.context.rules.hold(
      'storeAndForward',
      access.address === transaction.address || this.burstUnfinished,
      () => `${show(transaction)} went on past the end of its burst`,
    );
    writes.offered(access);
    this.burstUnfinished = writes.following !== undefined;
  }

  private mayHaveTimedOut({ grantLost, clocks }: PciTransaction): boolean {
    return grantLost && clocks >= this.registers.map.latencyTimer;
  }
}

function logEntry({ command, address, enables, data = 0 }: Access, abort: keyof typeof ABORT_BITS): LogEntry {
  const source = abort === 'master-abort' ? ErrorLog.source : 0;
  return { status: ((~enables << 28) | (pciCommandCode(command) << 24) | source) >>> 0, address, data };
}

function isPosted({ command }: PciTransaction): boolean {
  return isPciWrite(command) && command !== 'config-write';
}

function accessOf(
  { command, address }: PciTransaction,
  index: number,
  { byteEnables, data }: { byteEnables: number; data?: number },
): Access {
  return {
    command,
    address: index === 0 ? address : wordAddress(address) + 4 * index,
    enables: byteEnables,
    data: isPciWrite(command) ? data : undefined,
  };
}
