import assert from 'node:assert/strict';
import { Interleavings } from '../../tb/pci-bridge/model/interleavings';

const set = (from, to, lane = 'event') => ({ lane, from, to, apply: () => [1] });
const clear = (from, to, lane = 'writes') => ({ lane, from, to, apply: () => [0] });

/** Whether some order of the changes to one bit explains the reads, each `[time, value]`. */
function explains(changes, ...reads) {
  const interleavings = new Interleavings([0]);
  let explained = true;
  for (const change of changes) interleavings.add(change);
  for (const [time, value] of reads) {
    const judge = (_possible, fitted) => (explained &&= fitted);
    interleavings.add({ from: time, to: time, fits: ([bit]) => bit === value, judge });
  }
  interleavings.closeUntil(Infinity);
  return explained;
}

describe("the bridge model's register races", () => {
  it('allow either value only while an event is on its way', () => {
    const outcomes = [5, 15, 25].map((time) =>
      [0, 1].filter((value) => explains([set(10, 20)], [time, value])),
    );
    assert.deepEqual(outcomes, [[0], [0, 1], [1]]);
  });

  it('do not let an event that has been seen be unseen', () => {
    assert.ok(explains([set(10, 20)], [12, 0], [14, 1]));
    assert.ok(!explains([set(10, 20)], [12, 1], [14, 0]));
  });

  it('allow either winner of a race, but hold later reads to it', () => {
    const race = [set(10, 20), clear(15, 16)];
    assert.ok(explains(race, [30, 0], [40, 0]));
    assert.ok(explains(race, [30, 1], [40, 1]));
    assert.ok(!explains(race, [30, 0], [40, 1]));
    assert.ok(!explains(race, [12, 1], [30, 1]));
  });

  it('keep the changes of one lane in order', () => {
    assert.ok(!explains([set(10, 20, 'one'), clear(11, 19, 'one')], [30, 1]));
  });

  it('let an optional change be lost', () => {
    const optional = [{ ...set(10, 20), optional: true }];
    assert.ok(explains(optional, [30, 0]) && explains(optional, [30, 1]));
  });
});
