import type { Property } from './property';

/** Each open attempt costs time on every cycle. */
const MAX_OPEN_ATTEMPTS = 10_000;

export interface Attempt<Row> {
  step: number;
  /** Cycles since the step began. */
  age: number;
  /** The values and the time of its trigger. */
  row: Row;
  time: number;
}

export interface Verdicts<Row> {
  pass(): void;
  fail(attempt: Attempt<Row>, reason: string): void;
}

/** Follows the attempts of one property, which may overlap, a cycle at a time. */
export class Evaluator<Row> {
  /** Bit n: the first n predicates of the trigger held on the last n cycles. */
  private progress = 0;
  private readonly open: Attempt<Row>[] = [];

  constructor(
    readonly property: Property<Row>,
    private readonly verdicts: Verdicts<Row>,
    /** Gives a row that lasts, as a tap may fill the same object again. */
    private readonly keep = (row: Row): Row => ({ ...row }),
  ) {}

  advance(now: Row, past: Row, time: number): void {
    const { open } = this;
    let kept = 0;
    for (let i = 0; i < open.length; i++) {
      open[i].age++;
      if (this.stillOpen(open[i], now, past)) open[kept++] = open[i];
    }
    if (kept < open.length) open.length = kept;
    if (!this.triggered(now, past)) return;
    const attempt = { step: 0, age: 0, row: now, time };
    if (!this.stillOpen(attempt, now, past)) return;
    attempt.row = this.keep(now);
    if (open.push(attempt) > MAX_OPEN_ATTEMPTS) {
      throw new RangeError(
        `property ${this.property.name} has over ${MAX_OPEN_ATTEMPTS} attempts open; trigger it on an edge`,
      );
    }
  }

  /** Drops every attempt without a verdict, as `disable iff` does. */
  abort(): void {
    this.progress = 0;
    this.open.length = 0;
  }

  /** At the end of the test only a step that promised "eventually" fails. */
  finish(): void {
    for (const attempt of this.open) {
      const { strong, failure } = this.property.steps[attempt.step];
      if (strong) this.verdicts.fail(attempt, failure);
    }
  }

  private triggered(now: Row, past: Row): boolean {
    const { trigger } = this.property;
    const reached = this.progress | 1;
    let progress = 0;
    for (let i = 0; i < trigger.length; i++) {
      if ((reached >> i) & 1 && trigger[i](now, past, now)) progress |= 2 << i;
    }
    this.progress = progress;
    return trigger.length === 0 || progress >> trigger.length === 1;
  }

  private stillOpen(attempt: Attempt<Row>, now: Row, past: Row): boolean {
    for (const { steps } = this.property; attempt.step < steps.length; attempt.step++, attempt.age = 0) {
      const { min, max, goal, hold, failure } = steps[attempt.step];
      if (attempt.age >= min && goal(now, past, attempt.row)) continue;
      if (attempt.age < max && (hold === undefined || hold(now, past, attempt.row))) return true;
      this.verdicts.fail(attempt, failure);
      return false;
    }
    this.verdicts.pass();
    return false;
  }
}
