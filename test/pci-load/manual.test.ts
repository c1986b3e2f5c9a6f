// The figures are those of the PCISIM User's Manual, each from one run with a seed that it does not give.
import assert from 'node:assert/strict';
import { sweep } from '../../src/pci-load/sweep';
import { trace } from '../../src/pci-load/trace';
import { example } from './scenarios';

function assertWithin(percent, actual, expected) {
  actual.forEach((value, index) =>
    assert.ok(
      Math.abs(value / expected[index] - 1) <= percent / 100,
      `${value} is far from ${expected[index]}`,
    ),
  );
}

describe("PCISIM's first example", () => {
  let results;
  before(() => (results = sweep(example)));
  const each = (of) => results.map(of);

  it('generates and transmits its bytes to within 3% at all five loads', () => {
    assert.deepEqual(
      each(({ load }) => load),
      [0.2, 0.4, 0.6, 0.8, 1],
    );
    assertWithin(
      3,
      each(({ generated }) => generated),
      [3095840, 6259264, 9289568, 12384384, 15477152],
    );
    assertWithin(
      3,
      each(({ transmitted }) => transmitted),
      [3095840, 6258320, 9203340, 11524484, 13723040],
    );
  });

  it('overruns from load 0.6 on', () => {
    assert.deepEqual(
      each(({ overruns }) => overruns > 0),
      [false, false, true, true, true],
    );
  });

  it('has its mean bursts, more loosely for the masters that are pre-empted more', () => {
    const bursts = (master) => each(({ masters }) => masters[master].meanBurst);
    assertWithin(0, bursts(0), [12, 12, 12, 12, 12]);
    assertWithin(1, bursts(1), [1018.5, 1018.5, 1018.5, 1018.5, 1017.4]);
    assertWithin(5, bursts(2), [256, 235.5, 253.7, 245.2, 244.8]);
    assertWithin(15, bursts(3), [2730.7, 1068.5, 702.2, 569.9, 409.6]);
  });

  it('has its trace, given the same first buffers', () => {
    const starts = [1e6, 2132, 1058, 1e6];
    const masters = example.masters.map((master, index) => ({ ...master, start: starts[index] }));
    const lines = [];
    const bus = { ...example.bus, grant: 'instant' };
    trace({ ...example, bus, masters, clocks: 99_999 }, 1, (line) => lines.push(line));
    // These two follow a thousand random waits each.
    const [afterSecond] = lines.splice(16, 1);
    const [afterFirst] = lines.splice(7, 1);
    const clockOf = (line) => Number(/^ *(\d+) {2}master 3: selected$/.exec(line)[1]);
    assertWithin(2, [afterFirst, afterSecond].map(clockOf), [4182, 9567]);
    assert.deepEqual(lines.slice(0, 17), [
      'load 1, seed 1',
      ' 1058  master 3: new buffer, 1024 bytes generated so far',
      ' 1058  master 3: selected',
      ' 2132  master 2: new buffer, 5120 bytes generated so far',
      ' 2132  master 2: selected',
      ' 2410  master 3: new buffer, 6144 bytes generated so far',
      ' 3762  master 3: overrun',
      ' 5114  master 3: new buffer, 8192 bytes generated so far',
      ' 5114  master 3: selected',
      ' 6466  master 3: new buffer, 9216 bytes generated so far',
      ' 6466  master 3: selected',
      ' 7539  master 2: new buffer, 13312 bytes generated so far',
      ' 7539  master 2: selected',
      ' 7818  master 3: new buffer, 14336 bytes generated so far',
      ' 9170  master 3: overrun',
      '10522  master 3: new buffer, 16384 bytes generated so far',
      '10522  master 3: selected',
    ]);
    assert.equal(lines.filter((line) => line.endsWith(': overrun')).length, 10);
    assert.equal(lines.at(-1), 'overruns not shown: 8');
  });
});

describe("PCISIM's second example", () => {
  it('has its commonest utilisation and transfer times', () => {
    const [first, second, third, fourth] = example.masters;
    const masters = [
      first,
      second,
      { ...third, buffer: 4096, waits: 2, randomWaits: true },
      { ...fourth, waits: 0, randomWaits: false },
    ];
    const [light, full] = sweep({ ...example, masters, loads: [0.2, 1], slot: 10_000, seeds: 3 });
    const commonest = ({ transferTimes }) => [...transferTimes].sort((a, b) => b[1] - a[1])[0][0] / 10;
    assert.ok(light.slots.filter(({ utilisation }) => utilisation === 0.1024).length > 500);
    assert.deepEqual(light.masters.slice(0, 3).map(commonest), [1, 2, 2]);
    assertWithin(20, [commonest(light.masters[3])], [1.2]);
    assert.deepEqual([...full.masters[0].transferTimes.keys()], [10]);
    assertWithin(5, [commonest(full.masters[3])], [4]);
  });
});
