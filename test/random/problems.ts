import { Layout } from '../../src/random/constraints/layout';
import { Narrower } from '../../src/random/constraints/solve/narrow';
import { chooseStrategy } from '../../src/random/constraints/solve/strategy';
import { conjuncts, TRUE } from '../../src/random/constraints/solve/term';

/** An item's constraints as the solver gets them. */
export function problemOf(item) {
  const layout = new Layout();
  item.place(layout, '', TRUE);
  return {
    variables: layout.slots,
    box: layout.slots.map(({ domain }) => domain),
    slots: layout.slots.flatMap(({ domain }, slot) => (domain.size > 1n ? [slot] : [])),
    conditions: layout.clauses.flatMap(({ term }) => conjuncts(term)),
  };
}

/** Which way of sampling an item gets, so that a test can show that it tests the one it means to. */
export function methodFor(item) {
  const problem = problemOf(item);
  return chooseStrategy({ ...problem, box: new Narrower(problem.conditions).narrow(problem.box) }).method;
}
