import type { Input, Inputs, Signals } from '../../cosim/signal';
import { FeedDriver } from '../../uvm/driver';
import { type Cycles, drawCycles } from './cycles';
import type { Payload, StreamPins } from './pins';

export interface StreamDriverConfig<Beat extends Payload<Beat>> extends StreamPins<Beat> {
  /** The cycles with valid low before each beat. None by default. */
  gaps?: Cycles;
  /** How many beats sequences may run ahead of the pins. */
  window?: number;
}

/** A beat that is on offer when a reset comes is lost. */
export type StreamResponse = 'taken' | 'reset';

/** Drives valid and the payload through a feed, a row for each beat. */
export class StreamDriver<Beat extends Payload<Beat>> extends FeedDriver<
  Beat,
  StreamResponse,
  StreamDriverConfig<Beat>
> {
  /** Applies to the beats that are sent from now on. */
  gaps = this.config.gaps ?? 0;

  protected readonly feed = this.sim.feed({
    clock: this.config.clock,
    reset: this.config.reset,
    valid: this.config.valid as Input,
    ready: this.config.ready,
    drive: this.config.payload as Signals as Inputs,
    window: this.config.window,
  });

  accept(beat: Beat, respond?: (response: StreamResponse) => void): void {
    this.feed.push(beat, {
      idle: drawCycles(this.gaps, this.random, 'a gap'),
      onResponse: respond && (({ outcome }) => respond(outcome === 'done' ? 'taken' : 'reset')),
    });
  }
}
