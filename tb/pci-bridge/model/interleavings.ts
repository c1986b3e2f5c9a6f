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
  readonly done: readonly Step[];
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
    this.histories = [{ values, done: [] }];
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
    const survivors = reachable.filter(
      ({ done }) => done.includes(step) || ('lane' in step && step.optional),
    );
    if ('fits' in step)
      step.judge(
        reachable.map(({ values }) => values),
        survivors.length > 0,
      );
    this.open = this.open.filter((other) => other !== step);
    this.histories = [];
    for (const { values, done } of survivors)
      addNew(this.histories, { values, done: done.filter((other) => other !== step) });
  }

  /** Every history that the steps which can come before `last` lead to. */
  private explore(last: Step): History[] {
    const started = this.open.filter(({ from }) => from <= last.to);
    const changes = started.filter((step) => 'lane' in step);
    const observations = started.filter((step) => 'fits' in step);
    const found: History[] = [];
    const waiting = [...this.histories];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { values, done: before } = next;
      // An observation changes nothing, so nothing is lost by making it as soon as it fits.
      const done = [...before, ...observations.filter((step) => !before.includes(step) && step.fits(values))];
      if (!addNew(found, { values, done }) || done.includes(last)) continue;
      const undone = changes.filter((change) => !done.includes(change));
      for (const change of undone) {
        if (undone.find(({ lane }) => lane === change.lane) !== change) continue;
        waiting.push({ values: change.apply(values), done: [...done, change] });
      }
    }
    return found;
  }
}

/** Adds a history unless an equal one is there. */
function addNew(histories: History[], added: History): boolean {
  const known = histories.some(
    ({ values, done }) =>
      done.length === added.done.length &&
      done.every((step) => added.done.includes(step)) &&
      (values === added.values || values.every((value, index) => value === added.values[index])),
  );
  if (!known) histories.push(added);
  return !known;
}
