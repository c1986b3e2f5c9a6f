import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { rand, Random } from 'tsuvm';
import { range, sample } from './statistics';

const words = rand.item({ a: rand.bits(32), b: rand.bits(32) });
const bytes = rand.item({ a: rand.bits(8), b: rand.bits(8), c: rand.bits(8) });
const seen = (arbitrary, pick, count = 200) => new Set(sample(arbitrary, count).map(pick));
const assertAll = (arbitrary, test, count = 100) =>
  sample(arbitrary, count).forEach((item) => assert.ok(test(item), fc.stringify(item)));

/** What fast-check shrinks a failure of "no item is like this" to. */
const minimal = (arbitrary, fails) =>
  fc.check(
    fc.property(arbitrary, (item) => !fails(item)),
    { seed: 1, numRuns: 1000 },
  ).counterexample[0];

describe('constraints', () => {
  it('hold on bits, slices and masks of a word', () => {
    assertAll(
      words.with(({ a }) => a.slice(21, 2).eq(0xabcde)),
      ({ a }) => ((a >>> 2) & 0xfffff) === 0xabcde,
      10,
    );
    assertAll(
      words.with(({ a }) => a.and(0xff00_ff00).eq(0x1200_3400)),
      ({ a }) => (a & 0xff00_ff00) === 0x1200_3400,
    );
    assertAll(
      bytes.with(({ a, b }) => [a.countOnes().eq(1), b.bit(7)]),
      ({ a, b }) => a > 0 && (a & (a - 1)) === 0 && b > 127,
    );
  });

  it('keep the values that with() read, or say that they have changed', () => {
    let wanted = 1;
    const item = bytes.with(({ a }) => a.eq(wanted));
    assertAll(item.solveFirst('b'), ({ a }) => a === 1, 3);
    wanted = 2;
    assertAll(item, ({ a }) => a === 1, 3);
    for (const use of [() => item.solveFirst('b'), () => sample(rand.array(item, 1), 1)])
      assert.throws(use, /with\(\) has changed its constraints/);
  });

  it('hold on integers of any width', () => {
    const item = rand
      .item({ a: rand.bits(128n), b: rand.signed(200n) })
      .with(({ a, b }) => b.eq(a.times(-3).plus(1)));
    assertAll(item, ({ a, b }) => b === 1n - 3n * a && a > 2n ** 64n);
  });

  it('take other fields as bounds and alignment', () => {
    const item = bytes.with(({ a, b, c }) => [a.inside([b, b.plus(2)], c, 7), b.aligned(c), c.inside(4, 16)]);
    assertAll(item, ({ a, b, c }) => ((a >= b && a <= b + 2) || a === c || a === 7) && b % c === 0);
  });

  it('compare enums by their members', () => {
    const item = rand.item({ a: rand.enum(['x', 'y', 'z']), b: rand.enum(['z', 'y', 'w']) });
    const both = ({ a, b }) => a + b;
    assert.deepEqual(
      seen(
        item.with(({ a, b }) => a.eq(b)),
        both,
      ),
      new Set(['yy', 'zz']),
    );
    const other = item.with(({ a, b }) => [
      a.outside('x', 'z'),
      b.dist(['y', ':=', 1], ['w', ':=', 1]),
      a.ne(b),
    ]);
    assert.deepEqual(seen(other, both), new Set(['yw']));
  });

  it('keep fields, enums and booleans unique', () => {
    assertAll(
      bytes.with(({ a, b, c }) => [rand.unique(a, b, c), a.plus(b).plus(c).eq(3)]),
      (item) => Object.values(item).sort().join() === '0,1,2',
    );
    const item = rand.item({ a: rand.array(rand.enum([1, 2, 4]), 3), b: rand.array(rand.bool(), [2, 5]) });
    assertAll(
      item.with(({ a, b }) => [a.unique(), b.unique()]),
      ({ a, b }) => new Set(a).size === 3 && b.length === 2 && b[0] !== b[1],
    );
  });

  it('speak only of the elements that an array has', () => {
    const list = rand.item({ a: rand.array(rand.bits(4), [0, 5]) });
    const lengths = (rule) => seen(list.with(rule), ({ a }) => a.length);
    const rising = ({ a }) => a.every((element, index) => element.gt(a.at(index - 1)));
    assertAll(list.with(rising), ({ a }) =>
      a.every((element, index) => index === 0 || element > a[index - 1]),
    );
    assert.deepEqual(lengths(rising), new Set(range(0, 5)));
    assert.deepEqual(
      lengths(({ a }) => a.at(2).gt(15)),
      new Set([0, 1, 2]),
    );
    assert.deepEqual(
      lengths(({ a }) => a.sum().eq(50)),
      new Set([4, 5]),
    );
    assert.deepEqual(
      lengths(({ a }) => a.some((element) => element.eq(3))),
      new Set(range(1, 5)),
    );
    assertAll(
      list.with(({ a }) => a.count((element) => element.eq(9)).eq(2)),
      ({ a }) => a.filter((v) => v === 9).length === 2,
    );
  });

  it('reach into nested items, which keep their own', () => {
    const inner = bytes.where({ small: ({ a }) => a.lt(4) }).with({ c: 9 });
    const outer = rand.item({ x: inner, y: inner }).with(({ x, y }) => x.a.plus(y.a).eq(6));
    assertAll(outer, ({ x, y }) => x.a === 3 && y.a === 3 && x.c === 9);
    assert.throws(
      () =>
        sample(
          outer.with(({ y }) => y.a.eq(200).or(y.a.eq(4))),
          1,
        ),
      /'y\.small' and 'with\(\) number 2'/,
    );
  });

  it('are replaced by name, switched off and extended', () => {
    const item = bytes.where({ pinned: ({ a }) => a.eq(1) });
    assertAll(item.where({ pinned: ({ a }) => a.eq(2) }), ({ a }) => a === 2);
    assert.ok(seen(item.with({ b: 5 }).without('pinned'), ({ a }) => a).size > 100);
    assertAll(item.extend({ d: rand.bool() }).with({ d: true, b: undefined }), ({ a, d }) => a === 1 && d);
  });

  it('read the state at the call of with()', () => {
    let previous = 3;
    const item = bytes.with(({ a }) => [a.eq(previous), previous > 0]);
    previous = 4;
    assertAll(item, ({ a }) => a === 3);
  });

  it('let soft ones yield to hard ones and to later soft ones', () => {
    const item = bytes.where({ usual: ({ a, b }) => a.eq(1).and(b.eq(2)).soft() });
    const both = ({ a, b }) => `${a},${b}`;
    assert.deepEqual(seen(item, both), new Set(['1,2']));
    assert.deepEqual(seen(item.with({ a: 7 }), both), new Set(['7,2']));
    assert.deepEqual(
      seen(
        item.with(({ b }) => b.dist([[3, 4], ':=', 1]).soft()),
        both,
      ),
      new Set(['1,3', '1,4']),
    );
  });

  it('take any fast-check arbitrary as a field', () => {
    const item = rand.item({ tag: fc.constantFrom('p', 'q'), list: rand.array(fc.nat(3), 2) });
    assertAll(item, ({ tag, list }) => 'pq'.includes(tag) && list.length === 2 && list.every((v) => v <= 3));
    assert.throws(() => item.with(({ tag }) => tag.eq('p')), /tag is a plain fast-check arbitrary/);
  });

  it('bound a filter', () => {
    assertAll(
      rand
        .bits(4)
        .filter((v) => v > 9)
        .filter((v) => v % 2 === 0),
      (v) => [10, 12, 14].includes(v),
    );
    assert.throws(
      () =>
        sample(
          rand
            .bits(4)
            .filter(() => true)
            .filter((v) => v > 15),
          1,
        ),
      /refused 10000 values/,
    );
  });
});

describe('cyclic fields', () => {
  const rounds = (values, size) =>
    range(0, values.length / size - 1).map((n) => values.slice(n * size, (n + 1) * size));

  it('give every value once a round, in a new order each time', () => {
    const orders = rounds(sample(rand.int(1, 8).cyclic(), 80), 8);
    for (const order of orders) assert.deepEqual(order.toSorted(), range(1, 8));
    assert.ok(new Set(orders.map(String)).size > 5);
  });

  it('skip the values that constraints rule out', () => {
    const item = rand.item({
      a: rand.enum([0, 1, 2, 3, 4, 5]).cyclic(),
      b: rand.bits(3).cyclic(),
      c: rand.bits(3),
    });
    const items = sample(
      item.with(({ a, b, c }) => [a.ne(2), b.xor(c).eq(1), c.outside(0, 4, 5)]),
      50,
    );
    for (const order of rounds(items, 5)) {
      assert.deepEqual(order.map(({ a }) => a).sort(), [0, 1, 3, 4, 5]);
      assert.deepEqual(order.map(({ b }) => b).sort(), [0, 2, 3, 6, 7]);
    }
  });

  it('keep their round across calls of with()', () => {
    const item = rand.item({ a: rand.bits(4).cyclic(), b: rand.bits(4) });
    const random = new Random(2);
    assert.equal(new Set(range(0, 15).map((b) => random.draw(item.with({ b })).a)).size, 16);
  });
});

describe('values depend on the stream alone', () => {
  const make = () =>
    rand
      .item({
        id: rand.bits(3).cyclic(),
        kind: rand.enum({ p: 1, q: 1, r: 1 }),
        a: rand.bits(32),
        b: rand.bits(32),
      })
      .with(({ kind, a, b }) => [
        kind.eq('p').implies(a.lt(b), b.lt(9)),
        kind.eq('r').implies(a.xor(a.shr(1)).eq(77)),
      ]);

  it('whatever the arbitrary has done before', () => {
    const used = make();
    sample(used, 13, 99);
    assert.deepEqual(sample(used, 30), sample(make(), 30));
  });

  it('in a process of its own, which Z3 does not keep alive', () => {
    const script = `const { rand, Random } = require('tsuvm');
      const item = rand.item({ a: rand.bits(32), b: rand.bits(32) }).with(({ a, b }) => a.xor(b).eq(0xdeadbeef));
      console.log(JSON.stringify([new Random(1).draw(item)]));`;
    const output = execFileSync(process.execPath, ['-C', 'tsuvm-source', '-r', 'tsx/cjs', '-e', script], {
      timeout: 300_000,
    });
    assert.deepEqual(
      JSON.parse(output.toString()),
      sample(
        words.with(({ a, b }) => a.xor(b).eq(0xdeadbeef)),
        1,
      ),
    );
  });
});

describe('contradictions', () => {
  it('name the constraints that conflict, and no others', () => {
    const item = bytes.where({
      low: ({ a }) => a.lt(10),
      innocent: ({ c, a }) => c.ne(a),
      above: ({ a, b }) => a.gt(b),
      high: ({ b }) => b.gt(20),
    });
    assert.throws(
      () => sample(item, 1),
      /Constraints 'low', 'above' and 'high' contradict each other.*\n {2}a: 0..255\n {2}b: 0..255$/,
    );
  });

  it('are found where narrowing alone would take 2^32 steps', () => {
    const item = words.where({ less: ({ a, b }) => a.lt(b), more: ({ a, b }) => a.gt(b) });
    assert.throws(() => sample(item, 1), /'less' and 'more' contradict/);
  });

  it('are found in parity and in counting', () => {
    const even = rand.item({ a: rand.bits(32).aligned(2), b: rand.bits(32).aligned(4) });
    assert.throws(() => sample(even.where({ odd: ({ a, b }) => a.minus(b).eq(7) }), 1), /'odd' cannot hold/);
    const pigeons = rand.item({ a: rand.array(rand.bits(5), 33) }).where({ alone: ({ a }) => a.unique() });
    assert.throws(() => sample(pigeons, 1), /'alone' cannot hold[^]*and 25 more/);
  });
});

describe('mistakes in a declaration', () => {
  const mistakes = [
    [() => rand.int(5, 1), /low <= high/],
    [() => rand.int(0, 1.5), /need integers/],
    [() => rand.bits(0), /width is 1 to 4096/],
    [() => rand.bits(64), /write 64n/],
    [() => rand.bits(4).inside(99), /inside\(\) leaves no value of 0..15/],
    [() => rand.bits(4).aligned(0), /alignment is 1 or more/],
    [() => rand.bits(4).dist([1, 5]), /dist entry is/],
    [() => rand.bits(4).dist([1, ':=', -1]), /weight is 0 or more/],
    [() => rand.bits(17).cyclic(), /can have 65536 values/],
    [() => rand.enum({ a: 1 }).cyclic(), /cannot have weights/],
    [() => rand.enum([]), /needs a member/],
    [() => rand.enum(['a', 'a']), /repeats a member/],
    [() => rand.bool(30), /probability is 0 to 1/],
    [() => rand.array(rand.bool(), 70_000), /length is a number from 0 to 65536/],
    [() => sample(rand.array(rand.array(rand.bool(), 400), 400), 1), /can hold 100000 values/],
    [() => rand.item({ a: 5 }), /Field 'a' must come from rand or fast-check/],
    [() => bytes.where(() => true), /takes named functions/],
    [() => bytes.with(({ a }) => a < 5), /not a \+ b or a < b/],
    [() => bytes.with(() => undefined), /must give conditions/],
    [() => bytes.with({ z: 1 }), /no field 'z'; it has: a, b, c/],
    [() => bytes.without('x'), /no constraint 'x'; it has: none/],
    [() => bytes.with(({ a }) => a.eq(1).soft().not()), /cannot be negated/],
    [() => bytes.with(({ a }) => a.plus(1).dist([1, ':=', 1])), /applies to a field/],
    [() => bytes.with(({ a }) => a.slice(0, 3).eq(1)), /slice\(high, low\)/],
    [() => words.with(({ a, b }) => a.shl(b).eq(1)), /shift distance/],
    [
      () =>
        sample(
          bytes.with(({ a }) => a.gt(3).implies(a.dist([9, ':=', 1]))),
          1,
        ),
      /depends on its own value/,
    ],
    [() => rand.item({ a: rand.enum(['x', 'y']) }).with({ a: 'z' }), /z is not one of x, y/],
    [() => rand.item({ a: rand.array(bytes, 2) }).with(({ a }) => a.unique()), /pass it a function/],
    [() => rand.item({ a: rand.array(bytes, 2) }).with({ a: [] }), /give it a function/],
  ];
  for (const [make, message] of mistakes) it(`say ${message.source}`, () => assert.throws(make, message));
});

describe('shrinking an item', () => {
  it('goes to the boundary, within the constraints', () => {
    const item = rand
      .item({ a: rand.bits(32).aligned(4), b: rand.bits(32), c: rand.signed(16) })
      .with(({ a, b }) => b.eq(a.plus(5)));
    assert.deepEqual(
      minimal(item, ({ a, c }) => a > 1001 && c < -7),
      { a: 1004, b: 1009, c: -8 },
    );
  });

  it('removes elements anywhere, and keeps a length field in step', () => {
    const item = rand
      .item({ n: rand.int(1, 8), kind: rand.enum(['p', 'q']), data: rand.array(rand.bits(8), [1, 8]) })
      .with(({ n, data }) => data.length.eq(n));
    assert.deepEqual(
      minimal(item, ({ data }) => data.at(-1) > 250),
      { n: 1, kind: 'p', data: [251] },
    );
  });

  it('shrinks fast-check fields, filters and described items', () => {
    const item = rand.item({
      list: rand.array(
        fc.nat(1000).map((v) => 2 * v),
        [0, 6],
      ),
      n: rand.bits(8),
    });
    const filtered = rand.described(
      item.filter(({ n }) => n > 0),
      String,
    );
    assert.deepEqual(
      minimal(filtered, ({ list }) => list.some((v) => v > 500)),
      { list: [502], n: 1 },
    );
    assert.ok(filtered.canShrinkWithoutContext({ list: [], n: 1 }));
    for (const bad of [{ list: [], n: 0 }, { list: [], n: 256 }, { list: 1, n: 1 }, null]) {
      assert.ok(!filtered.canShrinkWithoutContext(bad));
    }
  });
});
