import { formatTime } from '../cosim/time';
import { Digest } from './digest';

const RECENT = 32;

export interface Describer<T> {
  readonly path: string;
  describe(transaction: T): string;
}

/** Everything that the monitors saw: all of it as a digest, the last few in full, and on request a line each. */
export class TransactionLog {
  readonly digest = new Digest();
  count = 0;
  private readonly times = new Float64Array(RECENT);
  private readonly sources = new Array<Describer<unknown>>(RECENT);
  private readonly transactions = new Array<unknown>(RECENT);

  constructor(private readonly write?: (line: string) => void) {}

  record<T>(source: Describer<T>, transaction: T, time: number): void {
    const slot = this.count++ % RECENT;
    this.times[slot] = time;
    this.sources[slot] = source;
    this.transactions[slot] = transaction;
    this.digest.number(time);
    this.write?.(this.line(slot));
  }

  recent(): string[] {
    const kept = Math.min(this.count, RECENT);
    return Array.from({ length: kept }, (_, index) => this.line((this.count - kept + index) % RECENT));
  }

  private line(slot: number): string {
    const source = this.sources[slot];
    return `${formatTime(this.times[slot]).padStart(13)} ${source.path}: ${source.describe(this.transactions[slot])}`;
  }
}
