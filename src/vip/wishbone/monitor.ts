import type { Covergroup } from '../../coverage/covergroup';
import { type DigestWriter, Monitor } from '../../uvm/monitor';
import { bytesPerWord, type WishboneBus } from './bus';
import { type CheckerConfig, WishboneChecker } from './checker';
import { type Sample, sampleBus } from './sampler';
import {
  BURSTS,
  CTI_CONSTANT,
  CTI_INCREMENTING,
  describeBeat,
  laneMask,
  type WishboneBeat,
} from './transactions';

export interface MonitorConfig extends Omit<CheckerConfig, 'wordBytes'> {
  bus: WishboneBus;
  /** Sampled with every beat; `wishboneCovergroup` makes one. */
  covergroup?: Covergroup<WishboneBeat>;
}

const TERMINATION_CODES = { ack: 0, err: 1, rty: 2, none: 3 };

/** Publishes every beat on a bus at the edge that ends it, and has the protocol checked. */
export class WishboneMonitor extends Monitor<WishboneBeat, MonitorConfig> {
  private readonly checker = this.create(WishboneChecker, 'checker', {
    ...this.config,
    wordBytes: bytesPerWord(this.config.bus),
  });
  private readonly coverage = this.config.covergroup && this.cover(this.config.covergroup);
  private waits = 0;
  /** The previous beat of this bus cycle. */
  private previous?: WishboneBeat;

  override connect(): void {
    sampleBus(this.sim, this.config.bus, (sample, time) => this.sample(sample, time));
  }

  override describe(beat: WishboneBeat): string {
    return describeBeat(beat);
  }

  protected override digest(beat: WishboneBeat, digest: DigestWriter): void {
    digest.word(beat.address);
    digest.word(beat.data);
    const tags = (beat.select << 6) | (beat.cti << 3) | (beat.bte << 1) | (beat.write ? 1 : 0);
    digest.word((tags << 2) | (beat.termination === 'ack' ? 0 : TERMINATION_CODES[beat.termination]));
  }

  private sample(bus: Sample, time: number): void {
    this.checker.sample(bus);
    if (bus.reset) {
      this.waits = 0;
    } else if (!bus.cyc || !bus.stb) {
      if (this.waits > 0) this.endBeat(this.checker.request, 'none', time);
    } else if (bus.ack || bus.err || bus.rty) {
      this.endBeat(bus, bus.ack ? 'ack' : bus.err ? 'err' : 'rty', time);
    } else {
      this.waits++;
    }
    if (bus.reset || !bus.cyc) this.previous = undefined;
  }

  private endBeat(bus: Sample, termination: WishboneBeat['termination'], time: number): void {
    const data = bus.we ? bus.datW : termination === 'ack' ? bus.datR : 0;
    const beat: WishboneBeat = {
      time,
      address: bus.address,
      write: bus.we === 1,
      select: bus.sel,
      data: (data & laneMask(bus.sel)) >>> 0,
      termination,
      kind: this.kindOf(bus),
      cti: bus.cti,
      bte: bus.bte,
      first: this.previous === undefined,
      waits: this.waits,
    };
    this.waits = 0;
    this.previous = beat;
    this.coverage?.sample(beat);
    this.publish(beat);
  }

  private kindOf(bus: Sample): WishboneBeat['kind'] {
    if (bus.cti === CTI_CONSTANT) return 'constant';
    if (bus.cti === CTI_INCREMENTING) return BURSTS[bus.bte + 1];
    const { previous } = this;
    if (previous === undefined) return 'single';
    if (previous.cti === CTI_CONSTANT || previous.cti === CTI_INCREMENTING) return previous.kind;
    return bus.we && !previous.write && previous.address === bus.address ? 'rmw' : 'block';
  }
}
