import { hex } from 'tsuvm';
import type { PciCommand } from 'tsuvm/pci';
import type { WishboneBeat as Beat } from 'tsuvm/wishbone';
import type { FetchKind } from '../../../coverage/pci-bridge';
import { PAGE_BYTES } from '../../../sequences/pci-bridge/parameters';
import { Offset } from '../../../sequences/pci-bridge/register-offsets';
import { type Image, translate } from './address-map';
import type { Channel } from './channel';
import {
  type Access,
  CTI_INCREMENTING,
  lowestLane,
  type ModelContext,
  SETTLES_PER_ACCESS,
  wordAddress,
} from './context';
import type { Request } from './delayed-request';
import type { RegisterPredictor } from './register-predictor';

/** Where outbound traffic enters: predicts what each beat at the Wishbone slave port does and how it ends. */
export class WishboneSlaveModel {
  /** The serial burst that the next beat may continue. */
  private burst?: { write: boolean; next: number; image: Image };
  private inUnalignedWrap = false;

  constructor(
    private readonly context: ModelContext,
    private readonly registers: RegisterPredictor,
    private readonly channel: Channel,
  ) {}

  reset(): void {
    this.burst = undefined;
    this.inUnalignedWrap = false;
  }

  observe(beat: Beat): void {
    const address = wordAddress(beat.address);
    const { burst } = this;
    const { writes, delayed } = this.channel;
    const continues = burst && !beat.first && burst.write === beat.write && burst.next === address;
    const joins = continues && address % PAGE_BYTES !== 0 && (beat.write || delayed.hasMore);
    if (continues && address % PAGE_BYTES === 0) this.stopped('page', beat);
    const serial = this.opensSerialBurst(beat);
    let image: Image | undefined;
    if (joins) {
      image = burst.image;
      this.continueBurst(beat, image);
    } else {
      writes.closeBurst();
      delayed.endDelivery(beat.time, continues);
      image = this.startAccess(beat, serial);
    }
    const goesOn = beat.termination === 'ack' && beat.cti === CTI_INCREMENTING;
    this.inUnalignedWrap = goesOn && !joins && !serial;
    this.burst =
      goesOn && image && (joins || serial) ? { write: beat.write, next: address + 4, image } : undefined;
    if (this.burst) return;
    writes.closeBurst();
    delayed.endDelivery(beat.time);
  }

  private opensSerialBurst({ cti, bte, address, first }: Beat): boolean {
    if (cti !== CTI_INCREMENTING || (this.inUnalignedWrap && !first)) return false;
    return bte === 0 || wordAddress(address) % (8 << bte) === 0;
  }

  private continueBurst(beat: Beat, image: Image): void {
    if (!beat.write) return this.deliver(beat);
    this.expect(beat, 'a write in a burst', 'ack', 'rty');
    const word = postedWord(beat, image);
    if (beat.termination === 'ack') return this.channel.writes.accept(word, beat.time);
    this.stopped('full', beat);
    this.channel.cutWrite(word, beat.time);
  }

  /** Returns the image that the beat went through, if any. */
  private startAccess(beat: Beat, serial: boolean): Image | undefined {
    const { rules, cover, wishbonePeriod, settle } = this.context;
    const { map } = this.registers;
    const target = map.fromWishbone(beat.address);
    // The slowest answer is a register's, which crosses the bridge and back. A later one is the bus's own time-out.
    const answered =
      beat.termination !== 'none' && beat.waits * wishbonePeriod <= SETTLES_PER_ACCESS * settle;
    rules.hold('decode', answered === (target !== undefined), () =>
      answered
        ? `Wishbone address ${hex(beat.address)} is in no image, but got ${beat.termination}`
        : `Wishbone address ${hex(beat.address)} is the bridge's, but got no answer`,
    );
    if (target === undefined) return void cover.misses.sample({ cause: 'wishbone-address' });
    if (target === 'registers') return void this.accessRegister(beat);
    // A retried beat counts when it is repeated, unless its place in the cycle is lost by then.
    if (beat.termination !== 'rty' || !beat.first) {
      const overlapping = map.overlaps('outbound', beat.address) > 1;
      cover.images.sample({ direction: 'outbound', image: target, write: beat.write, overlapping });
      cover.wishboneAccesses.sample({ beat, serial, io: target.io });
    }
    if (target.io && serial) {
      this.expect(beat, 'a serial burst to I/O', 'err');
    } else if (beat.write) {
      this.startWrite(beat, target, serial);
    } else {
      this.delayedAccess(beat, this.imageRead(beat, target, serial));
    }
    return target;
  }

  private startWrite(beat: Beat, image: Image, serial: boolean): void {
    this.expect(beat, 'a write', 'ack', 'rty');
    const word = postedWord(beat, image);
    if (beat.termination === 'rty') return this.channel.refuseWrite(word, beat.time, serial);
    this.channel.admitWrite(word, beat.time, this.registers.holdsOff('wishbone'));
    this.channel.writes.accept(word, beat.time);
  }

  private imageRead(beat: Beat, image: Image, serial: boolean): Request {
    const { cacheLine } = this.registers.map;
    const prefetches = serial && cacheLine > 0 && (image.prefetch || image.readLine);
    const kind: FetchKind = !prefetches ? 'single' : image.prefetch && image.readLine ? 'multiple' : 'line';
    let command: PciCommand = image.io ? 'io-read' : 'memory-read';
    if (prefetches && image.readLine) command = image.prefetch ? 'memory-read-multiple' : 'memory-read-line';
    const address = pciAddress(beat, image);
    const access = { command, address, enables: prefetches ? 0xf : beat.select };
    if (serial) this.context.cover.prefetch.sample({ direction: 'outbound', command, image, cacheLine });
    return { key: keyOf(beat), access, kind, length: this.channel.fetchLength(kind, address, cacheLine) };
  }

  private accessRegister(beat: Beat): void {
    const offset = wordAddress(beat.address) % PAGE_BYTES;
    const cycle = this.context.parameters.HOST ? this.generatedCycle(beat, offset) : undefined;
    if (cycle)
      return this.delayedAccess(beat, { key: keyOf(beat), access: cycle, kind: 'single', length: 1 });
    this.expect(beat, 'a register access', 'ack');
    const { write, select: enables, data, waits, time: to } = beat;
    const from = to - waits * this.context.wishbonePeriod;
    this.registers.access({ bus: 'wishbone', write, offset, enables, data, from, to });
  }

  /** The PCI cycle that an access to CNF_DATA or INT_ACK asks for. */
  private generatedCycle(
    { write, address, select: enables, data }: Beat,
    offset: number,
  ): Access | undefined {
    if (offset === Offset.interruptAcknowledge && !write)
      return { command: 'interrupt-acknowledge', address, enables };
    if (offset !== Offset.configData) return undefined;
    const { configAddress } = this.registers.map;
    const device = (configAddress >> 11) & 31;
    const type0 = (device <= 20 ? 2 ** (11 + device) : 0) + (configAddress & 0x7fc);
    const cycle = { address: configAddress & 1 ? configAddress : type0, enables };
    this.context.cover.configCycles.sample({ type: configAddress & 1, device, write });
    return write ? { command: 'config-write', ...cycle, data } : { command: 'config-read', ...cycle };
  }

  private delayedAccess(beat: Beat, request: Request): void {
    if (beat.termination === 'rty') return this.channel.retryRead(request, beat.time);
    this.channel.startDelivery(request.key, beat.time);
    this.deliver(beat);
  }

  private deliver(beat: Beat): void {
    this.expect(beat, 'a read whose data is in the bridge', 'ack', 'err');
    this.channel.delayed.delivered(
      beat.termination === 'err' ? 'error' : beat.data,
      beat.write ? 0 : beat.select,
    );
  }

  private stopped(by: 'page' | 'full', { write }: Beat): void {
    this.context.cover.burstStops.sample({ direction: 'outbound', by, write });
  }

  private expect(beat: Beat, what: string, ...allowed: Beat['termination'][]): void {
    this.context.rules.hold(
      'termination',
      allowed.includes(beat.termination),
      () =>
        `${what} at Wishbone address ${hex(beat.address)} differs in termination: ` +
        `expected ${allowed.join(' or ')}, got ${beat.termination}`,
    );
  }
}

function pciAddress({ address, select }: Beat, image: Image): number {
  return translate(image, wordAddress(address)) + (image.io ? lowestLane(select) : 0);
}

function postedWord(beat: Beat, image: Image): Access & { data: number } {
  const command = image.io ? 'io-write' : 'memory-write';
  return { command, address: pciAddress(beat, image), enables: beat.select, data: beat.data };
}

function keyOf({ address, select, write, data }: Beat): string {
  return `of ${hex(wordAddress(address))} with enables ${hex(select, 1)}${write ? `, writing ${hex(data)}` : ''}`;
}
