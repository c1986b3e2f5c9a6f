import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { InOrderScoreboard, KeyedScoreboard } from 'tsuvm';
import { equalityLike, isEqual } from '../../src/uvm/compare';
import { probe } from '../support/simulate';

const inOrder = (use) => async (test) => use(test.create(InOrderScoreboard, 'board'));
const keyed = (use) => async (test) => use(test.create(KeyedScoreboard, 'board', { key: ({ id }) => id }));

describe('an in-order scoreboard', () => {
  it('pairs items whichever side is ahead, and counts them', async () => {
    const outcome = await probe.run(
      inOrder((board) => {
        [1, 2].forEach(board.expect);
        [1, 2, 3].forEach(board.observe);
        assert.deepEqual([board.matched, board.pending], [2, 1]);
        board.expect(3);
      }),
    );
    assert.deepEqual([outcome.status, outcome.comparisons], ['passed', 3]);
  });

  it('shows the difference field by field', async () => {
    const { failure } = await probe.run(
      inOrder((board) => {
        board.observe({ address: 64, data: [1, 0xff], tag: { last: true } });
        board.expect({ address: 64, data: [1, 0xfe, 3], tag: { last: false } });
      }),
    );
    assert.deepEqual(failure.message.split('\n  '), [
      'board: item 1 differs in data[], tag.last',
      'data[1]: expected 0xfe, got 0xff',
      'data[2]: expected 3, got undefined',
      'tag.last: expected false, got true',
      'expected: {address: 0x40, data: [1, 0xfe, 3], tag: {last: false}}',
      'actual:   {address: 0x40, data: [1, 0xff], tag: {last: true}}',
    ]);
  });

  it('reports leftovers of either side', async () => {
    await probe.fails(
      'failed',
      /2 expected but never observed, starting with\n {2}1\n {2}2/,
      inOrder((board) => [1, 2].forEach(board.expect)),
    );
    await probe.fails(
      'failed',
      /1 observed but never expected/,
      inOrder((board) => board.observe(1)),
    );
  });

  it('forgets them when cleared', () => probe.passes(inOrder((board) => (board.expect(1), board.clear()))));
});

describe('a keyed scoreboard', () => {
  const items = [
    { id: 1, data: 1 },
    { id: 2, data: 2 },
    { id: 1, data: 3 },
  ];
  const observing = (...order) =>
    keyed((board) => (items.forEach(board.expect), order.forEach((index) => board.observe(items[index]))));

  it('lets keys overtake each other', () => probe.passes(observing(1, 0, 2)));
  it('keeps the order within a key', () => probe.fails('failed', /differs in data/, observing(2, 0, 1)));
  it('reports leftovers', () =>
    probe.fails('failed', /1 expected but never observed.*\n.*id: 2/, observing(0, 2)));
  it('forgets them when cleared', () =>
    probe.passes(keyed((board) => (board.expect(items[0]), board.clear()))));
});

describe('the comparison', () => {
  it("agrees with Node's on plain data", () => {
    const { data } = fc.letrec((tie) => ({
      data: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(0, 1, '1', '', true, false, null),
        fc.array(tie('data'), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom('0', 'b'), tie('data'), { noNullPrototype: true }),
      ),
    }));
    const agrees = (a, b) => isEqual(a, b) === isDeepStrictEqual(a, b) && isEqual(a, structuredClone(a));
    fc.assert(fc.property(data, data, agrees), { seed: 1, numRuns: 2000 });
  });

  it('gives the same answers in the form that is made for one shape', () => {
    const item = fc.oneof(
      fc.dictionary(fc.constantFrom('a', 'b', '"c\n'), fc.constantFrom(1, 2, undefined)),
      fc.constant(null),
    );
    const agrees = (example, a, b) => equalityLike(example)(a, b) === isEqual(a, b);
    fc.assert(fc.property(item, item, item, agrees), { seed: 1, numRuns: 3000 });
  });

  it('refuses objects that show no field', () => {
    class Secret {
      #value = 1;
      get value() {
        return this.#value;
      }
    }
    for (const make of [() => new Secret(), () => new Date(), () => new DataView(new ArrayBuffer(1))])
      assert.throws(() => isEqual({ inner: make() }, { inner: make() }), /has no public fields to compare/);
    assert.ok(isEqual({}, Object.create(null)));
  });

  it('looks inside typed arrays, sets and maps, and across number and bigint', () => {
    assert.ok(isEqual([1, 2], Uint8Array.of(1, 2)) && isEqual(5n, 5));
    assert.ok(
      !isEqual(new Set([1]), new Set([2])) &&
        !isEqual(new Map([[1, 2]]), new Map([[1, 3]])) &&
        !isEqual(5n, 6),
    );
  });
});
