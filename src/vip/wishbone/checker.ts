import { Component } from '../../uvm/component';
import { hex } from '../../uvm/format';
import { Sample } from './sampler';
import {
  BURSTS,
  CTI_CLASSIC,
  CTI_CONSTANT,
  CTI_END,
  CTI_INCREMENTING,
  laneMask,
  nextBurstAddress,
} from './transactions';

export type WishboneRule =
  | 'quiet-in-reset'
  | 'strobe-needs-cycle'
  | 'one-termination'
  | 'termination-needs-strobe'
  | 'request-stable'
  | 'request-held'
  | 'answer-in-time'
  | 'known-cycle-type'
  | 'burst-ends'
  | 'burst-type'
  | 'burst-direction'
  | 'burst-address'
  | 'burst-select';

export interface CheckerConfig {
  wordBytes: number;
  /** Rules that this design is known to break by its own specification. */
  waive?: readonly WishboneRule[];
  /** The most cycles for which a strobe may go unanswered. 1,000 by default. */
  maxWait?: number;
}

const REQUEST_FIELDS = ['address', 'we', 'sel', 'cti', 'bte', 'datW'] as const;

/** Checks the rules of Wishbone B3 on a monitor's samples. */
export class WishboneChecker extends Component<CheckerConfig> {
  private readonly maxWait = this.config.maxWait ?? 1000;
  /** What the master drove with its latest strobe. */
  readonly request = new Sample();
  private waited = 0;
  /** The last beat was acknowledged and announced another. It is still in `request`. */
  private inBurst = false;
  private wasInReset = false;

  sample(bus: Sample): void {
    if (bus.reset) return this.sampleInReset(bus);
    this.wasInReset = false;
    const answers = bus.ack + bus.err + bus.rty;
    if (answers > 1) this.broken('one-termination', 'more than one of ACK, ERR and RTY is high');
    if (bus.cyc && bus.stb) {
      if (this.waited === 0 || !this.isStable(bus)) this.takeRequest(bus);
      if (answers > 0) {
        this.waited = 0;
        this.inBurst = bus.ack === 1 && (bus.cti === CTI_CONSTANT || bus.cti === CTI_INCREMENTING);
      } else if (++this.waited === this.maxWait + 1) {
        this.broken('answer-in-time', `no answer for ${hex(bus.address)} in ${this.maxWait} cycles`);
      }
    } else {
      this.checkWithoutRequest(bus, answers);
    }
  }

  private sampleInReset(bus: Sample): void {
    if (this.wasInReset && (bus.cyc || bus.stb))
      this.broken('quiet-in-reset', 'CYC or STB is high after an edge in reset');
    // The edge after an idle one is sampled only if the bus is busy, and may then be the first of another reset.
    this.wasInReset = (bus.cyc | bus.stb | bus.ack | bus.err | bus.rty) !== 0;
    this.waited = 0;
    this.inBurst = false;
  }

  private checkWithoutRequest(bus: Sample, answers: number): void {
    if (bus.stb) this.broken('strobe-needs-cycle', 'STB is high while CYC is low');
    if (this.waited > 0) {
      this.broken('request-held', `the strobe for ${hex(this.request.address)} ended without an answer`);
      this.inBurst = false;
    }
    // A slave that was told of a next beat may answer ahead of its strobe.
    if (answers > 0 && !(this.inBurst && bus.cyc))
      this.broken('termination-needs-strobe', 'an answer without a strobe');
    if (this.inBurst && !bus.cyc) {
      this.broken(
        'burst-ends',
        `CYC fell after ${hex(this.request.address)}, whose CTI announced another beat`,
      );
      this.inBurst = false;
    }
    this.waited = 0;
  }

  private isStable(bus: Sample): boolean {
    const { request } = this;
    const sameData = !bus.we || ((bus.datW ^ request.datW) & laneMask(bus.sel)) === 0;
    const sameTags = bus.sel === request.sel && bus.cti === request.cti && bus.bte === request.bte;
    return sameData && sameTags && bus.address === request.address && bus.we === request.we;
  }

  private takeRequest(bus: Sample): void {
    if (this.waited > 0) this.reportChange(bus);
    else if (this.inBurst || bus.cti > CTI_INCREMENTING) this.checkNewRequest(bus);
    const { request } = this;
    request.we = bus.we;
    request.address = bus.address;
    request.sel = bus.sel;
    request.cti = bus.cti;
    request.bte = bus.bte;
    request.datW = bus.datW;
  }

  private reportChange(bus: Sample): void {
    const { request } = this;
    const field = REQUEST_FIELDS.find((name) => bus[name] !== request[name]) ?? 'address';
    this.broken(
      'request-stable',
      `${field} went from ${hex(request[field], 1)} to ${hex(bus[field], 1)} before the answer`,
    );
  }

  private checkNewRequest(bus: Sample): void {
    const { cti } = bus;
    if (cti > CTI_INCREMENTING && cti !== CTI_END) this.broken('known-cycle-type', `CTI ${cti} is reserved`);
    if (!this.inBurst) return;
    const last = this.request;
    const incrementing = last.cti === CTI_INCREMENTING;
    if ((cti !== last.cti && cti !== CTI_END) || (incrementing && cti !== CTI_END && bus.bte !== last.bte)) {
      const now = cti === CTI_CLASSIC ? 'a classic cycle' : `CTI ${cti}, BTE ${bus.bte}`;
      this.broken('burst-type', `a burst with CTI ${last.cti}, BTE ${last.bte} went on as ${now}`);
    }
    if (bus.we !== last.we) this.broken('burst-direction', 'WE changed within a burst');
    if (bus.sel !== last.sel)
      this.broken('burst-select', `SEL went from ${last.sel} to ${bus.sel} within a burst`);
    const address = nextBurstAddress(
      BURSTS[incrementing ? last.bte + 1 : 0],
      last.address,
      this.config.wordBytes,
    );
    if (bus.address !== address)
      this.broken('burst-address', `expected ${hex(address)} next, got ${hex(bus.address)}`);
  }

  private broken(rule: WishboneRule, detail: string): void {
    if (!this.config.waive?.includes(rule)) this.fail(`Wishbone rule ${rule}: ${detail}`, rule);
  }
}
