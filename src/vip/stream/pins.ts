import type { Match, Signal } from '../../cosim/signal';
import type { Value } from '../../cosim/values';

/** What one handshake carries: a value for each payload signal. */
export type Payload<Beat> = Record<keyof Beat, Value>;

/** The pins of one valid/ready connection. A beat passes at each rising edge where both are high. */
export interface StreamPins<Beat extends Payload<Beat>> {
  clock: Signal;
  /** High in reset; for an active-low one, `dut.rst_ni.is(0)`. */
  reset?: Signal | Match;
  valid: Signal;
  /** Left out if the receiver takes every beat at once. */
  ready?: Signal;
  /** The signal of each field of a beat. */
  payload: { readonly [Field in keyof Beat]: Signal<Beat[Field]> };
}
