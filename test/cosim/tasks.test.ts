import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Timeout } from 'tsuvm';
import { describeEverywhere } from '../support/simulate';

describeEverywhere('tasks', (probe) => {
  const check = (name, body) => it(name, () => probe.passes(body));

  check('gives the result of a forked task', async ({ sim }) => {
    const task = sim.fork(async () => (await sim.timer('3ns'), 42));
    assert.deepEqual([task.done, await task.join(), task.done, sim.now], [false, 42, true, 3000]);
  });

  check('cancels a task with its children, running their finally blocks', async ({ sim }) => {
    const ended = [];
    const sleeper = (name) => sim.timer('1us').finally(() => ended.push(name));
    const task = sim.fork(async () => (sim.fork(() => sleeper('child')), sleeper('parent')));
    await sim.timer('1ns');
    task.cancel();
    assert.equal(await task.join(), undefined);
    assert.deepEqual([ended, sim.now], [['child', 'parent'], 1000]);
  });

  check('ends a task with the one that forked it', async ({ sim }) => {
    let ticks = 0;
    const parent = sim.fork(async () => {
      sim.fork(async () => {
        for (; ; ticks++) await sim.timer('2ns');
      });
      await sim.timer('5ns');
    });
    await parent.join();
    await sim.timer('20ns');
    assert.equal(ticks, 2);
  });

  check('takes the first branch and withdraws the others', async ({ sim }) => {
    const queue = sim.queue('items');
    let ranOn = false;
    const winner = await sim.first(
      queue.get(),
      async () => (await sim.timer('2ns'), 'quick'),
      async () => (await sim.timer('3ns'), (ranOn = true)),
    );
    assert.deepEqual(winner, { index: 1, value: 'quick' });
    await queue.put('kept');
    await sim.timer('10ns');
    assert.deepEqual([ranOn, queue.size], [false, 1]);
  });

  check('loses no item to a get that loses a race in the same instant', async ({ sim }) => {
    const [a, b] = [sim.queue('a'), sim.queue('b')];
    a.tryPut(1);
    b.tryPut(2);
    assert.deepEqual(await sim.first(a.get(), b.get()), { index: 0, value: 1 });
    assert.equal(await b.get(), 2);
  });

  check('cancels the other branches of all when one throws', async ({ sim }) => {
    let ranOn = false;
    const both = sim.all(
      async () => (await sim.timer('9ns'), (ranOn = true)),
      async () => (await sim.timer('1ns'), Promise.reject(new Error('broken'))),
    );
    await assert.rejects(both, /broken/);
    await sim.timer('20ns');
    assert.equal(ranOn, false);
  });

  check('times out, saying on what', async ({ sim }) => {
    assert.equal(await sim.timeout(async () => 5, '1ns'), 5);
    const error = await sim.timeout(sim.event('reply').wait(), '7ns').catch((thrown) => thrown);
    assert.ok(error instanceof Timeout);
    assert.deepEqual([error.message, sim.now], ['timeout: waited 7ns for event reply', 7000]);
  });

  check('wakes the waiters of an event that is only pulsed', async ({ sim }) => {
    const event = sim.event();
    const waiter = sim.fork(async () => (await event.wait(), sim.now));
    await sim.timer('4ns');
    event.set();
    await event.wait();
    event.clear();
    assert.deepEqual([await waiter.join(), event.isSet], [4000, false]);
  });

  check('holds a producer back at the capacity of a queue', async ({ sim }) => {
    const queue = sim.queue('narrow', 2);
    const putAt = [];
    sim.fork(async () => {
      for (let item = 0; item < 40; item++) {
        await queue.put(item);
        putAt.push(sim.now);
      }
    });
    for (let item = 0; item < 40; item++) {
      await sim.timer('1ns');
      assert.equal(await queue.get(), item);
    }
    assert.deepEqual(putAt.slice(0, 4), [0, 0, 1000, 2000]);
  });

  check('stands still for real work, whose length does not change the order', async ({ sim }) => {
    const order = [];
    const work = (ms) => async () => order.push(await sim.external(() => sleep(ms, ms)));
    await sim.all(work(20), work(1));
    assert.deepEqual([order, sim.now], [[20, 1], 0]);
    await assert.rejects(
      sim.external(() => Promise.reject(new Error('no file'))),
      /no file/,
    );
  });
});

describeEverywhere('a faulty testbench', (probe) => {
  it('fails on a throw in a forked task, at its time and line', async () => {
    const { failure } = await probe.fails('error', /^boom$/, async ({ sim }) => {
      sim.fork(async () => {
        await sim.timer('3ns');
        throw new Error('boom');
      });
      await sim.timer('1us');
    });
    assert.equal(failure.time, 3000);
    assert.match(failure.stack, /tasks\.test\.ts:\d+/);
  });

  it('fails on a forgotten await', () =>
    probe.fails(
      'error',
      /test ended while still waiting for a timer of 5ns: is an await missing/,
      async ({ sim }) => {
        void sim.timer('5ns');
      },
    ));

  it('fails on an error in an async function that nobody awaits', () =>
    probe.fails('error', /unheard/, async ({ sim }) => {
      void sim.timer('1ns').then(() => Promise.reject(new Error('unheard')));
      await sim.timer('1us');
    }));

  it("fails on a promise that is not the simulation's", () =>
    probe.fails('error', /awaits a promise that the simulation does not know/, () => sleep(1)));

  it('refuses a plain promise as a branch', () =>
    probe.fails('error', /argument 1 is not a pending trigger/, ({ sim }) => sim.first(Promise.resolve())));

  it('refuses a wait in a tap listener', () =>
    probe.fails('error', /only a task can wait for a timer/, async ({ sim, dut }) => {
      sim.clock(dut.clk_i, '10ns');
      sim.tap({ clock: dut.clk_i, signals: {} }, () => void sim.timer('1ns'));
      await sim.timer('1us');
    }));

  it('names the tasks that wait for each other', () =>
    probe.fails(
      'failed',
      /deadlock.*\n.*test waits for event a\n.*other waits for event b/,
      async ({ sim, dut }) => {
        sim.clock(dut.clk_i, '10ns');
        sim.fork(() => sim.event('b').wait(), 'other');
        await sim.event('a').wait();
      },
    ));

  it('reports a wait for a clock that does not run', () =>
    probe.fails('failed', /deadlock.*\n.*test waits for a rising edge of clk_i/, ({ dut }) =>
      dut.clk_i.rising(),
    ));

  it('reports an objection that is never dropped', () =>
    probe.fails(
      'failed',
      /limit of 500 cycles[^]*objection from test: for ever/,
      async (test) => {
        test.sim.clock(test.dut.clk_i, '10ns');
        test.sim.tap({ clock: test.dut.clk_i, signals: {} }, () => undefined);
        test.raiseObjection('for ever');
      },
      { maxCycles: 500 },
    ));
});
