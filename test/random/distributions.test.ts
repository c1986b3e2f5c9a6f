import assert from 'node:assert/strict';
import { rand } from 'tsuvm';
import { methodFor } from './problems';
import { assertFollows, assertUniform, range, sample } from './statistics';

const pairs = (items) => items.map(({ a, b }) => `${a},${b}`);
const column = (items, name) => items.map((item) => item[name]);
const solutions = (as, bs, test) => as.flatMap((a) => bs.filter((b) => test(a, b)).map((b) => `${a},${b}`));

describe('distributions of constrained items', () => {
  it('are judged by a test that sees a 10% bias', () => {
    const biased = sample(rand.enum({ a: 11, b: 10 }), 20_000);
    assert.throws(() => assertUniform(biased, ['a', 'b']), /chi-square/);
  });

  it('are even over ranges, sets and alignment', () => {
    const field = rand.signed(8).inside([-20, -9], 0, 3, [17, 40]).outside(24).aligned(4);
    assertUniform(sample(field, 4000), [-20, -16, -12, 0, 20, 28, 32, 36, 40]);
  });

  it('are even in the top and bottom bits of wide fields', () => {
    const ends = (value, width) => Number((BigInt(value) >> (width - 2n)) * 4n + (BigInt(value) & 3n));
    for (const width of [32, 53, 128n]) {
      const seen = sample(rand.bits(width), 3000).map((value) => ends(value, BigInt(width)));
      assertUniform(seen, range(0, 15));
    }
  });

  it('follow both forms of dist', () => {
    const field = rand.bits(8).dist([[0, 2], ':=', 2], [[4, 7], ':/', 2], [9, ':=', 5], [10, ':=', 0]);
    const weights = [...range(0, 2).map((v) => [v, 2]), ...range(4, 7).map((v) => [v, 0.5]), [9, 5]];
    assertFollows(sample(field, 8000), weights);
  });

  it('follow the weights of enums and booleans', () => {
    assertFollows(sample(rand.enum({ a: 1, b: 0, c: 3 }), 4000), Object.entries({ a: 1, c: 3 }));
    assertFollows(sample(rand.bool(0.1), 4000).map(String), Object.entries({ true: 1, false: 9 }));
  });

  it('keep the whole weight of a :/ range of which other constraints leave a part', () => {
    const a = rand.bits(4).dist([[0, 3], ':/', 6], [[4, 7], ':=', 1]);
    const item = rand.item({ a, b: rand.bits(4) }).with(({ a, b }) =>
      a
        .xor(b)
        .eq(1)
        .and(b.outside(1, 2, 5)),
    );
    assertFollows(column(sample(item, 6000), 'a'), [[1, 3], [2, 3], ...[5, 6, 7].map((v) => [v, 1])]);
  });

  it('are even over the solutions of a relation', () => {
    const item = rand.item({ a: rand.bits(3), b: rand.bits(3) }).with(({ a, b }) => a.lt(b));
    assertUniform(
      pairs(sample(item, 5000)),
      solutions(range(0, 7), range(0, 7), (a, b) => a < b),
    );
  });

  it('are even over the solutions of an equation', () => {
    const item = rand
      .item({ a: rand.bits(32), b: rand.bits(32) })
      .with(({ a, b }) => a.times(3).plus(b.times(2)).eq(60));
    const expected = solutions(range(0, 20), range(0, 30), (a, b) => 3 * a + 2 * b === 60);
    assertUniform(pairs(sample(item, 3000)), expected);
  });

  const implication = rand.item({ a: rand.bool(), b: rand.bits(3) }).with(({ a, b }) => a.implies(b.eq(0)));

  it('are even over the solutions of an implication, as in SystemVerilog', () => {
    assertUniform(pairs(sample(implication, 4000)), ['true,0', ...range(0, 7).map((b) => `false,${b}`)]);
  });

  it('give each case its turn with solveFirst', () => {
    const weights = [['true,0', 8], ...range(0, 7).map((b) => [`false,${b}`, 1])];
    assertFollows(pairs(sample(implication.solveFirst('a'), 4000)), weights);
  });

  it('stay even where a blind try would almost never succeed', () => {
    const item = rand
      .item({ a: rand.bool(), b: rand.bits(32) })
      .with(({ a, b }) => a.ifElse(b.lt(3), b.gt(0xffff_fffa)));
    assert.equal(methodFor(item), 'paving');
    const expected = [
      ...range(0, 2).map((b) => `true,${b}`),
      ...range(1, 5).map((b) => `false,${0xffff_fffa + b}`),
    ];
    assertUniform(pairs(sample(item, 3000)), expected);
  });

  it('follow the dist that a condition selects', () => {
    const item = rand
      .item({ b: rand.bits(2), a: rand.enum(['x', 'y', 'z']) })
      .with(({ a, b }) => [
        a.eq('x').implies(b.dist([0, ':=', 3], [1, ':=', 1])),
        a.eq('y').implies(b.dist([[1, 2], ':/', 1], [3, ':=', 1])),
      ]);
    const weights = {
      'x,0': 3,
      'x,1': 1,
      'y,1': 1,
      'y,2': 1,
      'y,3': 2,
      'z,0': 1,
      'z,1': 1,
      'z,2': 1,
      'z,3': 1,
    };
    assertFollows(pairs(sample(item, 6000)), Object.entries(weights));
  });

  it('follow weights on a large field that is tied to others', () => {
    const item = rand
      .item({
        a: rand.bits(16).dist([[0, 0x7fff], ':/', 1], [[0x8000, 0xffff], ':/', 3]),
        b: rand.bits(3).dist([[0, 3], ':/', 1], [[4, 7], ':/', 1]),
        c: rand.bits(16),
      })
      .with(({ a, b, c }) => [
        a
          .mod(4)
          .eq(0)
          .implies(b.inside(0, [4, 7])),
        c.ge(a),
        c.le(a.plus(b)),
      ]);
    const seen = sample(item, 1200).map(({ a, b }) => `${a >> 15},${b >> 2}`);
    assertFollows(seen, Object.entries({ '0,0': 1, '0,1': 1, '1,0': 3, '1,1': 3 }));
  });

  it('pick the length of an array before its elements', () => {
    const item = rand.item({ a: rand.array(rand.bits(3), [0, 4]) }).with(({ a }) => a.unique());
    assertUniform(
      sample(item, 2000).map(({ a }) => a.length),
      range(0, 4),
    );
  });

  it('are even over permutations', () => {
    const item = rand.item({ a: rand.array(rand.bits(4), 16) }).with(({ a }) => a.unique());
    assert.equal(methodFor(item), 'greedy');
    const items = sample(item, 300);
    for (const index of [0, 15])
      assertUniform(
        items.map(({ a }) => a[index]),
        range(0, 15),
      );
  });

  it('come out even, after the random walk, for a tight sum', () => {
    const item = rand.item({ a: rand.array(rand.bits(8), 16) }).with(({ a }) => a.sum().eq(16));
    assert.equal(methodFor(item), 'search');
    // Of the ways to write 16 as 16 parts, this share has a given part of 0, 1, 2, or more.
    const [zero, one, two] = [15 / 31, (15 / 31) * (16 / 30), (15 / 31) * (16 / 30) * (15 / 29)];
    const seen = sample(item, 80).flatMap(({ a }) => a.map((part) => Math.min(part, 3)));
    assertFollows(seen, [zero, one, two, 1 - zero - one - two].entries());
  });

  it('are even over the few solutions that only Z3 finds', () => {
    const item = rand
      .item({ a: rand.bits(32) })
      .with(({ a }) => a.xor(a.shr(1)).inside([0x5a5a_5a50, 0x5a5a_5a5b]));
    assert.equal(methodFor(item), 'listing');
    const codes = sample(item, 2000).map(({ a }) => a ^ (a >>> 1));
    assertUniform(codes, range(0x5a5a_5a50, 0x5a5a_5a5b));
  });

  it('are even in each free bit when Z3 solves every item', () => {
    const item = rand.item({ a: rand.bits(24), b: rand.bits(24) }).with(({ a, b }) => a.xor(b).eq(0xabcdef));
    assert.equal(methodFor(item), 'solver');
    const items = sample(item, 12);
    assert.ok(items.every(({ a, b }) => (a ^ b) === 0xabcdef));
    assertUniform(
      items.flatMap(({ a }) => range(0, 7).map((digit) => (a >> (3 * digit)) & 7)),
      range(0, 7),
    );
  });
});
