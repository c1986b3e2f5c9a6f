import assert from 'node:assert/strict';
import { Random } from 'tsuvm';

export const sample = (arbitrary, count, seed = 1) => [...new Random(seed).items(arbitrary, count)];

export const range = (low, high) => Array.from({ length: high - low + 1 }, (_, index) => low + index);

/** Pearson's statistic and the value that chance exceeds once in 1,000 (Wilson and Hilferty's formula). */
export function chiSquare(observed, weights: Map<unknown, number>) {
  const counts = new Map([...weights.keys()].map((key) => [key, 0]));
  for (const key of observed) {
    assert.ok(counts.has(key), `${key} should never come`);
    counts.set(key, counts.get(key) + 1);
  }
  const total = [...weights.values()].reduce((a, b) => a + b);
  let statistic = 0;
  for (const [key, weight] of weights) {
    const expected = (observed.length * weight) / total;
    assert.ok(expected >= 5, `too few samples for ${String(key)}`);
    statistic += (counts.get(key) - expected) ** 2 / expected;
  }
  const freedom = weights.size - 1;
  const spread = 2 / (9 * freedom);
  return { statistic, limit: freedom * (1 - spread + 3.09 * Math.sqrt(spread)) ** 3 };
}

/** Asserts that the values come in proportion to `[value, weight]` entries. */
export function assertFollows(observed, entries) {
  const { statistic, limit } = chiSquare(observed, new Map(entries));
  assert.ok(statistic < limit, `chi-square is ${statistic.toFixed(1)}, above ${limit.toFixed(1)}`);
}

export function assertUniform(observed, values) {
  assertFollows(
    observed,
    values.map((value) => [value, 1]),
  );
}
