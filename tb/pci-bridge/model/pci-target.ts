import { hex } from 'tsuvm';
import { isPciWrite, type PciDataPhase, pciSpace, type PciTermination, type PciTransaction } from 'tsuvm/pci';
import type { FetchKind, MissCause } from '../../../coverage/pci-bridge';
import { hasPciRegisterWindow, PAGE_BYTES } from '../../../sequences/pci-bridge/parameters';
import { Command, Offset, Status } from '../../../sequences/pci-bridge/register-offsets';
import { type AddressMap, type Image, translate } from './address-map';
import type { Channel } from './channel';
import { type Access, lowestLane, type ModelContext, wordAddress } from './context';
import type { Request } from './delayed-request';
import { withBits } from './register-file';
import type { RegisterPredictor } from './register-predictor';

/** Why a burst may go no further, whatever the FIFOs hold. */
type Limit = 'registers' | 'io' | 'burst-order' | 'page';

/** Where inbound traffic enters: predicts which PCI transactions the bridge claims, and how it ends them. */
export class PciTargetModel {
  /** The decode of the transaction on the bus, made in its address phase. */
  private target?: Image | 'registers';
  /** A read of an image that has had no answer yet. */
  private openRead?: { transaction: PciTransaction; image: Image };

  constructor(
    private readonly context: ModelContext,
    private readonly registers: RegisterPredictor,
    private readonly channel: Channel,
    private readonly slot: number,
  ) {}

  started(transaction: PciTransaction): void {
    const image = (this.target = this.decode(transaction, this.registers.map));
    this.openRead =
      typeof image === 'object' && !isPciWrite(transaction.command) ? { transaction, image } : undefined;
    this.channel.delayed.beingAsked = this.openRead !== undefined;
  }

  /** A read is latched when STOP# is asserted. A fast Wishbone bus can perform it before IRDY# ends the retry. */
  clocked(): void {
    if (this.openRead?.transaction.termination !== 'retry') return;
    const { transaction, image } = this.openRead;
    this.openRead = undefined;
    this.channel.delayed.beingAsked = false;
    this.channel.retryRead(this.imageRead(transaction, image), transaction.startTime);
  }

  transferred(transaction: PciTransaction, phase: PciDataPhase): void {
    const { target } = this;
    const index = transaction.phases.length - 1;
    if (index === 0) this.checkClaim(transaction);
    if (target === undefined) return;
    const { rules } = this.context;
    const limit = index === 0 ? undefined : limitAfter(transaction, target, index);
    rules.hold(
      'termination',
      limit === undefined,
      () => `${show(transaction)} went on past its limit (${limit})`,
    );
    if (index > 0)
      rules.hold(
        'waitStates',
        phase.targetWaits === 0,
        () => `${show(transaction)} waited in phase ${index}`,
      );
    const write = isPciWrite(transaction.command);
    if (target === 'registers') return this.accessRegister(transaction, phase);
    if (index === 0) this.admit(transaction, target);
    if (!write) return this.channel.delayed.delivered(phase.data, phase.byteEnables);
    const word = postedWord(transaction, target, index, phase);
    if (index === 0) this.channel.admitWrite(word, transaction.startTime, this.registers.holdsOff('pci'));
    this.channel.writes.accept(word, phase.time);
  }

  ended(transaction: PciTransaction): void {
    const { target } = this;
    const { phases, termination, endTime } = transaction;
    this.channel.delayed.beingAsked = false;
    if (termination === 'reset') return;
    if (phases.length === 0) this.checkClaim(transaction);
    if (target === undefined) return this.context.cover.misses.sample({ cause: this.missCause(transaction) });
    this.context.cover.pciAccesses.sample({ transaction, registers: target === 'registers' });
    if (termination === 'target-abort') {
      this.registers.event('target-abort', phases.at(-1)?.time ?? transaction.startTime, (values) =>
        withBits(values, Offset.command, Status.signalledTargetAbort),
      ).to = endTime + this.context.settle;
    }
    if (target === 'registers') {
      this.expect(transaction, 'completed', 'disconnect-without-data');
      if (termination !== 'completed') this.stopped(transaction, 'registers');
    } else if (target.io && !hasLegalLanes(transaction)) {
      this.expect(transaction, 'target-abort');
    } else if (isPciWrite(transaction.command)) {
      this.endWrite(transaction, target);
    } else {
      this.endRead(transaction, target);
    }
  }

  private decode(
    { command, address, initiator, addressHigh }: PciTransaction,
    map: AddressMap,
  ): PciTargetModel['target'] {
    const space = pciSpace(command);
    if (space === undefined || initiator === this.slot || addressHigh !== undefined) return undefined;
    if (space !== 'config') return map.fromPci(address, space === 'io');
    const selected = ((address >>> (11 + this.slot)) & 1) === 1 && (address & 0x703) === 0;
    return selected && hasPciRegisterWindow(this.context.parameters) ? 'registers' : undefined;
  }

  private missCause({ command, address, initiator, addressHigh }: PciTransaction): MissCause | undefined {
    const { map } = this.registers;
    const space = pciSpace(command);
    const inImage = map.overlaps('inbound', address) > 0;
    if (initiator === this.slot) return inImage ? 'own-transaction' : undefined;
    if (addressHigh !== undefined) return 'dual-address';
    if (space === undefined) return 'command';
    if (space === 'config')
      return address & 3 ? 'config-type' : address & 0x700 ? 'config-function' : 'config-idsel';
    if (!inImage) return 'pci-address';
    if (map.command & (space === 'io' ? Command.io : Command.memory)) return 'other-space';
    return space === 'io' ? 'io-disabled' : 'memory-disabled';
  }

  private checkClaim(transaction: PciTransaction): void {
    const claimed = transaction.target === this.slot;
    const expected = { claimed: this.target !== undefined, decode: this.target && 'medium' };
    const actual = { claimed, decode: claimed ? transaction.decode : undefined };
    this.context.rules.same('decode', () => show(transaction), expected, actual);
  }

  private accessRegister(
    { command, address }: PciTransaction,
    { data, byteEnables, time }: PciDataPhase,
  ): void {
    const write = isPciWrite(command);
    const offset = wordAddress(address) % (pciSpace(command) === 'config' ? 256 : PAGE_BYTES);
    // Read data is chosen before the initiator's wait states, of which there are at most eight.
    const from = write ? time : time - 9 * this.context.pciPeriod;
    this.registers.access({ bus: 'pci', write, offset, enables: byteEnables, data, from, to: time });
  }

  /** The first word of an access to an image moves, or a read gets its error. */
  private admit(transaction: PciTransaction, image: Image): void {
    const { rules, cover } = this.context;
    const write = isPciWrite(transaction.command);
    if (image.io) {
      rules.hold(
        'termination',
        hasLegalLanes(transaction),
        () => `${show(transaction)} has illegal byte enables, but moved data`,
      );
    }
    const overlapping = this.registers.map.overlaps('inbound', transaction.address) > 1;
    cover.images.sample({ direction: 'inbound', image, write, overlapping });
    if (!write)
      this.channel.startDelivery(keyOf(transaction), transaction.startTime + 2 * this.context.pciPeriod);
  }

  private endWrite(transaction: PciTransaction, image: Image): void {
    const { phases, termination, refused, startTime } = transaction;
    this.expect(transaction, 'completed', 'retry', 'disconnect-without-data');
    this.channel.writes.closeBurst();
    if (termination === 'completed') return;
    const word = postedWord(transaction, image, phases.length, {
      byteEnables: refused?.byteEnables ?? 0,
      data: refused?.data ?? 0,
    });
    // Until IRDY# comes, a single write cannot be told from a burst.
    if (termination === 'retry') return this.channel.refuseWrite(word, startTime, true);
    const limit = limitAfter(transaction, image, phases.length);
    this.stopped(transaction, limit ?? 'full');
    if (!limit) this.channel.cutWrite(word, phases[phases.length - 1].time);
  }

  private endRead(transaction: PciTransaction, image: Image): void {
    const { phases, termination, endTime } = transaction;
    const { delayed } = this.channel;
    this.expect(transaction, 'completed', 'retry', 'disconnect-without-data', 'target-abort');
    if (termination === 'retry') return;
    if (termination === 'target-abort') {
      if (phases.length === 0) this.admit(transaction, image);
      delayed.delivered('error', 0);
    } else if (termination !== 'completed') {
      this.context.rules.hold(
        'completion',
        !delayed.hasMore,
        () =>
          `${show(transaction)} was disconnected after ${phases.length} words, though more had been fetched`,
      );
      const limit = limitAfter(transaction, image, phases.length);
      if (limit) this.stopped(transaction, limit);
    }
    delayed.endDelivery(endTime, termination === 'disconnect-without-data');
  }

  private imageRead(transaction: PciTransaction, image: Image): Request {
    const { command, byteEnables } = transaction;
    const { cacheLine } = this.registers.map;
    const linear = !image.io && transaction.address % 4 === 0;
    const prefetches = linear && cacheLine > 0 && (image.prefetch || command !== 'memory-read');
    const kind: FetchKind = !prefetches ? 'single' : command === 'memory-read-multiple' ? 'multiple' : 'line';
    const address = translate(image, wordAddress(transaction.address));
    const access: Access = { command: 'memory-read', address, enables: prefetches ? 0xf : byteEnables };
    if (linear) this.context.cover.prefetch.sample({ direction: 'inbound', command, image, cacheLine });
    return {
      key: keyOf(transaction),
      access,
      kind,
      length: this.channel.fetchLength(kind, address, cacheLine),
    };
  }

  private stopped({ command }: PciTransaction, by: Limit | 'full'): void {
    this.context.cover.burstStops.sample({ direction: 'inbound', by, write: isPciWrite(command) });
  }

  private expect(transaction: PciTransaction, ...allowed: PciTermination[]): void {
    this.context.rules.hold(
      'termination',
      allowed.includes(transaction.termination),
      () =>
        `${show(transaction)} differs in termination: expected ${allowed.join(' or ')}, got ${transaction.termination}`,
    );
  }
}

/** What forbids another word after `words` of them, if anything does. */
function limitAfter(
  { address }: PciTransaction,
  target: Image | 'registers',
  words: number,
): Limit | undefined {
  if (target === 'registers') return 'registers';
  if (target.io) return 'io';
  if (address % 4 !== 0) return 'burst-order';
  return (address + 4 * words) % PAGE_BYTES === 0 ? 'page' : undefined;
}

function hasLegalLanes({ address, byteEnables }: PciTransaction): boolean {
  return byteEnables === 0 || lowestLane(byteEnables) === address % 4;
}

function postedWord(
  { command, address }: PciTransaction,
  image: Image,
  index: number,
  { byteEnables, data }: Pick<PciDataPhase, 'byteEnables' | 'data'>,
): Access & { data: number } {
  return { command, address: translate(image, wordAddress(address)) + 4 * index, enables: byteEnables, data };
}

function keyOf({ command, address, byteEnables }: PciTransaction): string {
  return `of ${hex(address)} by ${command} with enables ${hex(byteEnables, 1)}`;
}

export function show({ command, address }: PciTransaction): string {
  return `the PCI ${command} at ${hex(address)}`;
}
