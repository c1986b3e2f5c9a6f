import type { RegisterValues } from './register-file';

/** Something that takes effect at one instant between `from` and `to`; the buses do not show which. */
interface Window {
  readonly from: number;
  to: number;
}

export interface Change extends Window {
  /** Changes in one lane take effect in the order in which they were added. */
  readonly lane: string;
  /** It may also be lost, as to a reset. */
  optional?: boolean;
  apply(values: RegisterValues): RegisterValues;
}

export interface Observation extends Window {
  fits(values: RegisterValues): boolean;
  /** Gets the states that were possible, and whether any fitted. */
  judge(possible: RegisterValues[], fitted: boolean): void;
}

type Step = Change | Observation;

/** One way in which things may have gone. */
interface History {
  readonly values: RegisterValues;
  /** The open steps that have already taken effect in it. */
  readonly done: ReadonlySet<Step>;
}

/**
 * Checks that some order of overlapping writes, events and reads explains what was read. An error, the write that
 * clears its log and a read of that log may race across two clock domains; any outcome of the race is right, but
 * it has to be one outcome, and later reads are held to it.
 */
export class Interleavings {
  private open: Step[] = [];
  private histories: History[];

  constructor(values: RegisterValues) {
    this.histories = [{ values, done: new Set() }];
  }

  add(step: Step): void {
    this.open.push(step);
  }

  /** Makes the changes that may come after `time` optional, but for those of one lane. */
  mayLoseChanges(time: number, keptLane: string): void {
    for (const step of this.open)
      if ('lane' in step && step.lane !== keptLane && step.to >= time) step.optional = true;
  }

  /** Judges the steps that end before `horizon`. No step that begins before it may be added afterwards. */
  closeUntil(horizon: number): void {
    while (this.open.length > 0) {
      const next = this.open.reduce((first, step) => (step.to < first.to ? step : first));
      if (next.to >= horizon) return;
      this.close(next);
    }
  }

  private close(step: Step): void {
    const reachable = this.explore(step);
    const survivors = reachable.filter(({ done }) => done.has(step) || ('lane' in step && step.optional));
    if ('fits' in step) {
      step.judge(
        reachable.map(({ values }) => values),
        survivors.length > 0,
      );
    }
    this.open = this.open.filter((other) => other !== step);
    this.histories = survivors.map(({ values, done }) => ({
      values,
      done: new Set([...done].filter((other) => other !== step)),
    }));
  }

  /** Every history that the steps which can come before `last` lead to. */
  private explore(last: Step): History[] {
    const started = this.open.filter(({ from }) => from <= last.to);
    const found = new Map<string, History>();
    const visit = (values: RegisterValues, before: ReadonlySet<Step>): void => {
      // An observation changes nothing, so nothing is lost by making it as soon as it fits.
      const done = new Set([...before, ...started.filter((step) => 'fits' in step && step.fits(values))]);
      const key = `${this.open.map((step) => +done.has(step)).join('')} ${values.join()}`;
      if (found.has(key)) return;
      found.set(key, { values, done });
      if (done.has(last)) return;
      const blocked = new Set<string>();
      for (const step of started) {
        if (!('lane' in step) || done.has(step) || blocked.has(step.lane)) continue;
        blocked.add(step.lane);
        visit(step.apply(values), new Set([...done, step]));
      }
    };
    for (const { values, done } of this.histories) visit(values, done);
    return [...found.values()];
  }
}
