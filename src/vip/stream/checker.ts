import type { Value } from '../../cosim/values';
import { Component } from '../../uvm/component';
import { formatValue } from '../../uvm/format';

export type StreamRule = 'quiet-in-reset' | 'valid-held' | 'payload-stable' | 'ready-in-time';

export interface CheckerConfig {
  /** Rules that this design is known to break by its own specification. */
  waive?: readonly StreamRule[];
  /** The most cycles for which a beat may wait. 1,000 by default. */
  maxWait?: number;
}

type Fields = Readonly<Record<string, Value>>;

/** Checks the handshake's rules. Its monitor tells it of each edge with valid high, and of the one after. */
export class StreamChecker extends Component<CheckerConfig> {
  private readonly maxWait = this.config.maxWait ?? 1000;
  /** The beat that is on offer and has not been taken. */
  private waiting?: Fields;
  private waited = 0;

  /** `validAgain`: valid is high although the edge before was in reset too, which the sender has seen. */
  inReset(validAgain: boolean): void {
    this.waiting = undefined;
    if (validAgain) this.broken('quiet-in-reset', 'valid is high after an edge in reset');
  }

  idle(): void {
    const { waiting } = this;
    this.waiting = undefined;
    if (waiting) this.broken('valid-held', `valid fell before ${formatValue(waiting)} was taken`);
  }

  /** Returns the number of edges at which this beat has been refused. */
  offered(beat: Fields, taken: boolean): number {
    if (this.waiting) this.checkStable(this.waiting, beat);
    else this.waited = 0;
    this.waiting = taken ? undefined : beat;
    if (!taken && ++this.waited === this.maxWait + 1)
      this.broken('ready-in-time', `${formatValue(beat)} was not taken in ${this.maxWait} cycles`);
    return this.waited;
  }

  private checkStable(before: Fields, now: Fields): void {
    for (const field in now) {
      if (now[field] === before[field]) continue;
      const change = `${formatValue(before[field])} to ${formatValue(now[field])}`;
      this.broken('payload-stable', `${field} went from ${change} before the beat was taken`);
    }
  }

  private broken(rule: StreamRule, detail: string): void {
    if (!this.config.waive?.includes(rule)) this.fail(`stream rule ${rule}: ${detail}`, rule);
  }
}
