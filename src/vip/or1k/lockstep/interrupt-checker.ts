import { Fifo } from '../../../cosim/fifo';
import { EXCEPTION, SR } from '../model/architecture';
import type { TimedUnits } from '../model/timed-units';

const { tick: TICK, interrupt: INTERRUPT } = EXCEPTION;
const { TEE, IEE } = SR;

export type Complaint = (rule: string, detail: string) => never;

/**
 * Clocks the model's timer and interrupt controller in step with the core. The core chooses the instruction
 * at which it takes a tick or an interrupt, and this holds that choice to the rules.
 */
export class InterruptChecker {
  private readonly changes = new Fifo<{ cycle: number; lines: number }>();
  private nextChange = Infinity;
  /** The number of the next edge for the model. */
  private cycle = 0;
  /** Rows that went by while each was pending and enabled. */
  private tickWaited = 0;
  private interruptWaited = 0;
  /** Without a controller nothing latches a line, so it may have fallen again by the time of its row. */
  private interruptSeen = false;

  /** With no `latency`, the timed units are not predicted and only the enables in SR are checked. */
  constructor(
    private readonly units: TimedUnits,
    private readonly latency: number | undefined,
    private readonly complain: Complaint,
  ) {}

  /** The interrupt lines as sampled at this edge and after. */
  setLines(lines: number, cycle: number): void {
    this.changes.push({ cycle, lines });
    this.nextChange = Math.min(this.nextChange, cycle);
  }

  /** Brings the model to just before an edge. */
  advanceTo(cycle: number): void {
    const { units } = this;
    while (this.cycle < cycle) {
      while (this.nextChange <= this.cycle) {
        units.setInterruptLines(this.changes.shift()?.lines ?? 0);
        this.nextChange = this.changes.peek()?.cycle ?? Infinity;
      }
      const quiet = Math.min(units.quietEdges, cycle - this.cycle, this.nextChange - this.cycle) | 0;
      if (quiet > 0) {
        units.skip(quiet);
        this.cycle += quiet;
        continue;
      }
      units.edge();
      this.cycle++;
      if (units.interruptPending) this.interruptSeen = true;
      else this.interruptWaited = 0;
    }
  }

  /** Checks a row's exception against what is pending, and returns it if the model must be told of it. */
  admit(exception: number, sr: number): number {
    const { units, latency } = this;
    const asynchronous = exception === TICK || exception === INTERRUPT ? exception : 0;
    if (asynchronous !== 0) {
      const name = exception === TICK ? 'a tick' : 'an interrupt';
      if ((sr & (exception === TICK ? TEE : IEE)) === 0)
        this.complain('masked-interrupt', `the core took ${name} that SR masks`);
      if (latency !== undefined && !(exception === TICK ? units.tickPending : this.interruptSeen)) {
        this.complain('spurious-interrupt', `the core took ${name}, but none is pending`);
      }
    }
    if (latency === undefined) return asynchronous;
    if (units.resting)
      this.complain('running-asleep', 'the core went on although PMR tells it to doze or sleep');
    this.interruptSeen = units.interruptPending;
    this.tickWaited = exception !== TICK && (sr & TEE) !== 0 && units.tickPending ? this.tickWaited + 1 : 0;
    this.interruptWaited =
      asynchronous === 0 && (sr & IEE) !== 0 && this.interruptSeen ? this.interruptWaited + 1 : 0;
    if (this.tickWaited > latency || this.interruptWaited > latency) {
      const name = this.tickWaited > latency ? 'tick' : 'interrupt';
      this.complain(
        'late-interrupt',
        `an enabled ${name} is pending, and the core has let more than ${latency} instructions go first`,
      );
    }
    return asynchronous;
  }
}
