import type fc from 'fast-check';
import type { Layout, NamedClause } from './layout';
import { type Plan, planFor } from './solve/plan';
import { ConstraintError, type Distribution, type Problem } from './solve/problem';
import { conjuncts, slotsOf, type Term, TRUE, type Values } from './solve/term';

/** A layout under some constraints, ready to be sampled. It holds no state that a sample could change. */
export class Model {
  /** The hard constraints, and the soft ones that could be kept. */
  readonly conditions: readonly Term[];
  /** 1 for each slot that `solve` fills. No constraint speaks of the others. */
  readonly solved: Uint8Array;
  private readonly plan: Plan;

  constructor(
    readonly layout: Layout,
    clauses: readonly NamedClause[],
  ) {
    const { kept, plan } = this.keepWhatFits(clauses);
    const problem = this.problemOf(kept);
    this.plan = plan;
    this.conditions = problem.conditions;
    this.solved = new Uint8Array(layout.slots.length);
    for (const slot of problem.slots) this.solved[slot] = 1;
  }

  solve(rng: fc.Random, values: Values): void {
    this.plan(rng, values, false);
  }

  private keepWhatFits(clauses: readonly NamedClause[]): { kept: readonly NamedClause[]; plan: Plan } {
    const whole = planFor(this.problemOf(clauses));
    if (whole) return { kept: clauses, plan: whole };
    let kept = clauses.filter(({ soft }) => !soft);
    let plan = kept.length < clauses.length ? planFor(this.problemOf(kept)) : undefined;
    if (!plan) throw this.conflictIn(kept);
    for (const soft of clauses.filter((clause) => clause.soft).reverse()) {
      const wanted = new Set([...kept, soft]);
      const more = clauses.filter((clause) => wanted.has(clause));
      const stricter = planFor(this.problemOf(more));
      if (stricter) [kept, plan] = [more, stricter];
    }
    return { kept, plan };
  }

  /** Names constraints that cannot hold together, none of which can be left out. */
  private conflictIn(clauses: readonly NamedClause[]): ConstraintError {
    let core = clauses;
    for (const name of new Set(clauses.map((clause) => clause.name))) {
      const fewer = core.filter((clause) => clause.name !== name);
      if (!planFor(this.problemOf(fewer))) core = fewer;
    }
    const names = [...new Set(core.map(({ name }) => `'${name}'`))];
    const slots = [...new Set(core.flatMap(({ term }) => [...slotsOf(term)]))].sort((a, b) => a - b);
    const fields = slots.map(
      (slot) => `\n  ${this.layout.slots[slot].path}: ${this.layout.slots[slot].values}`,
    );
    const shown = fields.length > 8 ? [...fields.slice(0, 8), `\n  and ${fields.length - 8} more`] : fields;
    const verdict =
      names.length === 1
        ? `Constraint ${names[0]} cannot hold`
        : `Constraints ${names.slice(0, -1).join(', ')} and ${names.at(-1)} contradict each other`;
    return new ConstraintError(
      `${verdict} for the fields as declared${shown.length > 0 ? ':' : ''}${shown.join('')}`,
    );
  }

  private problemOf(clauses: readonly NamedClause[]): Problem {
    const { slots: variables, arrays, solveFirst } = this.layout;
    const conditions = clauses.flatMap(({ term }) => conjuncts(term));
    const imposed = clauses.flatMap(({ distribution }) => distribution ?? []);

    const involved = new Set<number>();
    for (const condition of conditions) slotsOf(condition, involved);
    for (const { slot, guard } of imposed) slotsOf(guard, involved).add(slot);
    variables.forEach(({ cyclic }, slot) => cyclic && involved.add(slot));
    const slots = [...involved].sort((a, b) => a - b);

    const declared = slots.flatMap((slot): Distribution[] => {
      const { weights } = variables[slot];
      return weights ? [{ slot, guard: TRUE, weights }] : [];
    });
    const distributions = [...declared, ...imposed];
    const wanted = [
      ...slots.filter((slot) => variables[slot].cyclic),
      ...solveFirst,
      ...distributions.map(({ slot }) => slot).sort((a, b) => a - b),
      ...arrays.map(({ lengthSlot }) => lengthSlot),
    ];
    return {
      variables,
      box: variables.map(({ domain }) => domain),
      slots,
      conditions,
      distributions,
      first: this.afterTheirGuards(
        wanted.filter((slot) => involved.has(slot)),
        imposed,
      ),
    };
  }

  /** Which weights apply to a variable has to be known by the time that it is picked. */
  private afterTheirGuards(wanted: readonly number[], distributions: readonly Distribution[]): number[] {
    const order = new Set<number>();
    const visit = (slot: number, waiting: readonly number[]): void => {
      if (order.has(slot)) return;
      const { path, cyclic } = this.layout.slots[slot];
      if (waiting.includes(slot)) throw new ConstraintError(`The dist() of ${path} depends on its own value`);
      for (const { guard } of distributions.filter((distribution) => distribution.slot === slot)) {
        if (cyclic) throw new ConstraintError(`${path} is cyclic, so it cannot have a dist()`);
        for (const input of slotsOf(guard)) visit(input, [...waiting, slot]);
      }
      order.add(slot);
    };
    for (const slot of wanted) visit(slot, []);
    return [...order];
  }
}
