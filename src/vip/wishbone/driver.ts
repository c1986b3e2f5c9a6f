import type { FeedResponse } from '../../cosim/feed';
import type { Input } from '../../cosim/signal';
import { FeedDriver } from '../../uvm/driver';
import { bytesPerWord, present, type WishboneBus } from './bus';
import {
  bteOf,
  CTI_CLASSIC,
  CTI_END,
  ctiOf,
  laneMask,
  nextBurstAddress,
  type WishboneAccess,
  type WishboneBurst,
  type WishboneItem,
  type WishboneResponse,
} from './transactions';

export interface DriverConfig {
  bus: WishboneBus;
  /** After RTY the master leaves the bus for `idle` cycles (1), and tries again up to `limit` times (no limit). */
  retry?: { idle?: number; limit?: number };
  /** How many beats sequences may run ahead of the pins. */
  window?: number;
}

type Pins = Record<'adr' | 'we' | 'datW' | 'sel' | 'cti' | 'bte', Input>;
type BeatListener = (response: FeedResponse<{ datR: number }>) => void;

const STATUSES = { aborted: 'err', 'gave-up': 'rty', reset: 'reset' } as const;

/** Gathers the responses of an item's beats into the item's. */
class Collector {
  private readonly response: WishboneResponse = { status: 'ack', data: [], retries: 0 };
  private outstanding = 0;

  constructor(private readonly respond: (response: WishboneResponse) => void) {}

  listener(write: boolean): BeatListener {
    const { response } = this;
    this.outstanding++;
    return ({ outcome, retries, values }) => {
      response.retries += retries;
      if (outcome === 'done') {
        if (!write) response.data.push(values.datR);
      } else if (outcome !== 'dropped') {
        response.status = STATUSES[outcome];
      } else if (response.status === 'ack') {
        response.status = 'err'; // The item that kept the cycle for this one was broken off.
      }
      if (--this.outstanding === 0) this.respond(response);
    };
  }
}

/** Drives a master's pins through a feed, a row for each beat, with no HDL of its own. */
export class WishboneDriver extends FeedDriver<WishboneItem, WishboneResponse, DriverConfig> {
  private readonly bus = this.config.bus;
  private readonly wordBytes = bytesPerWord(this.bus);
  private readonly allLanes = 2 ** this.wordBytes - 1;

  protected readonly feed = this.sim.feed({
    clock: this.bus.clock,
    reset: this.bus.reset,
    frame: this.bus.cyc as Input,
    valid: this.bus.stb as Input,
    ready: this.bus.ack,
    abort: this.bus.err,
    retry: this.bus.rty && { when: this.bus.rty, idle: 1, limit: Infinity, ...this.config.retry },
    drive: masterPins(this.bus),
    // SEL is needed only to tell which lanes of read data may be X.
    capture: present({ datR: this.bus.datR, sel: this.sim.fourState ? this.bus.sel : undefined }),
    dontCare: (row) => ({ datR: ~laneMask(row.sel ?? this.allLanes) }),
    window: this.config.window,
  });

  accept(item: WishboneItem, respond?: (response: WishboneResponse) => void): void {
    const collector = respond && new Collector(respond);
    if ('burst' in item) return this.pushBurst(item, collector);
    if (!('block' in item))
      return this.pushAccess(item, item.idle ?? 1, item.keepCycle, item.noRetry, collector);
    if (item.block.length === 0) throw new RangeError('a Wishbone block needs at least one access');
    item.block.forEach((access, index) => {
      const idle = index === 0 ? (item.idle ?? 1) : (access.idle ?? 0);
      this.pushAccess(access, idle, index + 1 < item.block.length || item.keepCycle, item.noRetry, collector);
    });
  }

  private pushAccess(
    access: WishboneAccess,
    idle: number,
    more?: boolean,
    noRetry?: boolean,
    collector?: Collector,
  ): void {
    const { address, write, data = 0, select = this.allLanes } = access;
    this.feed.push(
      { adr: this.pinAddress(address), we: write ? 1 : 0, datW: data, sel: select, cti: CTI_CLASSIC, bte: 0 },
      { idle, more, noRetry, onResponse: collector?.listener(write) },
    );
  }

  private pushBurst(item: WishboneBurst, collector?: Collector): void {
    const { burst, write, data, select = this.allLanes, noRetry } = item;
    if (data.length === 0) throw new RangeError('a Wishbone burst needs at least one word of data');
    if (this.bus.cti === undefined)
      throw new RangeError(`a burst needs CTI, which the bus of ${this.path} lacks`);
    const bte = bteOf(burst);
    let { address } = item;
    for (let beat = 0; beat < data.length; beat++) {
      const last = beat + 1 === data.length;
      const sel = typeof select === 'number' ? select : select[beat];
      const idle = beat === 0 ? (item.idle ?? 1) : (item.waits?.[beat - 1] ?? 0);
      this.feed.push(
        {
          adr: this.pinAddress(address),
          we: write ? 1 : 0,
          datW: data[beat],
          sel,
          cti: last ? CTI_END : ctiOf(burst),
          bte,
        },
        { idle, more: !last || item.keepCycle, noRetry, onResponse: collector?.listener(write) },
      );
      address = nextBurstAddress(burst, address, this.wordBytes);
    }
  }

  private pinAddress(address: number): number {
    return this.bus.wordAddressed ? address / this.wordBytes : address;
  }
}

function masterPins({ adr, we, datW, sel, cti, bte }: WishboneBus): Pins {
  return present({ adr, we, datW, sel, cti, bte }) as Pins;
}
