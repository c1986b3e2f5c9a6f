import assert from 'node:assert/strict';
import { describeEverywhere, startProbe } from '../support/simulate';

describeEverywhere('the timing model', (probe) => {
  const check = (name, body) =>
    it(name, () => probe.passes(async (test) => (await startProbe(test), body(test))));

  check('reads as a flip-flop does, and writes after the edge', async ({ sim, dut }) => {
    dut.d_i.value = 7;
    await dut.clk_i.rising();
    dut.d_i.value = 9;
    assert.deepEqual([dut.q_o.value, dut.d_i.value, dut.clk_i.value], [0, 7, 1]);
    await sim.settled();
    assert.deepEqual([dut.q_o.value, dut.inverse_o.value, sim.now], [7, 0xf6, 15_000]);
  });

  check('lets no task see the write of another at the same edge', async ({ sim, dut }) => {
    const [, seen] = await sim.all(
      async () => (await dut.clk_i.rising(), (dut.d_i.value = 1)),
      async () => (await dut.clk_i.rising(), dut.inverse_o.value),
    );
    assert.equal(seen, 0xff);
  });

  check('counts cycles and finds falling edges', async ({ sim, dut }) => {
    await dut.clk_i.cycles(100);
    assert.deepEqual([sim.now, dut.count_o.value], [1_005_000, 99]);
    await dut.clk_i.cycles(0);
    await dut.clk_i.falling();
    assert.deepEqual([sim.now, dut.count_o.value], [1_010_000, 100]);
  });

  check('treats a timer that ends on an edge as that edge', async ({ sim, dut }) => {
    await sim.timer('20ns');
    assert.equal(dut.count_o.value, 1);
    await sim.timer('1ps');
    assert.deepEqual([sim.now, dut.count_o.value], [25_001, 2]);
  });

  check('makes one step of edges that coincide', async ({ sim, dut }) => {
    sim.clock(dut.other_clk_i, '30ns', { delay: '20ns' });
    await dut.other_clk_i.rising();
    await sim.settled();
    assert.deepEqual([sim.now, dut.count_o.value, dut.count_seen_by_other_o.value], [25_000, 2, 1]);
  });

  check('keeps clocks with unrelated periods exact', async ({ sim, dut }) => {
    sim.clock(dut.other_clk_i, '7.003ns', { high: '2ns' });
    await dut.other_clk_i.cycles(1001);
    assert.equal(sim.now, 5000 + 5003 + 1000 * 7003);
    await dut.other_clk_i.falling();
    assert.equal(sim.now, 5000 + 1001 * 7003);
  });

  check('stops a clock and starts it with another period', async ({ sim, dut }) => {
    const clock = sim.clock(dut.other_clk_i, '4ns');
    await dut.other_clk_i.falling();
    clock.stop();
    assert.equal((await sim.first(dut.other_clk_i.rising(), sim.timer('100ns'))).index, 1);
    sim.clock(dut.other_clk_i, '50ns');
    await dut.other_clk_i.cycles(2);
    assert.equal(sim.now, 184_000);
  });

  check(
    'wakes once an edge of a clock made in the design, with the values from before',
    async ({ sim, dut }) => {
      await sim.settled();
      const seen = [];
      for (let edge = 0; edge < 3; edge++) {
        await dut.half_clk_o.rising();
        seen.push([sim.now, dut.half_clk_o.value, dut.half_count_o.value]);
      }
      assert.deepEqual(seen, [
        [15_000, 1, 0],
        [35_000, 1, 1],
        [55_000, 1, 2],
      ]);
    },
  );

  check('sees the edges of a signal that a task writes', async ({ sim, dut }) => {
    sim.fork(async () => (await sim.timer('3ns'), (dut.other_clk_i.value = 1)));
    await dut.other_clk_i.rising();
    assert.equal(sim.now, 8000);
  });

  check('waits for a masked value, settled or at an edge', async ({ sim, dut }) => {
    await dut.count_o.until(0x30, 0xf0);
    assert.deepEqual([sim.now, dut.count_o.value], [485_000, 0x30]);
    await dut.count_o.until(0x30);
    assert.equal(sim.now, 485_000);
    await dut.clk_i.rising([dut.count_o.is(0x33), dut.d_i]);
    assert.deepEqual([sim.now, dut.count_o.value], [525_000, 0x33]);
  });

  check('waits for a change', async ({ sim, dut }) => {
    sim.fork(async () => (await sim.timer('12ns'), (dut.wide_i.value = 1n << 99n)));
    await dut.wide_o.changed();
    assert.deepEqual([sim.now, dut.wide_o.value], [17_000, (1n << 99n) - 1n]);
  });

  check('wakes tasks in the order in which they began to wait', async ({ sim, dut }) => {
    const order = [];
    const waits = [
      () => sim.timer('10ns'),
      () => dut.clk_i.rising(),
      () => sim.timer('10ns'),
      () => dut.clk_i.cycles(1),
    ];
    await sim.all(...waits.map((wait, index) => async () => (await wait(), order.push(index))));
    assert.deepEqual(order, [0, 1, 2, 3]);
  });

  check('carries values of any width', async ({ sim, dut }) => {
    dut.word_i.value = 0x0000_0001;
    dut.odd_i.value = 2 ** 32;
    dut.wide_i.value = 0x5_0000_0000_0000_0001_8000_0000n;
    dut.d_i.value = true;
    await sim.settled();
    assert.deepEqual(
      [dut.word_o.value, dut.odd_o.value, dut.wide_o.value, dut.inverse_o.value],
      [0xffff_fffe, 0xffff_ffffn, 0xa_ffff_ffff_ffff_fffe_7fff_ffffn, 0xfe],
    );
  });

  check('refuses what cannot be done, naming the signal, and carries on', async ({ sim, dut }) => {
    for (const value of [256, -1, 1.5, NaN, undefined, '3']) {
      assert.throws(() => (dut.d_i.value = value), /does not fit the 8-bit unsigned signal d_i/);
    }
    assert.throws(() => (dut.wide_i.value = 1n << 100n), /100-bit unsigned signal wide_i/);
    assert.throws(() => (dut.q_o.value = 1), /q_o is an output/);
    assert.throws(() => dut.qq_o, /probe has no port qq_o; it has .*q_o/);
    assert.throws(() => dut.q_o.rising(), /q_o must be one bit wide/);
    assert.throws(() => dut.clk_i.cycles(-1), /whole number of cycles/);
    assert.throws(() => dut.wide_o.is(0), /at most 32 bits/);
    assert.throws(() => sim.timer(10), /10 is not a duration/);
    assert.throws(() => sim.timer('0.5ps'), /finer than 1ps/);
    assert.throws(() => sim.clock(dut.other_clk_i, '1ps'), /other_clk_i must be high and low/);
    await dut.clk_i.rising();
  });
});
