import type { Scheduler } from '../cosim/scheduler';
import type { Simulation } from '../cosim/simulation';
import { NOT_YET, WaitList } from '../cosim/task';

/** The reasons why the run must go on. */
export class Objections {
  private readonly raised = new Set<{ reason: string }>();
  private readonly changes: WaitList;
  private everRaised = 0;
  private drainTime = 0;

  constructor(private readonly scheduler: Scheduler) {
    this.changes = new WaitList(scheduler);
  }

  get reasons(): string[] {
    return [...this.raised].map(({ reason }) => reason);
  }

  raise(reason: string): () => void {
    const objection = { reason };
    this.raised.add(objection);
    this.everRaised++;
    return () => {
      if (!this.raised.delete(objection)) throw new Error(`the objection "${reason}" was dropped twice`);
      this.changes.notify();
    };
  }

  extendDrain(picoseconds: number): void {
    this.drainTime = Math.max(this.drainTime, picoseconds);
  }

  /** Waits until no objection has been raised for a whole drain time. */
  async quiet(sim: Simulation): Promise<void> {
    let raisedBefore: number;
    do {
      await this.changes.until('objections to drop', () => (this.raised.size === 0 ? undefined : NOT_YET));
      raisedBefore = this.everRaised;
      await sim.timer(`${this.drainTime}ps`);
      await this.scheduler.othersWaiting(); // The drain's last rows may have woken a task that objects.
    } while (this.everRaised !== raisedBefore);
  }
}
