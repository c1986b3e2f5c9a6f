import type { Random } from '../random/random';
import { bufferPeriod, type PciLoadMaster, type PciLoadScenario } from './scenario';

/** What one master did in a trial. */
export interface PciLoadTally {
  /** In bytes. A buffer that overruns is generated and never transmitted. */
  generated: number;
  transmitted: number;
  overruns: number;
  bursts: number;
  dataPhases: number;
  /** The most clocks that a finished buffer took from its arrival to its last data phase. */
  longestLatency: number;
  /** Finished buffers by their normalised transfer time, in units of one bin. */
  readonly transferTimes: Map<number, number>;
}

/** One 32-bit word has room for this many draws of 0 to 8, each uniform to within 2^-12. */
const DRAWS_PER_WORD = 6;

/** A master during a trial: when its buffers come, how much of one is left, and how long its phases take. */
export class Master {
  readonly tally: PciLoadTally = {
    generated: 0,
    transmitted: 0,
    overruns: 0,
    bursts: 0,
    dataPhases: 0,
    longestLatency: 0,
    transferTimes: new Map(),
  };
  /** Under rotating arbitration all are equal. */
  readonly priority: number;
  /** The clock before a read's first data phase, in which AD changes hands. */
  readonly turnaround: number;
  nextArrival: number;
  /** The data phases that the buffer in hand still needs, and the clock in which that buffer came. */
  phasesLeft = 0;
  arrivedAt = 0;

  private readonly period: number;
  private readonly firstArrival: number;
  private readonly width: number;
  private readonly phasesPerBuffer: number;
  private arrivals = 0;
  private begunAt = 0;
  private finishedAt = -1;

  constructor(
    readonly settings: PciLoadMaster,
    readonly index: number,
    private readonly scenario: PciLoadScenario,
    load: number,
    private readonly random: Random,
  ) {
    const { mhz, bits, arbitration } = scenario.bus;
    this.period = bufferPeriod(settings, mhz, load);
    if (!(this.period >= 1 && this.period < Infinity))
      throw new RangeError(`at load ${load}, ${settings.name} has a buffer every ${this.period} clocks`);
    this.priority = arbitration === 'fixed' ? settings.priority : 0;
    this.turnaround = settings.direction === 'read' ? 1 : 0;
    this.width = bits / 8;
    this.phasesPerBuffer = Math.ceil(settings.buffer / this.width);
    this.firstArrival = settings.start ?? Math.floor((random.word() / 2 ** 32) * this.period);
    this.nextArrival = this.firstArrival;
  }

  /** Takes the next buffer, unless the one before is unfinished: then the new one is lost. */
  arrive(): boolean {
    const clock = this.nextArrival;
    this.nextArrival = this.firstArrival + Math.floor(++this.arrivals * this.period);
    this.tally.generated += this.settings.buffer;
    if (this.phasesLeft > 0 || clock <= this.finishedAt) {
      this.tally.overruns++;
      return false;
    }
    this.phasesLeft = this.phasesPerBuffer;
    this.arrivedAt = clock;
    return true;
  }

  /** The clocks that its next `phases` data phases take. */
  clocksFor(phases: number): number {
    const { waits, randomWaits } = this.settings;
    if (!randomWaits) return phases * (1 + waits);
    let clocks = phases;
    for (let left = phases; left > 0; left -= DRAWS_PER_WORD) {
      // The digits of a random fraction in base `waits + 1`.
      let fraction = this.random.word() / 2 ** 32;
      for (let draws = Math.min(left, DRAWS_PER_WORD); draws > 0; draws--) {
        fraction *= waits + 1;
        const digit = fraction | 0;
        fraction -= digit;
        clocks += digit;
      }
    }
    return clocks;
  }

  /** Accounts for a burst, given the clocks of its address phase and of its last data phase. */
  moved(phases: number, address: number, end: number): void {
    const { tally, phasesPerBuffer, width } = this;
    if (this.phasesLeft === phasesPerBuffer) this.begunAt = address;
    this.phasesLeft -= phases;
    tally.bursts++;
    tally.dataPhases += phases;
    tally.transmitted += phases * width;
    if (this.phasesLeft > 0) return;

    // The last data phase may be partly empty.
    tally.transmitted -= phasesPerBuffer * width - this.settings.buffer;
    this.finishedAt = end;
    tally.longestLatency = Math.max(tally.longestLatency, end + 1 - this.arrivedAt);
    const undisturbed = 1 + this.turnaround + phasesPerBuffer;
    const bin = Math.round(((end + 1 - this.begunAt) * this.scenario.bins) / undisturbed);
    tally.transferTimes.set(bin, (tally.transferTimes.get(bin) ?? 0) + 1);
  }
}
