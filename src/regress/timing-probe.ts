import { shownRow } from '../cosim/four-state';
import { createDut } from '../cosim/dut';
import type { Session } from '../cosim/session';
import type { PortInfo, Signal, Signals } from '../cosim/signal';
import { addTap } from '../cosim/tap';
import type { Value } from '../cosim/values';
import type { Timing } from '../report/timing';

/** Of the fastest clock. */
const CYCLES = 40;

interface ClockRecord {
  /** A value with X or Z in it stands as its bits. */
  rising: { time: number; values: (Value | string)[] }[];
  falling: number[];
}

function hexOf(value: Value | string, width: number): string {
  if (typeof value !== 'string') return BigInt.asUintN(width, BigInt(value)).toString(16);
  const digit = (bits: string): string =>
    /x/.exec(bits)?.[0] ?? /z/.exec(bits)?.[0] ?? parseInt(bits, 2).toString(16);
  return value.padStart(Math.ceil(width / 4) * 4, '0').replace(/.{4}/g, digit);
}

/** Records every port over the last cycles before a known time. It only watches, so the run stays the same. */
export class TimingProbe {
  private readonly clocks = new Map<string, ClockRecord>();

  constructor(
    private readonly ports: readonly PortInfo[],
    private readonly until: number,
  ) {}

  readonly attach = (session: Session): void => {
    // Flat, whatever arrays and interfaces the test sees.
    const dut = createDut(session, 'the design', this.ports);
    session.onClock = (clock) => {
      if (!this.clocks.has(clock.name)) this.watch(session, clock, { ...dut });
    };
  };

  timing(): Timing | undefined {
    const records = [...this.clocks.values()];
    const full = records.filter(({ rising }) => rising.length > CYCLES);
    const start = Math.max(0, ...full.map(({ rising }) => rising[0].time));
    const inWindow = (time: number): boolean => time >= start;
    const rows = new Map(records.flatMap(({ rising }) => rising.map(({ time, values }) => [time, values])));
    const times = [...rows.keys()].filter(inWindow).sort((a, b) => a - b);
    if (times.length === 0) return undefined;
    const clocks = Array.from(this.clocks, ([name, { rising, falling }]) => ({
      name,
      rising: rising.map(({ time }) => time).filter(inWindow),
      falling: falling.filter(inWindow),
    })).filter(({ rising, falling }) => rising.length + falling.length > 0);
    const signals = this.ports.map(({ name, width }, port) => ({
      name,
      width,
      values: times.map((time) => hexOf(rows.get(time)![port], width)),
    }));
    return {
      times,
      clocks,
      signals: signals.filter(({ name }) => !clocks.some((clock) => clock.name === name)),
    };
  }

  private watch(session: Session, clock: Signal, signals: Signals): void {
    const record: ClockRecord = { rising: [], falling: [] };
    this.clocks.set(clock.name, record);
    let previous = -Infinity;
    addTap(session, { clock, signals }, (row, time) => {
      if (time > this.until) return;
      // Rows that are too early at the clock's present period are not worth copying.
      if (this.until - time > 2 * CYCLES * (time - previous)) record.rising.length = 0;
      else if (record.rising.push({ time, values: Object.values(shownRow(row)) }) > CYCLES + 1)
        record.rising.shift();
      previous = time;
    });
    addTap(session, { clock, edge: 'falling', signals: {} }, (_, time) => {
      if (time <= this.until && record.falling.push(time) > CYCLES + 1) record.falling.shift();
    });
    session.passiveTaps += 2;
  }
}
