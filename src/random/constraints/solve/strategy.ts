import fc from 'fast-check';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { seedWords } from '../../seed';
import { overcrowded } from './counting';
import { pave } from './paving';
import type { Attempt, Problem, Sampler } from './problem';
import { searcher } from './search';
import { SmtProblem } from './smt';
import type { Values } from './term';
import { Trial } from './trial';

/** A way of sampling is taken if it succeeds this often in its trial runs. */
const PROBE_SUCCESSES = 3;
/** When sampling, a way gets this many times its trial runs before the next one takes over. */
const PATIENCE = 40;

/** Trial runs draw from this, so that whether their outcome was cached shifts no stream. */
const PROBE_SEED = seedWords(0, 'probe');

/** The ways to sample. docs/constraints.md says how even each is. */
export type Method = 'rejection' | 'paving' | 'listing' | 'greedy' | 'search' | 'solver';

export interface Strategy {
  readonly method: Method;
  readonly sample: Sampler;
}

/** The cheapest way to sample variables that conditions tie together, or nothing if they have no solution. */
export function chooseStrategy(problem: Problem): Strategy | undefined {
  const rng = new fc.Random(xoroshiro128plusFromState(PROBE_SEED));
  const trial = new Trial(problem);
  const pickers = trial.pickers(problem.box);
  let walker: Sampler | undefined;
  const walk: Sampler = (stream, values) => (walker ??= trial.walker())(stream, values);

  const probe = (method: Method, attempt: Attempt, runs: number): Strategy | undefined => {
    const witness: Values = [];
    let successes = 0;
    for (let run = 0; run < runs && successes < PROBE_SUCCESSES; run++)
      if (attempt(rng, witness)) successes++;
    if (successes < PROBE_SUCCESSES) return undefined;
    const uniform = method === 'rejection' || method === 'paving';
    const sample: Sampler = (stream, values) => {
      let tries = runs * PATIENCE;
      while (tries > 0 && !attempt(stream, values)) tries--;
      if (tries === 0) for (const slot of problem.slots) values[slot] = witness[slot];
      if (tries === 0 || !uniform) walk(stream, values);
    };
    return { method, sample };
  };

  const plain = probe('rejection', (stream, values) => trial.once(stream, values, pickers), 300);
  if (plain) return plain;
  if (overcrowded(problem)) return undefined;
  const paved = pave(problem, trial);
  if (!paved) return undefined;
  const quick =
    probe('paving', paved, 6000) ??
    probe('greedy', (stream, values) => trial.greedily(stream, values, pickers), 12);
  if (quick) return quick;

  const search = searcher(problem);
  if (search(rng, []) === 'impossible') return undefined;
  return (
    probe('search', (stream, values) => search(stream, values) === 'found', 4) ??
    solverStrategy(problem, walk)
  );
}

function solverStrategy(problem: Problem, walk: Sampler): Strategy | undefined {
  const smt = new SmtProblem(problem);
  const solutions = smt.list();
  if (solutions?.length === 0) return undefined;
  if (solutions) {
    const last = solutions.length - 1;
    return { method: 'listing', sample: (rng, values) => smt.store(solutions[rng.nextInt(0, last)], values) };
  }
  return {
    method: 'solver',
    sample: (rng, values) => {
      smt.store(smt.nearestToRandom(rng), values);
      walk(rng, values);
    },
  };
}
