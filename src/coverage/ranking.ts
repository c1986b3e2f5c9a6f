import type { RunHits } from './slots';

export interface Candidate extends RunHits {
  run: number;
  cost: number;
}

function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The hits that the wanted slots still lack. */
class Shortfall {
  private readonly bits: Uint32Array;
  private readonly counted = new Map<number, number>();

  constructor(wanted: readonly number[], needs: readonly number[]) {
    this.bits = new Uint32Array(Math.ceil(needs.length / 32));
    for (const slot of wanted) {
      if (needs[slot] === 1) this.bits[slot >>> 5] |= 1 << (slot & 31);
      else this.counted.set(slot, needs[slot]);
    }
  }

  gain({ bits, counted }: RunHits): number {
    let gain = 0;
    for (let i = 0; i < bits.length; i++) gain += countBits(bits[i] & this.bits[i]);
    for (const [slot, count] of counted) gain += Math.min(count, this.counted.get(slot) ?? 0);
    return gain;
  }

  /** Returns how many slots the run completes. */
  take({ bits, counted }: RunHits): number {
    let completed = this.gain({ bits, counted: [] });
    for (let i = 0; i < bits.length; i++) this.bits[i] &= ~bits[i];
    for (const [slot, count] of counted) {
      const lacking = this.counted.get(slot) ?? 0;
      if (lacking > count) this.counted.set(slot, lacking - count);
      else if (this.counted.delete(slot)) completed++;
    }
    return completed;
  }
}

/** Greedy set cover. A run's gain only falls, so its last gain spares most runs a recount. */
function chooseGreedily(candidates: readonly Candidate[], shortfall: Shortfall): Candidate[] {
  let open = candidates
    .toSorted((a, b) => a.cost - b.cost || a.run - b.run)
    .map((run) => ({ run, bound: Infinity }));
  const chosen: Candidate[] = [];
  for (;;) {
    let best: { run?: Candidate; bound: number } = { bound: 0 };
    for (const entry of open) {
      if (entry.bound <= best.bound) continue;
      entry.bound = shortfall.gain(entry.run);
      if (entry.bound > best.bound) best = entry;
    }
    if (!best.run) return chosen;
    chosen.push(best.run);
    shortfall.take(best.run);
    open = open.filter((entry) => entry !== best && entry.bound > 0);
  }
}

/** Drops early choices that the later ones have made needless. */
function dropRedundant(
  chosen: Candidate[],
  wanted: readonly number[],
  needs: readonly number[],
): Candidate[] {
  const isWanted = new Set(wanted);
  const everyHit = ({ bits, counted }: RunHits, holds: (slot: number, count: number) => unknown): boolean =>
    wanted.every((slot) => !((bits[slot >>> 5] >>> (slot & 31)) & 1) || holds(slot, 1) !== false) &&
    counted.every(([slot, count]) => !isWanted.has(slot) || holds(slot, count) !== false);
  const totals = new Float64Array(needs.length);
  for (const run of chosen) everyHit(run, (slot, count) => (totals[slot] += count));
  return chosen.filter((run) => {
    const isSpare = everyHit(run, (slot, count) => totals[slot] - count >= needs[slot]);
    if (isSpare) everyHit(run, (slot, count) => (totals[slot] -= count));
    return !isSpare;
  });
}

/** Few runs that between them give each wanted slot the hits it needs. None of them can be left out. */
export function rankRuns(
  candidates: readonly Candidate[],
  wanted: readonly number[],
  needs: readonly number[],
): { run: number; gain: number }[] {
  const kept = dropRedundant(chooseGreedily(candidates, new Shortfall(wanted, needs)), wanted, needs);
  const shortfall = new Shortfall(wanted, needs);
  return chooseGreedily(kept, new Shortfall(wanted, needs)).map((run) => ({
    run: run.run,
    gain: shortfall.take(run),
  }));
}
