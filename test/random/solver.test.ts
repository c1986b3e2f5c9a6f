import assert from 'node:assert/strict';
import fc from 'fast-check';
import { rand } from 'tsuvm';
import { compileCheck } from '../../src/random/constraints/solve/compile';
import { SmtProblem } from '../../src/random/constraints/solve/smt';
import { problemOf } from './problems';
import { range, sample } from './statistics';

// Random constraints on three small fields are held against plain JavaScript over every assignment.
const ARITHMETIC = {
  plus: (a, b) => a + b,
  minus: (a, b) => a - b,
  times: (a, b) => a * b,
  div: (a, b) => (b === 0n ? 0n : a / b),
  mod: (a, b) => (b === 0n ? 0n : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
};
const SHIFTS = { shl: (a, b) => a << b, shr: (a, b) => a >> b };
const COMPARISONS = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};
const LOGIC = {
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  implies: (a, b) => !a || b,
  eq: (a, b) => a === b,
};

const node = (text, write, value) => ({ write, value, toString: () => text });
const field = (name) =>
  node(
    name,
    (item) => item[name],
    (item) => BigInt(item[name]),
  );
const constant = (number) =>
  node(
    `${number}`,
    () => number,
    () => number,
  );
const applied = (table, left, right) =>
  fc.tuple(fc.constantFrom(...Object.keys(table)), left, right).map(([name, a, b]) =>
    node(
      `${a}.${name}(${b})`,
      (item) => a.write(item)[name](b.write(item)),
      (item) => table[name](a.value(item), b.value(item)),
    ),
  );

const { condition } = fc.letrec((tie) => ({
  operand: fc.oneof(
    { weight: 4, arbitrary: tie('integer') },
    { weight: 4, arbitrary: fc.bigInt(-4n, 13n).map(constant) },
    { weight: 1, arbitrary: fc.constant(constant(2n ** 60n + 1n)) },
  ),
  integer: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: fc.constantFrom('a', 'b', 'c').map(field) },
    { weight: 8, arbitrary: applied(ARITHMETIC, tie('integer'), tie('operand')) },
    {
      weight: 1,
      arbitrary: applied(SHIFTS, tie('integer'), fc.constantFrom(field('a'), constant(1n), constant(2n))),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(applied(COMPARISONS, tie('integer'), tie('operand')), tie('operand'), tie('operand'))
        .map(([test, a, b]) =>
          node(
            `${test}.select(${a}, ${b})`,
            (item) => test.write(item).select(a.write(item), b.write(item)),
            (item) => (test.value(item) ? a : b).value(item),
          ),
        ),
    },
  ),
  condition: fc.oneof(
    { maxDepth: 2 },
    applied(COMPARISONS, tie('integer'), tie('operand')),
    applied(LOGIC, tie('condition'), tie('condition')),
  ),
}));

const fields = rand.item({
  a: rand.bits(3),
  b: rand.int(-4, 3),
  c: rand.int(-3n, 15n).aligned(3).outside(6),
});
const assignments = range(0, 7).flatMap((a) =>
  range(-4, 3).flatMap((b) => [-3n, 0n, 3n, 9n, 12n, 15n].map((c) => ({ a, b, c }))),
);
const key = ({ a, b, c }) => `${a},${b},${c}`;
const check = (numRuns, predicate) =>
  fc.assert(
    fc.property(fc.array(condition, { minLength: 1, maxLength: 3 }), (rules) => {
      const item = fields.with((refs) => rules.map(({ write }) => write(refs)));
      predicate(
        item,
        assignments.filter((each) => rules.every(({ value }) => value(each))),
      );
    }),
    {
      seed: Number(process.env.SOLVER_SEED ?? 1),
      numRuns: numRuns * Number(process.env.SOLVER_RUNS ?? 1),
      unbiased: true,
    },
  );

describe('the solver, against brute force', () => {
  it('gives every solution and nothing else, or says that there is none', () => {
    check(100, (item, expected) => {
      if (expected.length === 0) return assert.throws(() => sample(item, 1), /cannot hold/);
      const seen = new Set(sample(item, 20 * expected.length).map(key));
      assert.deepEqual(seen, new Set(expected.map(key)));
    });
  });

  it('gives only solutions when fields are solved first', () => {
    check(100, (item, expected) => {
      if (expected.length === 0) return;
      const seen = sample(item.solveFirst('b', 'c'), 200);
      const allowed = new Set(expected.map(key));
      assert.ok(seen.every((each) => allowed.has(key(each))));
      assert.deepEqual(new Set(seen.map(({ b }) => b)), new Set(expected.map(({ b }) => b)));
    });
  });

  it('computes on doubles what it computes on bigints', () => {
    check(200, (item, expected) => {
      const checks = problemOf(item).conditions.map(compileCheck);
      assert.deepEqual(
        assignments.filter(({ a, b, c }) => checks.every((holds) => holds([a, b, c]))),
        expected,
      );
    });
  });

  it('tells Z3 the same constraints', () => {
    check(25, (item, expected) => {
      if (expected.length > 40) return;
      const smt = new SmtProblem(problemOf(item));
      const listed = smt.list().map((solution) => {
        const values = [];
        smt.store(solution, values);
        return values.join();
      });
      assert.deepEqual(listed, expected.map(key));
    });
  });

  it('shrinks to solutions only, and comes to an end', () => {
    check(100, (item, expected) => {
      const allowed = new Set(expected.map(key));
      let current = expected.length > 0 ? new fc.Value(expected.at(-1), undefined) : undefined;
      for (let steps = 0; current; steps++) {
        const simpler = [...item.shrink(current.value, current.context)];
        assert.ok(simpler.every(({ value }) => allowed.has(key(value))));
        assert.ok(steps < expected.length);
        current = simpler.at(-1);
      }
    });
  });
});
