import { hex } from 'tsuvm';
import { pciCommandCode } from 'tsuvm/pci';
import type { WishboneBeat as Beat } from 'tsuvm/wishbone';
import type { WriteFailure } from '../../../coverage/pci-bridge';
import { ErrorLog } from '../../../sequences/pci-bridge/register-offsets';
import type { Channel } from './channel';
import { CTI_END, CTI_INCREMENTING, type ModelContext } from './context';
import type { RegisterPredictor } from './register-predictor';

/** The Wishbone master counts a silence of this many clocks as one retry. */
const SILENT_CLOCKS = 8;

const LOG_BITS = {
  'wishbone-error': 0,
  'retry-limit': ErrorLog.source | ErrorLog.expired,
  'no-response': ErrorLog.expired,
} satisfies Partial<Record<WriteFailure, number>>;

type Failure = keyof typeof LOG_BITS;

/** Where inbound traffic leaves: holds each beat at the Wishbone master port to what the channel expects. */
export class WishboneMasterModel {
  private retries = 0;
  /** The last beat promised another in the same cycle. */
  private promised?: Beat;

  constructor(
    private readonly context: ModelContext,
    private readonly registers: RegisterPredictor,
    private readonly channel: Channel,
  ) {}

  reset(): void {
    this.retries = 0;
    this.promised = undefined;
  }

  observe(beat: Beat): void {
    if (this.channel.beingEmptied(beat.time)) return;
    const expected = { opensCycle: this.promised === undefined, bte: 0 };
    this.context.rules.same('storeAndForward', () => `the Wishbone cycle at ${hex(beat.address)}`, expected, {
      opensCycle: beat.first,
      bte: beat.bte,
    });
    this.registers.farAccessStarted('inbound', beat.time - beat.waits * this.context.wishbonePeriod);
    const failure = this.failureOf(beat);
    if (beat.write) this.write(beat, failure);
    else this.read(beat, failure);
    this.promised = beat.termination === 'ack' && beat.cti === CTI_INCREMENTING ? beat : undefined;
  }

  private failureOf(beat: Beat): Failure | undefined {
    const { parameters, rules, cover } = this.context;
    const { termination, write, waits } = beat;
    const retriesLeft = parameters.WB_RETRY_LIMIT - this.retries;
    const expires = termination === 'rty' && retriesLeft === 1;
    const limit = SILENT_CLOCKS * parameters.WB_RETRY_LIMIT;
    cover.wishboneReplies.sample({
      write,
      termination,
      retriesLeft,
      clocksLeft: limit - waits,
      inBurst: !beat.first,
    });
    this.retries = termination === 'rty' && !expires ? this.retries + 1 : 0;
    if (termination !== 'none')
      return expires ? 'retry-limit' : termination === 'err' ? 'wishbone-error' : undefined;
    rules.hold(
      'retryLimit',
      waits === limit,
      () => `the Wishbone master gave up on ${hex(beat.address)} after ${waits} clocks, expected ${limit}`,
    );
    return 'no-response';
  }

  private write(beat: Beat, failure: Failure | undefined): void {
    const { writes } = this.channel;
    const { address, select: enables, data, time } = beat;
    const command = writes.oldest?.command ?? 'memory-write';
    const word = writes.offered({ command, address, enables, data });
    const cti = writes.following?.enables === enables ? CTI_INCREMENTING : CTI_END;
    this.context.rules.same(
      'storeAndForward',
      () => `the write to ${hex(address)}`,
      { cti },
      { cti: beat.cti },
    );
    if (beat.termination === 'ack') return writes.finish(time);
    if (!failure) return;
    const status = ((enables << 28) | (pciCommandCode(command) << 24) | LOG_BITS[failure]) >>> 0;
    this.registers.writeFailed('inbound', failure, { status, address, data: word.data }, time);
    this.context.cover.drops.sample({ direction: 'inbound', words: writes.dropBurst(time) });
  }

  private read(beat: Beat, failure: Failure | undefined): void {
    const { rules } = this.context;
    const { delayed } = this.channel;
    const { address, select: enables, time, cti } = beat;
    if (this.promised) {
      const expected = { address: this.promised.address + 4, enables: this.promised.select };
      rules.same('request', () => 'the next word of an inbound prefetch', expected, { address, enables });
    } else {
      delayed.attempted({ command: 'memory-read', address, enables, data: undefined }, time);
    }
    rules.hold(
      'prefetch',
      cti === CTI_END || cti === CTI_INCREMENTING,
      () => `a read of ${hex(address)} has CTI ${cti}`,
    );
    delayed.announced(cti === CTI_END);
    if (beat.termination === 'ack') {
      delayed.fetched(beat.data);
      if (cti === CTI_END) delayed.ended('whole', time);
    } else if (beat.termination === 'rty' && delayed.fetchedCount > 0) {
      this.retries = 0;
      delayed.ended('cut', time);
    } else if (failure) {
      delayed.ended('failed', time);
    }
  }
}
