import type fc from 'fast-check';
import { type Check, compileCheck, compileValue } from './compile';
import { bitLength, type Domain, magnitude } from './domain';
import type { Box } from './narrow';
import { held, type Picker, uniformPicker } from './pick';
import type { Problem } from './problem';
import { all, binary, constant, inside, slotsOf, sum, type Term, type Values } from './term';

const GREEDY_TRIES = 200;
const WALK_STEPS_PER_VARIABLE = 60;

/** A variable that an equation gives, once others are known. */
interface Definition {
  readonly term: Term;
  readonly inputs: Set<number>;
}

/** What follows the pick of one variable: a check, or a computed variable and the check of its domain. */
type Followup = Check;

/** Whether `term` is a value of the domain. */
export function memberOf(term: Term, domain: Domain): Term {
  const offset = sum([term], [1n], -domain.low);
  return all([inside(term, domain.spans), inside(binary('mod', offset, constant(domain.step)), [[0n, 0n]])]);
}

/** Solves equations for one variable each. That keeps sampling uniform, as the rest fix its value. */
function findDefinitions({ conditions, box }: Problem, given: readonly number[]): Map<number, Definition> {
  const definitions = new Map<number, Definition>();
  const reaches = (from: Iterable<number>, slot: number): boolean => {
    const seen = new Set(from);
    for (const input of seen) definitions.get(input)?.inputs.forEach((inner) => seen.add(inner));
    return seen.has(slot);
  };
  for (const condition of conditions) {
    if (condition.op !== 'in' || condition.spans.length > 1) continue;
    const [equation] = condition.args;
    const [low, high] = condition.spans[0];
    if (equation.op !== 'sum' || low !== high) continue;
    const candidates = equation.args
      .flatMap((arg, index) => (arg.op === 'variable' ? [{ arg, factor: equation.factors[index] }] : []))
      .filter(({ arg }) => !definitions.has(arg.slot) && !given.includes(arg.slot))
      .sort((a, b) => Number(box[b.arg.slot].size - box[a.arg.slot].size));
    for (const { arg, factor } of candidates) {
      const sign = factor < 0n ? 1n : -1n;
      const rest = sum([equation, arg], [sign, -sign * factor], -sign * low);
      const inputs = slotsOf(rest);
      if (reaches(inputs, arg.slot)) continue;
      definitions.set(arg.slot, { term: binary('div', rest, constant(magnitude(factor))), inputs });
      break;
    }
  }
  return definitions;
}

/** Tries values for a problem's variables, checking each condition as soon as its variables are known. */
export class Trial {
  /** The variables that are picked: neither given nor computed. */
  readonly free: readonly number[];
  /** Entry 0 comes before any pick, entry n after the nth. */
  private readonly followups: Followup[][];

  /** The `given` variables already have their values when a trial starts. */
  constructor(
    private readonly problem: Problem,
    given: readonly number[] = [],
  ) {
    const definitions = findDefinitions(problem, given);
    this.free = problem.slots.filter((slot) => !definitions.has(slot) && !given.includes(slot));
    this.followups = Array.from({ length: this.free.length + 1 }, () => []);

    const knownAt = new Map([
      ...given.map((slot) => [slot, 0] as const),
      ...this.free.map((slot, index) => [slot, index + 1] as const),
    ]);
    const stageOf = (slots: Set<number>): number => Math.max(0, ...[...slots].map(schedule));
    const schedule = (slot: number): number => {
      const definition = definitions.get(slot);
      if (definition && !knownAt.has(slot)) {
        const stage = stageOf(definition.inputs);
        knownAt.set(slot, stage);
        this.followups[stage].push(this.computation(slot, definition.term));
      }
      return knownAt.get(slot) ?? 0;
    };
    for (const condition of problem.conditions) {
      this.followups[stageOf(slotsOf(condition))].push(compileCheck(condition));
    }
  }

  pickers(box: Box): Picker[] {
    return this.free.map((slot) => uniformPicker(box[slot], this.problem.variables[slot].wide));
  }

  /** One independent try, so that those that succeed are uniform over the solutions. */
  once(rng: fc.Random, values: Values, pickers: readonly Picker[]): boolean {
    if (!this.follow(0, values)) return false;
    for (let index = 0; index < pickers.length; index++) {
      values[this.free[index]] = pickers[index](rng);
      if (!this.follow(index + 1, values)) return false;
    }
    return true;
  }

  /** Keeps what fits and repeats only the pick that did not. Succeeds more often, and is not uniform. */
  greedily(rng: fc.Random, values: Values, pickers: readonly Picker[]): boolean {
    if (!this.follow(0, values)) return false;
    return this.free.every((slot, index) => {
      for (let tries = 0; tries < GREEDY_TRIES; tries++) {
        values[slot] = pickers[index](rng);
        if (this.follow(index + 1, values)) return true;
      }
      return false;
    });
  }

  /**
   * A random walk from one solution to others. Every move is as likely as its reverse, so the walk tends
   * to the uniform distribution over the solutions that it can reach.
   */
  walker(): (rng: fc.Random, values: Values) => void {
    const { box, variables, conditions } = this.problem;
    const holdsFor = this.free.map((slot): Check => {
      if (this.free.length === this.problem.slots.length) {
        return compileCheck(all(conditions.filter((condition) => slotsOf(condition).has(slot))));
      }
      return (values) => this.followups.every((_, stage) => this.follow(stage, values));
    });
    const pickers = this.pickers(box);
    const scales = this.free.map((slot) => bitLength((box[slot].high - box[slot].low) / box[slot].step));
    const nearby = (index: number, rng: fc.Random, from: number | bigint): number | bigint => {
      const slot = this.free[index];
      const domain = box[slot];
      const reach = 1n << BigInt(rng.nextInt(0, scales[index]));
      const value = BigInt(from) + rng.nextBigInt(-reach, reach) * domain.step;
      return domain.has(value) ? held(value, variables[slot].wide) : from;
    };
    return (rng, values) => {
      for (let step = 0; step < WALK_STEPS_PER_VARIABLE * this.free.length; step++) {
        const index = rng.nextInt(0, this.free.length - 1);
        const slot = this.free[index];
        const before = values[slot];
        values[slot] = step % 2 === 0 ? pickers[index](rng) : nearby(index, rng, before);
        if (!holdsFor[index](values)) values[slot] = before;
      }
      // A refused move may have left its computed variables behind.
      this.followups.forEach((_, stage) => this.follow(stage, values));
    };
  }

  private follow(stage: number, values: Values): boolean {
    const followups = this.followups[stage];
    for (let index = 0; index < followups.length; index++) if (!followups[index](values)) return false;
    return true;
  }

  private computation(slot: number, term: Term): Followup {
    const { wide } = this.problem.variables[slot];
    const compute = compileValue(term, wide);
    const fits = compileCheck(memberOf(term, this.problem.box[slot]));
    return (values) => {
      if (!fits(values)) return false;
      values[slot] = compute(values);
      return true;
    };
  }
}
