import type fc from 'fast-check';
import { Chooser } from './chooser';
import { markUsed, proposeCyclic } from './cycle';
import { Domain } from './domain';
import { Narrower, simplify } from './narrow';
import { held } from './pick';
import type { Problem } from './problem';
import { chooseStrategy } from './strategy';
import { conjuncts, isFalse, slotsOf, type Values } from './term';
import { Trial } from './trial';

/** Plans for up to this many combinations of the variables that are solved first are kept. */
const MAX_CASES = 2048n;
/** Beyond that, the rest is first tried this often without a plan of its own. */
const UNPLANNED_TRIES = 64;
/** A large domain may have this many values turn out impossible before its variable loses its turn. */
const MAX_REFUSALS = 64;

/**
 * Writes one solution. With `proposed`, the variables that are solved first already hold values that were
 * picked by their weights, and these stand unless they are impossible.
 */
export type Plan = (rng: fc.Random, values: Values, proposed: boolean) => void;

/** How to sample a problem, or nothing if it has no solution. `cases` counts this plan and its siblings. */
export function planFor(problem: Problem, cases = 1n): Plan | undefined {
  const box = new Narrower(problem.conditions).narrow(problem.box);
  if (!box) return undefined;
  const conditions = problem.conditions.flatMap((condition) => conjuncts(simplify(condition, box)));
  if (conditions.some(isFalse)) return undefined;
  const distributions = problem.distributions
    .map((distribution) => ({ ...distribution, guard: simplify(distribution.guard, box) }))
    .filter(({ guard }) => !isFalse(guard));

  const plans: Plan[] = [];
  for (const cluster of clusters({ ...problem, box, conditions, distributions })) {
    const plan = clusterPlan(cluster, cases);
    if (!plan) return undefined;
    plans.push(plan);
  }
  if (plans.length === 1) return plans[0];
  return (rng, values, proposed) => {
    for (let index = 0; index < plans.length; index++) plans[index](rng, values, proposed);
  };
}

/** Splits a problem into parts that share no variable. */
function clusters(problem: Problem): Problem[] {
  const groups = new Map(problem.slots.map((slot) => [slot, [slot]]));
  const groupOf = (slot: number): number[] => groups.get(slot) ?? [];
  const join = (slots: Set<number>): number => {
    const [largest, ...others] = [...new Set([...slots].map(groupOf))].sort((a, b) => b.length - a.length);
    for (const slot of others.flat()) {
      largest.push(slot);
      groups.set(slot, largest);
    }
    return largest[0];
  };
  const anchors = problem.conditions.map((condition) => join(slotsOf(condition)));
  for (const { slot, guard } of problem.distributions) join(slotsOf(guard).add(slot));
  return [...new Set(groups.values())].map((group) => ({
    ...problem,
    slots: group.toSorted((a, b) => a - b),
    conditions: problem.conditions.filter((_, index) => groupOf(anchors[index]) === group),
    first: problem.first.filter((slot) => groupOf(slot) === group),
    distributions: problem.distributions.filter(({ slot }) => groupOf(slot) === group),
  }));
}

function clusterPlan(problem: Problem, cases: bigint): Plan | undefined {
  const { slots, conditions, first, variables, box } = problem;
  const [slot] = slots;
  if (slots.length === 1 && conditions.length === 0 && !variables[slot].cyclic) {
    const chooser = new Chooser(problem, slot);
    return (rng, values, proposed) => {
      if (!proposed || first.length === 0) values[slot] = chooser.pick(rng, values);
      else if (!box[slot].has(BigInt(values[slot]))) values[slot] = chooser.pickAgain(rng, values, box[slot]);
    };
  }
  if (first.length === 0) return chooseStrategy(problem)?.sample;
  const unordered = conditions.length === 0 ? undefined : chooseStrategy(problem);
  if (conditions.length > 0 && !unordered) return undefined;
  return orderedPlan(problem, cases, unordered?.sample);
}

/** Picks the first variable among the values that leave a solution, then the rest given that value. */
function orderedPlan(problem: Problem, siblings: bigint, unordered: Plan | undefined): Plan {
  const [slot, ...later] = problem.first;
  const variable = problem.variables[slot];
  const domain = problem.box[slot];
  const cases = siblings * domain.size;
  const chooser = new Chooser(problem, slot);
  const rest = {
    ...problem,
    slots: problem.slots.filter((other) => other !== slot),
    first: later,
    distributions: problem.distributions.filter((distribution) => distribution.slot !== slot),
  };

  const known = new Map<number | bigint, Plan | undefined>();
  const planGiven = (value: number | bigint): Plan | undefined => {
    const cached = known.get(value);
    if (cached || known.has(value)) return cached;
    const exact = BigInt(value);
    const box = problem.box.with(slot, Domain.range(exact, exact));
    const plan = domain.has(exact) ? planFor({ ...rest, box }, cases) : undefined;
    if (cases <= MAX_CASES) known.set(value, plan);
    return plan;
  };

  // This ends, as the cluster is known to have a solution and every turn drops a value.
  const cyclic: Plan = (rng, values) => {
    for (let left = domain; ;) {
      const value = proposeCyclic(rng, variable, left);
      const plan = planGiven((values[slot] = held(value, variable.wide)));
      if (plan) {
        markUsed(rng, variable, value);
        return plan(rng, values, false);
      }
      left = left.without(value);
    }
  };

  const afterRefusal: Plan = (rng, values) => {
    let left = domain;
    for (let refusals = 0; cases <= MAX_CASES || refusals < MAX_REFUSALS; refusals++) {
      left = left.without(BigInt(values[slot]));
      values[slot] = chooser.pickAgain(rng, values, left);
      const plan = planGiven(values[slot]);
      if (plan) return plan(rng, values, false);
    }
    unordered?.(rng, values, false);
  };

  const planned: Plan = (rng, values, proposed) => {
    if (!proposed) values[slot] = chooser.pick(rng, values);
    const plan = planGiven(values[slot]);
    if (plan) plan(rng, values, proposed);
    else afterRefusal(rng, values, false);
  };
  if (variable.cyclic) return cyclic;
  if (cases <= MAX_CASES) return planned;

  const choosers = problem.first.map((each) => new Chooser(problem, each));
  const trial = new Trial(problem, problem.first);
  const pickers = trial.pickers(problem.box);
  return (rng, values, proposed) => {
    if (proposed) return planned(rng, values, true);
    for (let index = 0; index < choosers.length; index++) {
      values[problem.first[index]] = choosers[index].pick(rng, values);
    }
    for (let tries = pickers.length > 0 ? UNPLANNED_TRIES : 1; tries > 0; tries--) {
      if (trial.once(rng, values, pickers)) return;
    }
    planned(rng, values, true);
  };
}
