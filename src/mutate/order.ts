import type { Entry } from './journal';

/** What starting a run costs, in cycles. */
const START_CYCLES = 20_000;
const SAME_TEST_AGAIN = 8;
const SAME_VARIANT_AGAIN = 1.3;

export interface BaselineRun extends Entry {
  variant: string;
  differences: number[];
}

/**
 * Orders the runs that reach a mutant, the likeliest kill for its cost first, and gives the first `most`. By turns it
 * takes a short run in which the mutant often differs, and a longer one that stirs much of the design. It counts cycles
 * and not seconds, so that the order is the same on any machine.
 */
export function runOrder(baseline: readonly BaselineRun[], mutant: number, most: number): BaselineRun[] {
  const left = baseline
    .filter(({ differences }) => differences[mutant] > 0)
    .map((run) => ({ run, breadth: run.differences.filter((count) => count > 1).length + 1, wear: 1 }));
  const order: BaselineRun[] = [];
  while (left.length > 0 && order.length < most) {
    const promises = left.map(({ run, breadth, wear }) => {
      const cost = run.cycles + START_CYCLES;
      return (
        (run.differences[mutant] / wear) * (order.length % 2 === 0 ? cost ** -2 : cost ** -1.5 * breadth ** 8)
      );
    });
    const best = promises.reduce((found, promise, index) => (promise > promises[found] ? index : found), 0);
    const [{ run: chosen }] = left.splice(best, 1);
    order.push(chosen);
    for (const other of left) {
      if (other.run.test === chosen.test) other.wear *= SAME_TEST_AGAIN;
      if (other.run.variant === chosen.variant) other.wear *= SAME_VARIANT_AGAIN;
    }
  }
  return order;
}
