/** A device that reads or writes whole buffers at a steady rate. */
export interface PciLoadMaster {
  readonly name: string;
  readonly direction: 'read' | 'write';
  /** Under fixed arbitration the larger wins, and equals take turns. */
  readonly priority: number;
  /** In bytes. */
  readonly buffer: number;
  /** In bytes a second, at load 1. */
  readonly rate: number;
  /** The wait states of each data phase, or the most of them if they are random. */
  readonly waits: number;
  readonly randomWaits: boolean;
  readonly latencyTimer: number;
  /** The clock of its first buffer. Without it, the seed chooses one in the first period. */
  readonly start?: number;
}

export interface PciLoadBus {
  readonly mhz: number;
  readonly bits: number;
  readonly arbitration: 'fixed' | 'rotating';
  /** `clocked` takes the clocks that REQ# and GNT# need. `instant` chooses a master in the idle clock. */
  readonly grant: 'clocked' | 'instant';
}

export interface PciLoadScenario {
  readonly title: string;
  readonly bus: PciLoadBus;
  readonly masters: readonly PciLoadMaster[];
  /** The length of a trial. */
  readonly clocks: number;
  /** Fractions of the masters' rates, in rising order. */
  readonly loads: readonly number[];
  /** Each load has a trial for each of `seeds` seeds, which count up from `seed`. */
  readonly seed: number;
  readonly seeds: number;
  /** The clocks that one sample of utilisation spans. */
  readonly slot: number;
  /** Histogram bins for each unit of normalised transfer time. */
  readonly bins: number;
}

/** The clocks from one of a master's buffers to the next. It need not be whole. */
export function bufferPeriod(
  { buffer, rate }: Pick<PciLoadMaster, 'buffer' | 'rate'>,
  mhz: number,
  load: number,
): number {
  const exact = (buffer * mhz * 1e6) / (rate * load);
  // PCISIM's periods are whole clocks. Rounding a short one would falsify its rate.
  const whole = Math.round(exact);
  return Math.abs(whole - exact) <= exact / 1000 ? whole : exact;
}
