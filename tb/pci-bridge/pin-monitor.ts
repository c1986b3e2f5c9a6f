import { Monitor, type Signal } from 'tsuvm';
import type { BridgePins } from './model/register-predictor';

/** A pin, and the level at which it is asserted. */
export type Pin = readonly [signal: Signal, assertedAt: 0 | 1];
export type Pins = Readonly<Record<keyof BridgePins, Pin>>;

export interface PinMonitorConfig {
  readonly pciClock: Signal;
  readonly wishboneClock: Signal;
  readonly pins: Pins;
}

const NONE_ASSERTED: BridgePins = {
  reset: false,
  oppositeReset: false,
  interruptInput: false,
  interrupt: false,
  handleLocked: false,
  enumerate: false,
  led: false,
};

/** Publishes the bridge's reset, interrupt and hot swap pins whenever an edge of either clock finds them changed. */
export class PinMonitor extends Monitor<BridgePins, PinMonitorConfig> {
  private last?: BridgePins;

  /** The taps are made at once, so that a reset is known before what the buses show at the same edge. */
  constructor(
    ...[parent, name, config]: ConstructorParameters<typeof Monitor<BridgePins, PinMonitorConfig>>
  ) {
    super(parent, name, config);
    this.watch(config.pciClock, config.pins);
    // The debounce period is counted in PCI clocks, so only their view of the handle matters.
    const { handleLocked, ...others } = config.pins;
    this.watch(config.wishboneClock, others);
  }

  override describe(pins: BridgePins): string {
    const asserted = Object.entries(pins).flatMap(([pin, level]) => (level ? [pin] : []));
    return `asserted: ${asserted.join(', ') || 'none'}`;
  }

  private watch(clock: Signal, watched: Partial<Pins>): void {
    const pins = Object.entries(watched) as [keyof BridgePins, Pin][];
    const signals = Object.fromEntries(pins.map(([pin, [signal]]) => [pin, signal]));
    this.sim.tap({ clock, signals, changesOnly: true }, (row) => {
      const asserted = pins.map(([pin, [, assertedAt]]) => [pin, row[pin] === assertedAt] as const);
      if (asserted.every(([pin, level]) => level === this.last?.[pin])) return;
      this.last = { ...(this.last ?? NONE_ASSERTED), ...Object.fromEntries(asserted) };
      this.publish(this.last);
    });
  }
}
