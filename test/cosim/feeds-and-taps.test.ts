import assert from 'node:assert/strict';
import { describeEverywhere, startProbe } from '../support/simulate';

/** The feed's pins at each edge, as `frame valid data` with `-` for low. */
function watch({ sim, dut }) {
  const seen = [];
  sim.tap({ clock: dut.clk_i, signals: { frame: dut.frame_i, valid: dut.valid_i, d: dut.d_i } }, (row) =>
    seen.push(`${row.frame ? 'F' : '-'}${row.valid ? row.d : '-'}`),
  );
  return seen;
}

function makeFeed({ sim, dut }, options) {
  const pins = {
    valid: dut.valid_i,
    frame: dut.frame_i,
    drive: { d: dut.d_i },
    capture: { inverse: dut.inverse_o },
  };
  return sim.feed({ clock: dut.clk_i, ...pins, ...options });
}

/** Plays the other side: one letter an edge, for (r)eady, re(t)ry, (a)bort, re(s)et or none. */
function answer({ sim, dut }, script) {
  const feed = sim.feed({
    clock: dut.clk_i,
    drive: { r: dut.ready_i, t: dut.retry_i, a: dut.abort_i, s: dut.rst_i },
  });
  for (const letter of script)
    feed.push({ r: +(letter === 'r'), t: +(letter === 't'), a: +(letter === 'a'), s: +(letter === 's') });
  return { ready: dut.ready_i, abort: dut.abort_i, retry: { when: dut.retry_i, idle: 1, limit: 2 } };
}

const checkOn = (probe) => (name, body) =>
  it(name, () => probe.passes(async (test) => (await startProbe(test), body(test))));

describeEverywhere('a feed', (probe) => {
  const check = checkOn(probe);

  async function play(test, script, rows, options) {
    const seen = watch(test);
    const feed = makeFeed(test, { ...answer(test, script), ...options });
    const outcomes = [];
    const onResponse = ({ outcome, retries }) => outcomes.push(outcome + (retries || ''));
    rows.forEach((row, index) => feed.push({ d: index + 1 }, { ...row, onResponse }));
    await feed.drained();
    return [seen.join(' '), outcomes.join(' ')];
  }

  check('offers a row until it is taken, after its idle cycles', async (test) => {
    assert.deepEqual(await play(test, '.rrrrr', [{}, {}, { idle: 2 }]), [
      'F1 F1 F2 -- -- F3',
      'done done done',
    ]);
  });

  check('holds the frame through the idle cycles of a group', async (test) => {
    const rows = [{ more: true }, { idle: 1 }, { idle: 1 }];
    assert.deepEqual(await play(test, 'rrrrr', rows), ['F1 F- F2 -- F3', 'done done done']);
  });

  check('retries up to its limit', async (test) => {
    assert.deepEqual(await play(test, 't.rt.t.t.t', [{}, {}, { noRetry: true }]), [
      'F1 -- F1 F2 -- F2 -- F2 -- F3',
      'done1 gave-up2 gave-up',
    ]);
  });

  check('drops the rest of a group on abort', async (test) => {
    const rows = [{ more: true }, { more: true }, {}, {}];
    assert.deepEqual(await play(test, 'ra.r', rows), ['F1 F2 -- F4', 'done aborted dropped done']);
  });

  check('ends a group on reset and goes on after it', async (test) => {
    const result = await play(test, '..ss.r', [{ more: true }, {}, {}], { reset: test.dut.rst_i });
    assert.deepEqual(result, ['-- F1 F1 -- -- F3', 'reset dropped done']);
  });

  check('gives a response with the values at the handshake', async (test) => {
    const response = await makeFeed(test).transfer({ d: 0x0f }, { idle: 1 });
    assert.deepEqual(response, { outcome: 'done', retries: 0, time: 25_000, values: { inverse: 0xf0 } });
    assert.equal(test.sim.now, 25_000);
  });

  check('drops its rows when cleared', async (test) => {
    const feed = makeFeed(test, { ready: test.dut.ready_i });
    const outcomes = [];
    for (const d of [1, 2]) feed.push({ d }, { onResponse: ({ outcome }) => outcomes.push(outcome) });
    await test.dut.clk_i.cycles(3);
    feed.clear();
    await test.sim.settled();
    assert.deepEqual([outcomes, feed.pending, test.dut.valid_i.value], [['dropped', 'dropped'], 0, 0]);
  });

  check('refuses a row that does not fit, and stays usable', async (test) => {
    const feed = makeFeed(test);
    assert.throws(() => feed.push({ d: 256 }), /256 does not fit the 8-bit unsigned signal d_i/);
    assert.throws(() => feed.push({}), /undefined does not fit/);
    assert.throws(() => feed.push({ d: 1 }, { idle: -1 }), /idle must be a whole number/);
    assert.throws(() => makeFeed(test, { drive: { q: test.dut.q_o } }), /q_o is an output/);
    assert.equal((await feed.transfer({ d: 1 })).outcome, 'done');
  });

  check('carries wide values', async ({ sim, dut }) => {
    const feed = sim.feed({
      clock: dut.clk_i,
      drive: { wide: dut.wide_i, d: dut.d_i },
      capture: { wide: dut.wide_o, odd: dut.odd_o },
    });
    const { values } = await feed.transfer({ wide: (1n << 99n) - 1n, d: 3 });
    assert.deepEqual(values, { wide: 1n << 99n, odd: (1n << 33n) - 1n });
  });

  it('puts the same on the pins whatever its window', async () => {
    const traces = [];
    for (const window of [1, 7, 2048]) {
      await probe.passes(async (test) => {
        await startProbe(test);
        const seen = watch(test);
        const feed = makeFeed(test, { window, ready: test.dut.count_o.isNot(0, 3) });
        feed.supply(() =>
          feed.push(
            { d: test.random.int(0, 9) },
            { idle: test.random.int(0, 2), more: test.random.chance(0.5) },
          ),
        );
        await test.dut.clk_i.cycles(600);
        traces.push(seen.join(' '));
      });
    }
    assert.equal(traces[0].split(' ').length, 600);
    assert.deepEqual(traces, [traces[0], traces[0], traces[0]]);
  });
});

describeEverywhere('a tap', (probe) => {
  const check = checkOn(probe);

  async function rowsOf({ sim, dut }, options, cycles = 8) {
    const rows = [];
    sim.tap({ clock: dut.clk_i, signals: { count: dut.count_o }, ...options }, (row) =>
      rows.push(Object.values(row)[0]),
    );
    await dut.clk_i.cycles(cycles);
    return rows;
  }

  check('gives the values from before each edge where its condition holds', async (test) => {
    assert.deepEqual(await rowsOf(test, { when: test.dut.count_o.is(2, 3) }), [2, 6]);
  });

  check('can give the edge after that too', async (test) => {
    assert.deepEqual(await rowsOf(test, { when: test.dut.count_o.is(2, 3), andNext: true }), [2, 3, 6, 7]);
  });

  check('can leave out repeated rows', async (test) => {
    await test.sim.settled();
    assert.deepEqual(
      await rowsOf(test, { signals: { half: test.dut.half_count_o }, changesOnly: true }),
      [0, 1, 2, 3, 4],
    );
  });

  check('works on falling edges and on a clock made in the design', async (test) => {
    await test.sim.settled();
    const both = await test.sim.all(
      () => rowsOf(test, { edge: 'falling' }, 3),
      () => rowsOf(test, { clock: test.dut.half_clk_o }, 6),
    );
    assert.deepEqual(both, [
      [0, 1, 2, 3, 4, 5],
      [0, 2, 4],
    ]);
  });

  check('delivers the rows of all taps in time order, with the time of each', async ({ sim, dut }) => {
    sim.clock(dut.other_clk_i, '14ns');
    const rows = [];
    for (const clock of [dut.clk_i, dut.other_clk_i]) {
      sim.tap({ clock, signals: {} }, (_, time, cycle) => rows.push([time, sim.now, cycle]));
    }
    await sim.timer('22ns');
    assert.deepEqual(rows, [
      [12_000, 12_000, 1],
      [15_000, 15_000, 2],
      [25_000, 25_000, 3],
      [26_000, 26_000, 2],
    ]);
  });

  it('fails the run at the time of the row', async () => {
    const { failure } = await probe.fails('failed', /count 200/, async (test) => {
      await startProbe(test);
      test.sim.tap(
        { clock: test.dut.clk_i, signals: { n: test.dut.count_o } },
        ({ n }) => n === 200 && test.fail('count 200'),
      );
      await test.dut.clk_i.cycles(100_000);
    });
    assert.equal(failure.time, 2_015_000);
  });

  it('wakes a task at the same time however many other taps there are', async () => {
    const wakeTime = async (extraTaps) => {
      const { time } = await probe.passes(async (test) => {
        const { sim, dut } = test;
        await startProbe(test);
        const seen = sim.event();
        for (let tap = 0; tap < extraTaps; tap++)
          sim.tap({ clock: dut.clk_i, signals: { wide: dut.wide_o } }, () => undefined);
        sim.tap({ clock: dut.clk_i, signals: {} }, (_, __, cycle) => cycle === 5000 && seen.set());
        await seen.wait();
      });
      return time;
    };
    const alone = await wakeTime(0);
    assert.ok(alone >= 49_995_000 && alone < 65_000_000);
    assert.equal(await wakeTime(3), alone);
  });
});
