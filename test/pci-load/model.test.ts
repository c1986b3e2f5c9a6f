import assert from 'node:assert/strict';
import fc from 'fast-check';
import { simulatePciLoad } from 'tsuvm/pci-load';
import { sweep } from '../../src/pci-load/sweep';
import { scenarioOf } from './scenarios';

function run(masters, settings, seed = 1) {
  const events = [];
  const onEvent = (event) => events.push(event);
  const trial = simulatePciLoad(scenarioOf(masters, settings), { load: 1, seed, onEvent });
  const turns = events.filter(({ kind }) => kind === 'selected');
  return { ...trial, events, order: turns.map(({ master }) => master).join('') };
}
const latency = (master, bus) => run([master], { bus }).masters[0].longestLatency;
const sum = (values) => values.reduce((a, b) => a + b, 0);

describe('the load model', () => {
  it('spends a clock on the grant, the address, a turnaround, each word and each wait', () => {
    assert.equal(latency({}), 102);
    assert.equal(latency({ direction: 'read' }), 103);
    assert.equal(latency({ waits: 2 }), 302);
    assert.equal(latency({}, { grant: 'clocked' }), 104);
  });

  it('moves eight bytes a phase on 64 bits, and only what is left in the last', () => {
    const [tally] = run([{ buffer: 403 }], { bus: { bits: 64 } }).masters;
    assert.deepEqual([tally.dataPhases, tally.transmitted, tally.longestLatency], [51, 403, 53]);
  });

  it('has twice the clocks between buffers at 66 MHz', () => {
    const at = (mhz) => run([{ period: 100 }], { bus: { mhz } }).masters[0];
    assert.deepEqual([at(33).generated, at(33).overruns], [4000, 5]);
    assert.deepEqual([at(66).generated, at(66).overruns], [2000, 0]);
  });

  it('keeps the rate of a period that is a few clocks and a fraction', () => {
    assert.equal(run([{ buffer: 4, period: 2.5 }]).masters[0].generated, 1600);
  });

  it('loses a buffer that comes in the last data phase of the one before, and none that comes later', () => {
    assert.equal(run([{ period: 101 }]).masters[0].overruns, 5);
    assert.equal(run([{ period: 102 }]).masters[0].overruns, 0);
  });

  it('leaves one idle clock between transactions with an instant grant', () => {
    const [first, second] = run([{ priority: 1 }, {}]).masters;
    assert.equal(second.longestLatency - first.longestLatency, 1 + 1 + 100);
  });

  it('pre-empts only for a priority that is no lower, and only once the timer has run out', () => {
    const rivalLatency = (priority, latencyTimer) =>
      run([
        { priority: 1, latencyTimer },
        { priority, start: 10, buffer: 4 },
      ]).masters[1].longestLatency;
    assert.deepEqual([rivalLatency(2, 0), rivalLatency(2, 40), rivalLatency(2, 500)], [6, 35, 95]);
    assert.deepEqual([rivalLatency(1, 40), rivalLatency(0, 0)], [35, 95]);
  });

  it('serves by priority, lets equals take turns, and ignores priorities when it rotates', () => {
    const masters = [1, 1, 2].map((priority) => ({ priority, latencyTimer: 50 }));
    assert.equal(run(masters).order, '20101');
    assert.equal(run(masters, { bus: { arbitration: 'rotating' } }).order, '012012');
  });

  it('draws each wait evenly and independently', () => {
    const once = [{ buffer: 48, period: 200, waits: 8, randomWaits: true }];
    const [{ transferTimes }] = run(once, { clocks: 2e6, slot: 2e6, bins: 13 }).masters;
    const moment = (of) => sum([...transferTimes].map(([clocks, count]) => of(clocks) * count)) / 10_000;
    assert.ok(Math.abs(moment((clocks) => clocks) - 61) < 0.3);
    assert.ok(Math.abs(moment((clocks) => (clocks - 61) ** 2) - 80) < 4);
  });

  it('gives the same for the same seed, and begins elsewhere for another', () => {
    const masters = [{ start: undefined, period: 500, waits: 3, randomWaits: true }];
    assert.deepEqual(run(masters, {}, 5), run(masters, {}, 5));
    assert.notEqual(run(masters, {}, 5).events[0].clock, run(masters, {}, 6).events[0].clock);
  });

  it('counts data in the slot in which it moves, the short last one too', () => {
    const [{ slots }] = sweep(scenarioOf([{ buffer: 4000, start: 48 }], { clocks: 250 }));
    assert.deepEqual(slots, [
      { end: 100, utilisation: 0.5 },
      { end: 200, utilisation: 1 },
      { end: 250, utilisation: 1 },
    ]);
  });

  it('accounts for every byte, tells events in order, and does not depend on the slot', () => {
    const master = fc.record({
      direction: fc.constantFrom('read', 'write'),
      priority: fc.nat(2),
      buffer: fc.integer({ min: 1, max: 200 }),
      period: fc.integer({ min: 4, max: 600 }).map((halves) => halves / 2),
      waits: fc.nat(8),
      latencyTimer: fc.nat(40),
      start: fc.nat(100),
    });
    const bus = fc.record({
      bits: fc.constantFrom(32, 64),
      arbitration: fc.constantFrom('fixed', 'rotating'),
      grant: fc.constantFrom('clocked', 'instant'),
    });
    const holds = (masters, bus) => {
      const trial = run(masters, { bus });
      trial.masters.forEach(({ generated, transmitted, overruns }, index) => {
        const inHand = generated - transmitted - overruns * masters[index].buffer;
        assert.ok(inHand >= 0 && inHand <= masters[index].buffer);
      });
      assert.equal(sum(trial.dataClocks), sum(trial.masters.map(({ dataPhases }) => dataPhases)));
      assert.ok(trial.events.every(({ clock }, index, all) => index === 0 || clock >= all[index - 1].clock));
      // With a slot of one clock it takes every phase by itself.
      const stepped = run(masters, { bus, slot: 1 });
      assert.deepEqual(stepped.masters, trial.masters);
      assert.ok(stepped.dataClocks.every((moved) => moved <= 1));
    };
    fc.assert(fc.property(fc.array(master, { minLength: 1, maxLength: 5 }), bus, holds), { seed: 1 });
  });

  it('refuses a load of nothing, and a sweep that would take too long', () => {
    assert.throws(
      () => simulatePciLoad(scenarioOf([{}]), { load: 0, seed: 1 }),
      /at load 0, m0 has a buffer/,
    );
    const long = { clocks: 1e9, slot: 1e9 };
    assert.throws(() => sweep(scenarioOf([{}], { ...long, seeds: 6 })), /6000000000 clocks.*lower clocks/);
    assert.throws(
      () => sweep(scenarioOf([{ period: 2 }], long)),
      /buffers in all, and the limit is 100000000;/,
    );
  });
});
