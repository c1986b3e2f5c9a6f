import type fc from 'fast-check';
import { type Drawn, hex, rand, type Random, type Sequence } from 'tsuvm';
import type { WishboneItem, WishbonePolicy, WishboneResponse } from 'tsuvm/wishbone';
import { type AddressMap, indices, NOWHERE, type Target } from './parameters';

export type CrossbarSequence = Sequence<WishboneItem, WishboneResponse>;

const PAGE_BYTES = 2 ** 24;
const MAX_BEATS = 18;

/** An access names its target, so that each gets the same share, however much of the address space it has. */
export const access = rand.item({
  target: rand.int(0, NOWHERE),
  /** Which of the target's pages, the 16 MB that the top byte of an address selects. */
  page: rand.bits(8),
  /** A burst from here stays in its page. */
  offset: rand.int(0, PAGE_BYTES - 1 - 4 * MAX_BEATS).dist([0, ':/', 1], [[1, PAGE_BYTES - 1], ':/', 15]),
  write: rand.bool(),
  select: rand.bits(4).dist([15, ':/', 1], [[0, 14], ':/', 1]),
  data: rand.bits(32),
});
type Place = Pick<Drawn<typeof access>, 'target' | 'page' | 'offset'>;

export function addressing(map: AddressMap): (place: Place) => number {
  const pages = indices(NOWHERE + 1).map((target) => map.pagesOf(target));
  return ({ target, page, offset }) => pages[target][page % pages[target].length] * PAGE_BYTES + offset;
}

/** One bus cycle. A `hop` is a block that goes back and forth between two targets. */
const cycle = access.extend({
  kind: rand.enum({
    single: 8,
    block: 2,
    rmw: 2,
    hop: 2,
    constant: 1,
    incrementing: 2,
    wrap4: 1,
    wrap8: 1,
    wrap16: 1,
  }),
  otherTarget: rand.int(0, NOWHERE),
  beats: rand.int(2, MAX_BEATS).dist([[2, 4], ':/', 6], [[5, MAX_BEATS], ':/', 1]),
  /** Clocks without STB before each beat but the first. */
  gap: rand.int(0, 2).dist([0, ':/', 3], [[1, 2], ':/', 1]),
  /** Clocks without CYC before it. With 0 it carries the cycle before it on. */
  idle: rand.int(0, 120).dist([0, ':/', 1], [1, ':/', 5], [[2, 8], ':/', 2], [[9, 120], ':/', 1]),
});
type Cycle = Drawn<typeof cycle>;

function itemOf(drawn: Cycle, addressOf: (place: Place) => number): WishboneItem {
  const { kind, write, select, data, beats, gap, idle } = drawn;
  const address = addressOf(drawn);
  if (kind === 'single') return { address, write, select, data, idle };
  const words = indices(beats).map((beat) => Math.imul(data, 2 * beat + 1) >>> 0);
  if (kind === 'rmw')
    return { idle, block: [false, true].map((write) => ({ address, write, select, data, idle: gap })) };
  if (kind !== 'block' && kind !== 'hop')
    return { burst: kind, address, write, select, data: words, idle, waits: words.map(() => gap) };
  const other = kind === 'hop' ? addressOf({ ...drawn, target: drawn.otherTarget }) : address;
  const block = words.map((data, beat) => {
    return { address: (beat % 2 ? other : address) + 4 * beat, write, select, data, idle: gap };
  });
  return { block, idle };
}

function describe(item: WishboneItem): string {
  const direction = ({ write }: { write: boolean }): string => (write ? 'write' : 'read');
  const after = `after ${item.idle} idle`;
  if ('block' in item)
    return `block ${after}: ${item.block.map((beat) => `${direction(beat)} ${hex(beat.address)}`).join(', ')}`;
  const what = 'burst' in item ? `${item.burst} ${direction(item)} of ${item.data.length}` : direction(item);
  return `${what} at ${hex(item.address)} ${after}`;
}

/** Every kind of bus cycle, aimed at the given targets. */
export function cyclesTo(map: AddressMap, targets: readonly Target[]): fc.Arbitrary<WishboneItem> {
  const addressOf = addressing(map);
  const aimed = cycle.with(({ target, otherTarget }) => [
    target.inside(...targets),
    otherTarget.inside(...targets),
  ]);
  return rand.described(
    aimed.map((drawn) => itemOf(drawn, addressOf)),
    describe,
  );
}

/** Software that keeps giving new values to some of the priority registers. */
export function priorityWrites(map: AddressMap, registers: readonly number[]): fc.Arbitrary<WishboneItem> {
  return rand
    .item({ register: rand.bits(4).inside(...registers), data: rand.bits(32), idle: rand.int(1, 20) })
    .map(({ register, data, idle }) => ({
      address: map.registerBase + 4 * register,
      write: true,
      data,
      idle,
    }));
}

/** Incrementing bursts that run from the end of a page into one with another target. */
export function boundaryBursts(map: AddressMap): fc.Arbitrary<WishboneItem> {
  const firstPages = indices(256).filter(
    (page) => map.targetOf(page << 24) !== map.targetOf((page - 1) << 24),
  );
  return rand
    .item({
      page: rand.bits(8).inside(...firstPages),
      before: rand.int(1, 3),
      after: rand.int(1, 3),
      write: rand.bool(),
      data: rand.bits(32),
      gap: rand.int(0, 1),
    })
    .map(({ page, before, after, write, data, gap }) => ({
      burst: 'incrementing',
      address: (page * PAGE_BYTES - 4 * before) >>> 0,
      write,
      data: indices(before + after).map((beat) => (data + beat) >>> 0),
      waits: indices(before + after).map(() => gap),
    }));
}

/** Sends `count` random items. */
export function traffic<Item, Response>(item: fc.Arbitrary<Item>, count: number): Sequence<Item, Response> {
  return async function traffic(seq) {
    await seq.sendAll(seq.random.items(item, count));
  };
}

export function sending<Item, Response>(...items: Item[]): Sequence<Item, Response> {
  return async function sending(seq) {
    await seq.sendAll(items);
  };
}

/** A slave that is quick or slow, and now and then refuses. */
export function anyPolicy(random: Random): WishbonePolicy {
  return {
    waits: [0, random.pick([0, 1, 2, 5])],
    errorRate: random.pick([0.02, 0.1]),
    retryRate: random.pick([0.02, 0.15]),
  };
}
