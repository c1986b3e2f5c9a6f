import assert from 'node:assert/strict';
import { type Drawn, rand, Random } from 'tsuvm';

const burst = rand
  .item({
    kind: rand.enum({ read: 3, write: 1 }),
    address: rand.bits(32).inside([0x1000_0000, 0x1000_ffff], [0x8000_0000, 0x8000_ffff]).aligned(4),
    length: rand.int(1, 16).dist([1, ':=', 40], [[2, 16], ':/', 60]),
    data: rand.array(rand.bits(32), [0, 16]),
  })
  .where({
    inOnePage: ({ address, length }) => address.mod(4096).plus(length.times(4)).le(4096),
    payload: ({ kind, data, length }) => kind.eq('write').ifElse(data.length.eq(length), data.length.eq(0)),
  });
type Burst = Drawn<typeof burst>;

describe('the examples of docs/constraints.md', () => {
  it('makes bursts', () => {
    const random = new Random(1);
    const any: Burst = random.draw(burst);
    const next = random.draw(burst.with({ kind: 'read', address: any.address }));
    const long = random.draw(burst.with(({ length }) => length.gt(8)));
    assert.deepEqual([next.kind, next.address, long.length > 8], ['read', any.address, true]);
    for (const { kind, address, length, data } of random.items(burst, 5000)) {
      assert.ok([0x1000, 0x8000].includes(address >>> 16) && address % 4 === 0);
      assert.equal(address >>> 12, (address + 4 * length - 1) >>> 12);
      assert.equal(data.length, kind === 'write' ? length : 0);
    }
  });

  it('makes memory maps', () => {
    const region = rand
      .item({ base: rand.bits(20), size: rand.int(0x1000, 0x1_0000).aligned(0x1000) })
      .where({ onPage: ({ base }) => base.aligned(0x1000) });
    const memoryMap = rand.item({ regions: rand.array(region, [2, 8]) }).where({
      disjoint: ({ regions }) =>
        regions.pairs((a, b) => a.base.plus(a.size).le(b.base).or(b.base.plus(b.size).le(a.base))),
      budget: ({ regions }) => regions.sum(({ size }) => size).le(0x4_0000),
    });
    for (const { regions } of new Random(1).items(memoryMap, 300)) {
      const sorted = regions.toSorted((a, b) => a.base - b.base);
      assert.ok(
        sorted.every(
          ({ base, size }, n) => base % 4096 === 0 && base + size <= (sorted[n + 1]?.base ?? Infinity),
        ),
      );
      assert.ok(regions.reduce((total, { size }) => total + size, 0) <= 0x4_0000);
    }
  });

  it('names a contradiction', () => {
    const impossible = burst.with(({ address, length }) => [address.mod(4096).eq(4092), length.gt(1)]);
    const message = `Constraints 'inOnePage' and 'with()' contradict each other for the fields as declared:
  address: 0x10000000..0x1000fffc, 0x80000000..0x8000fffc in steps of 4
  length: 1..16`;
    assert.throws(() => new Random(1).draw(impossible), { name: 'ConstraintError', message });
  });
});
