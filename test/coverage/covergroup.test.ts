import assert from 'node:assert/strict';
import { getHeapSpaceStatistics } from 'node:v8';
import fc from 'fast-check';
import { bins, covergroup, Random } from 'tsuvm';
import { FunctionalCoverage } from '../../src/coverage/functional-coverage';

const instance = (group) => new FunctionalCoverage().instantiate(group, 'env.monitor');
const onePoint = (options) => covergroup('g', { points: { p: { value: (v) => v, ...options } } });

/** The hits of each bin of a lone point after these samples. */
function hits(options, samples) {
  const group = onePoint(options);
  const cover = instance(group);
  for (const sample of samples) cover.sample(sample);
  return Object.fromEntries(group.shape.points[0].bins.map((name, i) => [name, cover.counts[i]]));
}

interface Transfer {
  kind: 'read' | 'write';
  length: number;
  address: number;
  error: boolean;
}

const transfers = covergroup<Transfer>('transfers', {
  points: {
    kind: { value: (t) => t.kind, bins: ['read', 'write'] },
    length: {
      value: (t) => t.length,
      bins: { single: 1, short: bins.range(2, 7), line: [8, 16] },
      illegal: { empty: 0 },
    },
    offset: { value: (t) => t.address & 3, width: 2, when: (t) => t.length === 1 },
    error: { value: (t) => t.error, bins: { recovers: bins.transition(true, false) }, weight: 2 },
  },
  crosses: {
    kindByLength: {
      of: ['kind', 'length'],
      ignore: ({ kind, length }) => kind === 'write' && length === 'line',
    },
  },
});

describe('cover points', () => {
  it('count a value in every bin that holds it', () => {
    const spec = { one: 1, low: bins.range(-2, 3), list: [3, 3, bins.range(2000, 2 ** 32)], text: 'a' };
    assert.deepEqual(hits({ bins: spec }, [1, 3, -2, -3, 2 ** 32, 2 ** 32 + 1, 'a', 'b', undefined]), {
      one: 1,
      low: 3,
      list: 2,
      text: 1,
    });
  });

  it('treat booleans as 0 and 1, and bigints as numbers', () => {
    assert.deepEqual(hits({ bins: [false, true] }, [0, true, 1n]), { false: 1, true: 2 });
    const top = 2n ** 64n - 1n;
    assert.deepEqual(hits({ bins: { top, below: top - 1n } }, [top, top, top - 2n]), { top: 2, below: 0 });
  });

  it('split ranges evenly and give the last bin the remainder', () => {
    assert.deepEqual(hits({ width: 3, autoBinMax: 3 }, [0, 3, 4, 7]), { '0..1': 1, '2..3': 1, '4..7': 2 });
    assert.deepEqual(hits({ bins: { r: bins.each(4, 5) } }, [5]), { 'r[4]': 0, 'r[5]': 1 });
    assert.deepEqual(hits({ bins: bins.split(1, 2, 8) }, [1]), { 1: 1, 2: 0 });
    assert.equal(Object.values(hits({ width: 64 }, [2n ** 63n]))[32], 1);
  });

  it('match wildcards of any width', () => {
    const spec = {
      w: bins.wildcard('1?_x0'),
      sign: bins.wildcard(`1${'?'.repeat(31)}`),
      wide: bins.wildcard(`1${'?'.repeat(40)}`),
    };
    assert.deepEqual(hits({ bins: spec }, [8, 14, 9, 24, 2 ** 31, 2 ** 40 + 5, 2n ** 40n, -1]), {
      w: 2,
      sign: 1,
      wide: 2,
    });
  });

  it('drop bins that ignored and illegal values leave empty', () => {
    const options = {
      width: 3,
      autoBinMax: 4,
      ignore: [bins.wildcard('00?'), 2],
      illegal: { top: bins.each(6, 7) },
    };
    assert.deepEqual(hits(options, [0, 2, 3]), { '2..3': 1, '4..5': 0 });
    assert.deepEqual(hits({ bins: { a: bins.wildcard('1?'), b: 0 }, ignore: [2, 3] }, [2]), { b: 0 });
  });

  it('keep a wide bin that is ignored in part, and refuse one of which they cannot tell', () => {
    const [ram, wide] = [bins.range(0, 0xfff_ffff), bins.wildcard('?'.repeat(20))];
    assert.deepEqual(hits({ bins: { ram, wide }, ignore: wide }, [1]), { ram: 0 });
    const halves = ['0', '1'].map((bit) => bins.wildcard('?'.repeat(20) + bit));
    assert.throws(() => hits({ bins: { ram }, ignore: halves }, []), /narrow the bin/);
  });

  it('agree with a direct reading of the bins', () => {
    const value = fc.integer({ min: -50, max: 1100 });
    const range = fc.tuple(value, value).map(([a, b]) => bins.range(Math.min(a, b), Math.max(a, b)));
    const set = fc.array(range, { minLength: 1, maxLength: 3 });
    const holds = (ranges, v) => ranges.some(({ low, high }) => v >= low && v <= high);
    const property = fc.property(
      fc.array(set),
      set,
      fc.array(value, { minLength: 50 }),
      (sets, ignore, samples) => {
        const found = hits({ bins: { ...sets, kept: 5000 }, ignore }, samples);
        sets.forEach((ranges, i) =>
          assert.equal(found[i] ?? 0, samples.filter((v) => holds(ranges, v) && !holds(ignore, v)).length),
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('follow overlapping, repeated and waiting transitions', () => {
    const count = (steps, samples) => hits({ bins: { t: bins.transition(...steps) } }, samples).t;
    assert.equal(count([1, 1], [1, 1, 1, 0, 1]), 2);
    assert.equal(count([[1, 2], 3], [1, 3, 2, 3, 3]), 2);
    const pulse = [0, bins.repeat(1, 2, 3), 0];
    assert.deepEqual(
      [1, 2, 3, 4].map((n) => count(pulse, [0, ...Array(n).fill(1), 0])),
      [0, 1, 1, 0],
    );
    assert.equal(count(['a', bins.eventually('b', 2), 'c'], [...'axbxxbc']), 1);
    assert.equal(count(['a', bins.eventually('b', 2), 'c'], [...'axbxxbxc']), 0);
  });

  it('throw on an illegal value, transition or leftover, naming the bin', () => {
    const illegal = { big: bins.range(8, 9), back: bins.transition(1, 0), rest: bins.others() };
    const options = { bins: [0, 1, 8], ignore: [5, 9], illegal };
    assert.throws(() => hits(options, [9]), /covergroup g at env.monitor: illegal bin p.big was hit by 9/);
    assert.throws(() => hits(options, [1, 0]), /p.back/);
    assert.throws(() => hits(options, [4]), /p.rest was hit by 4/);
    assert.deepEqual(hits(options, [0, 1, 5]), { 0: 1, 1: 1 });
    assert.throws(() => hits(options, [NaN]), /cannot sample NaN/);
  });
});

describe('covergroups', () => {
  const points = {
    a: { value: (s) => s[0], bins: { low: bins.range(0, 1), high: bins.range(1, 2) } },
    b: { value: (s) => s[1], bins: [0, 1], when: (s) => s[1] < 9 },
  };

  it('weigh their points and crosses', () => {
    const cover = instance(transfers);
    cover.sample({ kind: 'read', length: 1, address: 2, error: true });
    cover.sample({ kind: 'write', length: 8, address: 0, error: false });
    assert.equal(cover.percent('kindByLength'), 20);
    assert.ok(Math.abs(cover.percent() - (100 + 200 / 3 + 25 + 2 * 100 + 20) / 6) < 1e-9);
    assert.throws(() => cover.percent('size'), /no point or cross size; it has kind, length/);
  });

  it('cross every combination of overlapping bins, under each condition', () => {
    const crosses = { ab: { of: ['a', 'b'], when: (s) => s[2] !== 'skip cross' } };
    const cover = instance(covergroup('g', { points, crosses, when: (s) => s[2] !== 'skip all' }));
    for (const sample of [
      [1, 1],
      [0, 9],
      [0, 0, 'skip cross'],
      [2, 0, 'skip all'],
    ])
      cover.sample(sample);
    assert.deepEqual([...cover.counts], [3, 1, 1, 1, 0, 1, 0, 1]);
  });

  it('throw on an illegal cell', () => {
    const crosses = { ab: { of: ['a', 'b'], illegal: ({ a }, { b }) => a === 'high' && b === 1 } };
    assert.throws(
      () => instance(covergroup('g', { points, crosses })).sample([2, 1]),
      /illegal bin ab.high,1/,
    );
  });

  it('need atLeast hits in a bin', () => {
    const cover = instance(
      covergroup('g', { atLeast: 2, points: { ...points, b: { ...points.b, atLeast: 1 } } }),
    );
    cover.sample([0, 0]);
    assert.deepEqual(
      cover.holes().map((hole) => `${hole.item}.${hole.name} ${hole.missing}`),
      ['a.low 1', 'a.high 2', 'b.1 1'],
    );
  });

  it('refuse a wrong definition, saying where', () => {
    const cross = (ab) => () => covergroup('g', { points, crosses: { ab } });
    const point = (options) => () => onePoint(options);
    for (const [define, message] of [
      [point({}), /covergroup g: point p: give either bins or a width/],
      [point({ bins: { r: bins.range(3, 2) } }), /bin r: range 3 to 2 is empty/],
      [point({ bins: { r: 1.5 } }), /1.5 is not an integer/],
      [point({ bins: { r: undefined } }), /bin r: expected a value/],
      [point({ bins: { r: bins.wildcard('12') } }), /may hold only/],
      [point({ bins: bins.each(0, 2 ** 32) }), /more than a point's 65536/],
      [point({ bins: [1, '1'] }), /two bins are named 1/],
      [point({ bins: [bins.range(1, 2)] }), /name the others/],
      [point({ bins: [1], ignore: 1 }), /no bins/],
      [point({ bins: { t: bins.transition(1) } }), /two steps/],
      [point({ bins: { t: bins.transition(bins.repeat(1, 31)) } }), /at most 30 steps/],
      [point({ bins: { t: bins.transition(bins.repeat(1, 3, 2)) } }), /cannot repeat 3 to 2/],
      [point({ width: 0 }), /width 0/],
      [point({ width: 1, weight: -1 }), /weight -1/],
      [point({ width: 1, atLeast: 0 }), /atLeast 0/],
      [cross(['a', 'c']), /cross ab: there is no point c/],
      [cross(['a', 'a']), /different points/],
      [cross({ of: ['a', 'b'], ignore: ({ c }) => c === '1' }), /reads c, which is not crossed/],
      [cross({ of: ['a', 'b'], illegal: ({ a }) => a === 'hihg' }), /selects no cell/],
      [cross({ of: ['a', 'b'], ignore: () => true }), /every cell/],
      [() => covergroup('a.b', { points }), /a name must not/],
    ]) {
      assert.throws(define, message);
    }
  });

  it('keep instances apart and refuse two definitions under one name', () => {
    const coverage = new FunctionalCoverage();
    coverage.instantiate(onePoint({ bins: { a: 1 } }), 'x').sample(1);
    coverage.instantiate(onePoint({ bins: { a: 1 } }), 'x').sample(1);
    coverage.instantiate(onePoint({ bins: { a: 1 } }), 'y');
    assert.deepEqual(coverage.snapshot().groups[0].instances, [
      { path: 'x', counts: [2] },
      { path: 'y', counts: [0] },
    ]);
    assert.throws(() => coverage.instantiate(onePoint({ bins: { a: 2 } }), 'z'), /two different covergroups/);
  });

  it('allocate nothing when sampling', () => {
    const cover = instance(transfers);
    const sample = { kind: 'read', length: 1, address: 2, error: true };
    const young = () =>
      getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;
    const growth = Array.from({ length: 60 }, () => {
      const before = young();
      for (let i = 0; i < 5000; i++) cover.sample(sample);
      return young() - before;
    });
    // The smallest object is 16 bytes; what is left is the measurement's own.
    assert.ok(growth.slice(-10).filter((bytes) => bytes >= 0 && bytes < 10_000).length >= 8, String(growth));
  });
});

describe('aiming at holes', () => {
  it('picks values that hit the hole, in the type they were written in', () => {
    const spec = {
      yes: true,
      big: bins.range(1n << 70n, 1n << 71n),
      w: bins.wildcard('1??1'),
      s: ['x', 'y'],
    };
    for (let seed = 0; seed < 20; seed++) {
      const cover = instance(onePoint({ bins: spec, ignore: [9, 11, 'x'] }));
      const picked = cover.holes().map((hole) => hole.pick(new Random(seed)).p);
      assert.deepEqual(
        picked.map((value) => typeof value),
        ['boolean', 'bigint', 'number', 'string'],
      );
      for (const value of picked) cover.sample(value);
      assert.equal(cover.percent(), 100);
    }
  });

  it('closes a 1,000-bin cross in under a third of the items that plain random needs', () => {
    const packets = covergroup('packets', {
      points: {
        port: { value: (p) => p.port, bins: bins.each(0, 9) },
        length: { value: (p) => p.length, bins: bins.split(1, 1000, 10) },
        tag: { value: (p) => p.tag, bins: bins.split(0, 249, 10) },
      },
      crosses: { all: ['port', 'length', 'tag'] },
    });
    const random = new Random(1);
    const anyPacket = () => ({
      port: random.int(0, 9),
      length: random.int(1, 1000),
      tag: random.int(0, 249),
    });

    const plain = instance(packets);
    let plainItems = 0;
    for (; plain.percent('all') < 100; plainItems += 10)
      for (let i = 0; i < 10; i++) plain.sample(anyPacket());

    const cover = instance(packets);
    let aimedItems = 0;
    const send = (packet) => {
      cover.sample(packet);
      aimedItems++;
    };
    for (let i = 0; i < 500; i++) send(anyPacket());
    for (const hole of cover.holes('all')) send({ ...anyPacket(), ...hole.pick(random) });

    assert.equal(cover.percent('all'), 100);
    assert.ok(aimedItems * 3 <= plainItems, `${aimedItems} against ${plainItems}`);
  });
});
