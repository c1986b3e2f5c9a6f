import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Random } from 'tsuvm';

const words = (random) => Array.from({ length: 8 }, () => random.word());

describe('Random', () => {
  it('ends its items when a loop over them is left, as a generator does', () => {
    const items = new Random(1).items(fc.constant(7), 4);
    const [first] = items;
    assert.deepEqual([first, ...items], [7]);
  });

  it('depends on the seed and the path alone', () => {
    const parent = new Random(7);
    const before = words(parent.stream('env').stream('agent'));
    parent.word();
    assert.deepEqual(words(parent.stream('env.agent')), before);
    assert.notDeepEqual(words(new Random(8, 'env.agent')), before);
    assert.notDeepEqual(words(new Random(7, 'env.other')), before);
  });

  it('keeps noise from shifting stimulus', () => {
    const noisy = new Random(1);
    noisy.int(0, 9);
    assert.deepEqual([...noisy.items(fc.nat(), 5)], [...new Random(1).items(fc.nat(), 5)]);
  });

  it('reaches both ends of a range and nothing beyond', () => {
    const random = new Random(3);
    const seen = new Set(Array.from({ length: 200 }, () => random.int(-2, 2)));
    assert.deepEqual(seen, new Set([-2, -1, 0, 1, 2]));
    assert.ok(random.int(2 ** 40, 2 ** 41) >= 2 ** 40);
  });

  it('follows weights and probabilities', () => {
    const random = new Random(4);
    const share = (trial) => Array.from({ length: 10_000 }, trial).filter(Boolean).length / 10_000;
    const choices = [
      [1, true],
      [0, true],
      [3, false],
    ];
    assert.ok(Math.abs(share(() => random.weighted(choices)) - 0.25) < 0.02);
    assert.ok(Math.abs(share(() => random.chance(0.1)) - 0.1) < 0.02);
  });

  it('refuses choices that are empty', () => {
    const random = new Random(5);
    assert.throws(() => random.int(3, 2), /min <= max, got 3 and 2/);
    assert.throws(() => random.pick([]), /at least one choice/);
    assert.throws(() => random.weighted([[0, 'never']]), /weight above zero/);
  });
});
