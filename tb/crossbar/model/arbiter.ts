import { type ArbiterLayout, levelOf, priorityOf } from '../../../sequences/crossbar/parameters';

export const NOBODY = -1;

/** One arbiter of docs/crossbar.md. The model fills in `requests` and `kept` before each edge. */
export class Arbiter {
  owner = NOBODY;
  lastOwner = 0;
  /** A bit for each master that requests at this edge. */
  requests = 0;
  /** The owner stays at this edge. */
  kept = false;

  constructor(
    readonly layout: ArbiterLayout,
    private readonly masters: number,
    private readonly registers: ArrayLike<number>,
  ) {}

  priority(master: number): number {
    return priorityOf(this.registers[this.layout.register], master);
  }

  level(master: number): number {
    return levelOf(this.priority(master), this.layout.select);
  }

  /** The owner after this edge. */
  get next(): number {
    if (this.kept) return this.owner;
    let winner = NOBODY;
    for (let step = 0; this.requests !== 0 && step < this.masters; step++) {
      const master = (this.lastOwner + step) % this.masters;
      if (!((this.requests >> master) & 1)) continue;
      if (winner === NOBODY || this.level(master) > this.level(winner)) winner = master;
    }
    return winner;
  }

  clock(reset: boolean): void {
    this.owner = reset ? NOBODY : this.next;
    if (reset) this.lastOwner = 0;
    else if (this.owner !== NOBODY) this.lastOwner = this.owner;
  }
}
