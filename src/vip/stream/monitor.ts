import { asMatch, type Match, matches, type Signals } from '../../cosim/signal';
import type { Value } from '../../cosim/values';
import type { Covergroup } from '../../coverage/covergroup';
import { Monitor } from '../../uvm/monitor';
import { type CheckerConfig, StreamChecker } from './checker';
import type { StreamHandshake } from './coverage';
import type { Payload, StreamPins } from './pins';

export interface StreamMonitorConfig<Beat extends Payload<Beat>> extends StreamPins<Beat>, CheckerConfig {
  /** Sampled with every beat; `streamCovergroup` makes one. */
  covergroup?: Covergroup<StreamHandshake<Beat>> | Covergroup<StreamHandshake>;
}

/** The payload's fields, beside the handshake under names that no field is likely to have. */
type TapRow = Readonly<Record<string, Value>>;

function holds(match: Match, level: Value): boolean {
  return matches(match, Number(level) & (2 ** match.signal.width - 1));
}

/** Publishes every beat at the edge where it is taken, and has the protocol checked. */
export class StreamMonitor<Beat extends Payload<Beat>> extends Monitor<Beat, StreamMonitorConfig<Beat>> {
  /** How many beats have passed. */
  count = 0;
  private readonly checker = this.create(StreamChecker, 'checker', this.config);
  private readonly coverage =
    this.config.covergroup && this.cover(this.config.covergroup as Covergroup<StreamHandshake>);
  private readonly fields = Object.keys(this.config.payload);
  private readonly reset = this.config.reset && asMatch(this.config.reset);
  private offers = 0;
  private lastBeatCycle?: number;
  private lastResetCycle?: number;

  override connect(): void {
    const { clock, valid, ready, payload } = this.config;
    const { reset } = this;
    const signals: Signals = {
      ...payload,
      $valid: valid,
      ...(ready && { $ready: ready }),
      ...(reset && { $reset: reset.signal }),
    };
    const when = reset ? [valid, reset] : valid;
    this.sim.tap({ clock, when, andNext: true, signals }, (row, _, cycle) => this.sample(row, cycle));
  }

  /** Waits until valid has been low for `cycles` cycles on end, as when the design has nothing left to send. */
  async quiet(cycles = 100): Promise<void> {
    let before: number;
    do {
      before = this.offers;
      await this.config.clock.cycles(cycles);
    } while (this.offers !== before);
  }

  override report(): void {
    this.log.info(`${this.count} beats`);
  }

  // A four-state simulator refuses to read an X, so each column is read only when it must be known.
  private sample(row: TapRow, cycle: number): void {
    if (this.reset && holds(this.reset, row.$reset)) {
      this.checker.inReset(this.lastResetCycle === cycle - 1 && row.$valid !== 0);
      this.lastResetCycle = cycle;
      this.lastBeatCycle = undefined;
    } else if (row.$valid === 0) {
      this.checker.idle();
    } else {
      this.sampleOffer(row, cycle);
    }
  }

  private sampleOffer(row: TapRow, cycle: number): void {
    const beat: Record<string, Value> = {};
    for (const field of this.fields) beat[field] = row[field];
    const taken = row.$ready !== 0;
    const waits = this.checker.offered(beat, taken);
    this.offers++;
    if (!taken) return;
    const gap = this.lastBeatCycle === undefined ? undefined : cycle - this.lastBeatCycle - waits - 1;
    this.lastBeatCycle = cycle;
    this.count++;
    this.coverage?.sample({ beat, waits, gap });
    this.publish(beat as Beat);
  }
}
