import { SPR } from './architecture';
import type { Or1kConfig } from './config';

const { PMR, PICMR, PICSR, TTMR, TTCR } = SPR;
const [PERIOD, PENDING, ENABLE] = [0x0fffffff, 1 << 28, 1 << 29];
const [STOPPED, RESTART, ONE_SHOT] = [0, 1, 2];
const [DOZE, SLEEP, PMR_BITS] = [0x10, 0x20, 0x3f];
const NONE = -1;

/** The units whose state moves with the clock: tick timer, interrupt controller and power management. */
export class TimedUnits {
  private lines = 0;
  private sampledLines = 0;
  private ttmr = 0;
  private ttcr = 0;
  private picmr: number;
  private picsr = 0;
  private pmr = 0;
  private readonly usedLines: number;
  /** A write waits here for the next clock edge. */
  private written = NONE;
  private value = 0;

  constructor(private readonly config: Or1kConfig) {
    this.usedLines = (-1 >>> (32 - config.picInts)) | 0;
    this.picmr = config.hasPic ? 3 : 0;
  }

  get tickPending(): boolean {
    return (this.ttmr & PENDING) !== 0;
  }

  get interruptPending(): boolean {
    return (this.config.hasPic ? this.picsr & this.picmr : this.sampledLines) !== 0;
  }

  /** Dozing or asleep. */
  get resting(): boolean {
    return (this.pmr & (DOZE | SLEEP)) !== 0;
  }

  /** How many edges from now would do no more than count, with nothing pending. */
  get quietEdges(): number {
    const { ttmr } = this;
    if (this.written !== NONE || ((ttmr & PENDING) | this.lines | this.sampledLines | this.picsr) !== 0)
      return 0;
    const untilMatch = (ttmr - this.ttcr) & PERIOD;
    return this.counts || (untilMatch === 0 && (ttmr & ENABLE) !== 0) ? untilMatch : PERIOD;
  }

  private get counts(): boolean {
    return this.ttmr >>> 30 !== STOPPED && (this.pmr & SLEEP) === 0;
  }

  /** Whether the timer will raise a tick some time, if left alone. */
  get willTick(): boolean {
    return (this.ttmr & ENABLE) !== 0 && this.counts;
  }

  setInterruptLines(lines: number): void {
    this.lines = lines & this.usedLines;
  }

  read(register: number): number {
    switch (register) {
      case PMR:
        return this.pmr;
      case PICMR:
        return this.picmr;
      case PICSR:
        return this.picsr;
      case TTMR:
        return this.ttmr;
      case TTCR:
        return this.ttcr;
      default:
        return 0;
    }
  }

  write(register: number, value: number): void {
    const { hasPm, hasPic, hasTick } = this.config;
    if (register === PMR ? !hasPm : register < TTMR ? !hasPic : !hasTick) return;
    this.written = register;
    this.value = value;
  }

  /** Lets up to `quietEdges` edges pass at once. */
  skip(edges: number): void {
    if (this.counts) this.ttcr = (this.ttcr + edges) | 0;
  }

  /** One rising edge of the clock. Every new value comes from the old ones. */
  edge(): void {
    const { written, value, ttmr, counts } = this;
    const match = ((this.ttcr ^ ttmr) & PERIOD) === 0;
    const mode = ttmr >>> 30;

    if (written === PMR) this.pmr = value & PMR_BITS;
    else if (this.tickPending || this.interruptPending) this.pmr &= ~(DOZE | SLEEP);

    if (written === TTMR) this.ttmr = value & (ttmr | ~PENDING);
    else if (match && (ttmr & ENABLE) !== 0) this.ttmr |= PENDING;

    if (written === TTCR) this.ttcr = value;
    else if (counts && !(match && mode === ONE_SHOT)) {
      this.ttcr = match && mode === RESTART ? 0 : (this.ttcr + 1) | 0;
    }

    this.picsr = (written === PICSR ? this.picsr & value : this.picsr) | (this.lines & this.picmr);
    this.sampledLines = this.lines;
    if (written === PICMR) this.picmr = (value & this.usedLines) | 3;
    this.written = NONE;
  }
}
