import type { Entry } from './journal';

/** What starting a run costs, in cycles. */
const START_CYCLES = 10_000;
/** The mutants on either side, in the order of the source, that stand for the logic around one. */
const NEIGHBOURS = 6;
const SAME_TEST_AGAIN = 8;
const SAME_VARIANT_AGAIN = 1.3;
const MOST_SHORT_RUNS = 64;

export interface BaselineRun extends Entry {
  variant: string;
  differences: number[];
}

interface Prospect {
  run: BaselineRun;
  cost: number;
  /** How often the mutant differs in it. */
  count: number;
  /** How many mutants it reaches. */
  breadth: number;
  /** High if it stirs the logic around the mutant as few other runs do. */
  speciality: number;
  wear: number;
}

/** Taken by turns, as no one of them suits every mutant. The exponents are rules of thumb. */
const PROMISES: readonly ((prospect: Prospect) => number)[] = [
  ({ count, breadth, cost }) => (count * breadth ** 8) / cost ** 2,
  ({ speciality, cost }) => speciality / Math.sqrt(cost),
  ({ count, cost }) => count / cost ** 1.5,
  // A short run is most often a directed test, which has checks of its own.
  ({ cost }) => cost ** -2,
];

function specialities(baseline: readonly BaselineRun[], mutant: number): number[] {
  const around = baseline.map(({ differences }) =>
    differences.slice(Math.max(0, mutant - NEIGHBOURS), mutant + NEIGHBOURS + 1),
  );
  const totals = around[0].map((_, at) => around.reduce((sum, counts) => sum + counts[at], 1));
  return around.map((counts) => counts.reduce((sum, count, at) => sum + (count / totals[at]) ** 2, 0));
}

/**
 * Orders the runs that reach a mutant, the likeliest kill for its cost first, and gives the first `most`. It counts
 * cycles and not seconds, so that the order is the same on any machine.
 */
function runOrder(baseline: readonly BaselineRun[], mutant: number, most: number): BaselineRun[] {
  const special = specialities(baseline, mutant);
  const left = baseline
    .map((run, index): Prospect => ({
      run,
      cost: run.cycles + START_CYCLES,
      count: run.differences[mutant],
      breadth: run.differences.filter((count) => count > 1).length + 1,
      speciality: special[index],
      wear: 1,
    }))
    .filter(({ count }) => count > 0);
  const order: BaselineRun[] = [];
  while (left.length > 0 && order.length < most) {
    const promises = left.map(
      (prospect) => PROMISES[order.length % PROMISES.length](prospect) / prospect.wear,
    );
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

/**
 * The runs that a mutant gets, round by round: its `tries`, one at a time, and after the first few a run of every short
 * test at once. Those cost little, and no count tells which of them has the one check that sees the mutant.
 */
export function roundsOf(baseline: readonly BaselineRun[], mutant: number, tries: number): BaselineRun[][] {
  const order = runOrder(baseline, mutant, tries);
  const first = order.slice(0, PROMISES.length);
  const tests = new Set(first.map(({ test }) => test));
  const short = baseline
    .filter(({ cycles, differences }) => cycles < START_CYCLES && differences[mutant] > 0)
    .toSorted((a, b) => a.cycles - b.cycles)
    .filter(({ test }) => !tests.has(test) && tests.add(test))
    .slice(0, MOST_SHORT_RUNS);
  const rest = order.slice(first.length).filter((run) => !short.includes(run));
  return [...first.map((run) => [run]), short, ...rest.map((run) => [run])].filter(
    (round) => round.length > 0,
  );
}
