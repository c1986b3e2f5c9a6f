import type { Scheduler } from '../cosim/scheduler';
import { NOT_YET, type Wait, WaitList } from '../cosim/task';
import type { Random } from '../random/random';

/** `fifo` ignores priorities; `priority` serves the highest, oldest first; `weighted` draws in proportion to them. */
export type Arbitration = 'fifo' | 'priority' | 'weighted' | 'random';

export interface Contender {
  readonly priority: number;
}

interface Bid {
  contender: Contender;
  /** Goes before all others. */
  urgent: boolean;
  wait: Wait<void>;
}

/** Decides which sequence may use the driver next. */
export class Arbiter {
  /** The holder of the lock, the only one served while it lasts. */
  owner?: Contender;
  private bids: Bid[] = [];
  private readonly changes: WaitList;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly path: string,
    private readonly random: Random,
  ) {
    this.changes = new WaitList(scheduler);
  }

  /** Waits until `grantNext` picks this bid. */
  bid(contender: Contender, urgent = false): Promise<void> {
    const bid = { contender, urgent, wait: this.scheduler.suspend<void>(this.path) };
    this.bids.push(bid);
    bid.wait.onWithdraw = () => this.remove(bid);
    this.changes.notify();
    return bid.wait.promise;
  }

  unlock(): void {
    this.owner = undefined;
    this.changes.notify();
  }

  whenWanted(): Promise<void> {
    return this.changes.until('a sequence', () => (this.eligible().length > 0 ? undefined : NOT_YET));
  }

  grantNext(arbitration: Arbitration): void {
    const bids = this.eligible();
    if (bids.length === 0) return;
    const winner = bids.find(({ urgent }) => urgent) ?? this.choose(bids, arbitration);
    this.remove(winner);
    winner.wait.wake();
  }

  private eligible(): Bid[] {
    return this.owner ? this.bids.filter(({ contender }) => contender === this.owner) : this.bids;
  }

  private choose(bids: Bid[], arbitration: Arbitration): Bid {
    switch (arbitration) {
      case 'fifo':
        return bids[0];
      case 'priority':
        return bids.reduce((best, bid) => (bid.contender.priority > best.contender.priority ? bid : best));
      case 'weighted':
        return this.random.weighted(bids.map((bid) => [bid.contender.priority, bid] as const));
      case 'random':
        return this.random.pick(bids);
    }
  }

  private remove(bid: Bid): void {
    this.bids = this.bids.filter((other) => other !== bid);
  }
}
