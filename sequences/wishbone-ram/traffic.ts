import fc from 'fast-check';
import { rand, type Sequence } from 'tsuvm';
import type { WishboneAccess, WishboneItem, WishboneResponse } from 'tsuvm/wishbone';

export const RAM_BYTES = 4096;

export type RamSequence = Sequence<WishboneItem, WishboneResponse>;

const word = fc.nat(0xffff_ffff);
const select = fc.nat(15);
const idle = fc.nat(3);
const inside = fc.nat(RAM_BYTES / 4 - 1).map((index) => index * 4);
/** Mostly inside the RAM, and often near its end, so that bursts run over it. */
const anywhere = fc.oneof(
  { weight: 12, arbitrary: inside },
  { weight: 3, arbitrary: fc.integer({ min: -16, max: 16 }).map((index) => RAM_BYTES + index * 4) },
  { weight: 1, arbitrary: fc.integer({ min: 12, max: 31 }).map((bit) => 2 ** bit) },
);

const access = fc.record({ address: anywhere, write: fc.boolean(), data: word, select, idle });

const burst = fc.record({
  burst: fc.constantFrom('constant', 'incrementing', 'wrap4', 'wrap8', 'wrap16'),
  address: anywhere,
  write: fc.boolean(),
  data: fc.array(word, { minLength: 1, maxLength: 20, size: 'max' }),
  select,
  idle,
  waits: fc.array(fc.constantFrom(0, 0, 0, 1, 2), { maxLength: 19, size: 'max' }),
});

const block = fc.record({ block: fc.array(access, { minLength: 1, maxLength: 6 }), idle });

const readModifyWrite = access.map((item) => ({
  block: [false, true].map((write): WishboneAccess => ({ ...item, write })),
}));

/** Classic transfers with no gap between them: two clocks each. */
export const backToBack = rand.item({
  address: rand.int(0, RAM_BYTES - 4).aligned(4),
  write: rand.bool(),
  data: rand.bits(32),
  select: rand.bits(4),
  idle: rand.int(0, 0),
});

export const anyItem: fc.Arbitrary<WishboneItem> = fc.oneof(access, burst, block, readModifyWrite);

export function traffic(item: fc.Arbitrary<WishboneItem>, count: number): RamSequence {
  return async function traffic(seq) {
    await seq.sendAll(seq.random.items(item, count));
  };
}

/** Writes every word, since the RAM starts with random contents. */
export const fill: RamSequence = async (seq) => {
  const data = Array.from({ length: RAM_BYTES / 4 }, () => seq.random.word());
  await seq.send({ burst: 'incrementing', address: 0, write: true, data });
};
