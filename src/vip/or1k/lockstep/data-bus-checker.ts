import { Fifo } from '../../../cosim/fifo';
import {
  CTI_END,
  CTI_INCREMENTING,
  describeBeat,
  laneMask,
  type WishboneBeat,
} from '../../wishbone/transactions';
import type { PhysicalMemory } from '../model/memory';
import { INFO, type Step } from '../model/retirement';
import { exceptionOf, sizeOf, word } from './describe';
import type { Complaint } from './interrupt-checker';

const { STORE } = INFO;
const [INCREMENTING, END] = [CTI_INCREMENTING, CTI_END];
/** Address, byte lanes and data. */
const STORE_FIELDS = 3;

/** A range of physical addresses. */
export interface AddressRange {
  readonly address: number;
  readonly bytes: number;
}

/**
 * Holds the data bus to the model's stores: each is one write, in order, and there is no other. It also gives
 * the model the bus's own part in a result: an error where memory exists, and what a device answers.
 */
export class DataBusChecker {
  /** Stores that memory refused after they had retired. */
  lostStores = 0;
  private readonly posted = new Fifo<number>();
  /** The access that the next instruction to retire must have asked for. */
  private demand: WishboneBeat | undefined = undefined;
  private inBurst = false;
  /** Since a lost store, these words may differ between cache and memory. The model holds the cache's. */
  private readonly unsettled = new Set<number>();

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly devices: readonly AddressRange[],
    private readonly complain: Complaint,
  ) {}

  /** How many stores have retired and not yet been on the bus. */
  get postedStores(): number {
    return this.posted.size / STORE_FIELDS;
  }

  /** Takes a beat that ended in ACK or ERR, before the first row that can depend on it. */
  observe(beat: WishboneBeat): void {
    const acknowledged = beat.termination === 'ack';
    const continues = this.inBurst;
    this.inBurst = acknowledged && beat.cti === INCREMENTING;
    if (beat.write && this.posted.size > 0) return this.matchPosted(beat);
    const refills = !beat.write && acknowledged && (beat.cti === INCREMENTING || beat.cti === END);
    if (refills && this.unsettled.size > 0 && this.unsettled.delete(beat.address))
      this.memory.write(beat.address, beat.data);
    if (continues && !beat.write) return;
    if (this.demand?.write) this.unasked(this.demand);
    this.demand = beat;
  }

  /** Call before the model's step. */
  prepare(): void {
    const { demand } = this;
    if (demand === undefined) return;
    const access = demand.write ? 'store' : 'load';
    if (demand.termination === 'err') this.memory.prepareAnswer(access, demand.address, 'error');
    else if (this.isDevice(demand.address) || (!demand.write && this.unsettled.has(demand.address))) {
      this.memory.prepareAnswer(access, demand.address, demand.data);
    }
  }

  /** Call after it. */
  check(step: Readonly<Step>): void {
    const { demand } = this;
    this.demand = undefined;
    const write = demand?.write ? demand : undefined;
    if (step.access !== STORE || this.memory.isEmbedded(step.accessAddress)) {
      if (write !== undefined) this.unasked(write);
    } else if (exceptionOf(step) !== 0) {
      if (write?.termination !== 'err' || ((write.address ^ step.accessAddress) & ~3) !== 0) {
        this.complain(
          'store-missing',
          `the store to ${word(step.accessAddress)} failed without an error on the bus`,
        );
      }
    } else {
      const spareBytes = 4 - sizeOf(step) - (step.addr & 3);
      this.posted.push(step.addr & ~3);
      this.posted.push(((1 << sizeOf(step)) - 1) << spareBytes);
      this.posted.push(step.data << (8 * spareBytes));
      if (write !== undefined) this.matchPosted(write);
    }
  }

  checkNothingLeft(): void {
    const address = this.posted.peek();
    if (address !== undefined)
      this.complain('store-missing', `the store to ${word(address)} never reached the bus`);
  }

  private isDevice(address: number): boolean {
    const { devices } = this;
    for (let at = 0; at < devices.length; at++) {
      if ((address - devices[at].address) >>> 0 < devices[at].bytes) return true;
    }
    return false;
  }

  private matchPosted(beat: WishboneBeat): void {
    const address = this.posted.shift() ?? 0;
    const select = this.posted.shift() ?? 0;
    const data = this.posted.shift() ?? 0;
    if (((beat.address ^ address) | (beat.select ^ select) | ((beat.data ^ data) & laneMask(select))) !== 0) {
      const wanted = `${word(address)} ${word(data)} sel=${select.toString(2).padStart(4, '0')}`;
      this.complain(
        'store-differs',
        `the data bus has ${describeBeat(beat)}, the model's next store is ${wanted}`,
      );
    }
    if (beat.termination === 'err') {
      this.lostStores++;
      this.unsettled.add(beat.address);
    }
  }

  private unasked(beat: WishboneBeat): never {
    return this.complain('store-unasked', `no store accounts for the data bus's ${describeBeat(beat)}`);
  }
}
