import assert from 'node:assert/strict';
import { probe, probeSimulator, startProbe } from '../support/simulate';

const inProcess = probeSimulator({ link: 'inproc' });

/** What a run shows: its end, and each row that a tap on every edge delivered. */
async function observe(backEnd, body, options) {
  const rows = [];
  const { status, time, cycles, failure } = await backEnd.run(async (test) => {
    const { sim, dut } = test;
    test.countComparisons();
    await startProbe(test);
    sim.tap({ clock: dut.clk_i, signals: { d: dut.d_i } }, ({ d }, _, cycle) => rows.push(`${cycle}:${d}`));
    await body(test);
  }, options);
  return { status, time, cycles, message: failure?.message, rows: rows.join() };
}

const atCycle = ({ sim, dut }, wanted, action) =>
  sim.tap({ clock: dut.clk_i, signals: {} }, (_, __, cycle) => cycle === wanted && action());

describe('a simulator that runs on unasked', () => {
  const likeOneThatWaits = (name, status, body, options) =>
    it(name, async () => {
      let permissions = 0;
      const wrapLink = (link) => ({
        exchange: (request, length, mayRunOn) =>
          link.exchange(request, length, () => Boolean(mayRunOn?.() && ++permissions)),
        close: () => link.close(),
      });
      const ahead = await observe(probe, body, { ...options, wrapLink });
      assert.deepEqual(ahead, await observe(inProcess, body, options));
      assert.equal(ahead.status, status);
      assert.ok(permissions > 5);
    });

  likeOneThatWaits('stops where a wait ends', 'passed', async ({ dut }) => {
    for (const cycles of [3000, 1, 700, 2, 4096]) {
      await dut.clk_i.cycles(cycles);
      dut.d_i.value = cycles & 0xff;
    }
  });

  likeOneThatWaits('stops for a task that a row wakes', 'passed', async (test) => {
    for (const cycle of [2000, 3000, 6000]) {
      const seen = test.sim.event();
      atCycle(test, cycle, () => seen.set());
      await seen.wait();
      test.dut.d_i.value = cycle / 1000;
    }
  });

  likeOneThatWaits('takes what a listener writes', 'passed', async (test) => {
    atCycle(test, 2500, () => (test.dut.d_i.value = 7));
    await test.dut.clk_i.cycles(5000);
  });

  it('loses no row and no write when a listener is an async function', async () => {
    const { rows, status } = await observe(probe, async (test) => {
      atCycle(test, 2500, async () => {
        for (let turn = 0; turn < 10; turn++) await null;
        test.dut.d_i.value = 7;
      });
      await test.dut.clk_i.cycles(9000);
    });
    assert.deepEqual([status, rows.split(',').length, rows.endsWith(':7')], ['passed', 9000, true]);
  });

  it('ends the run if a write comes from outside while it does', async () => {
    let write;
    const wrapLink = (link) => ({
      async exchange(request, length, mayRunOn) {
        let permitted = false;
        const reply = await link.exchange(request, length, () => (permitted = Boolean(mayRunOn?.())));
        if (permitted) write();
        return reply;
      },
      close: () => link.close(),
    });
    const body = async (test) => {
      write = () => (test.dut.d_i.value = 7);
      await startProbe(test);
      await test.dut.clk_i.cycles(9000);
    };
    await probe.fails('error', /acted on the simulation from outside/, body, { wrapLink });
  });

  likeOneThatWaits('stops when a listener fails', 'failed', async (test) => {
    atCycle(test, 4000, () => test.fail('wrong'));
    await test.dut.clk_i.cycles(100_000);
  });

  likeOneThatWaits('stops at the cycle limit', 'failed', ({ dut }) => dut.clk_i.cycles(100_000), {
    maxCycles: 30_000,
  });
});
