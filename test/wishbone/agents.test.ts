import assert from 'node:assert/strict';
import { wishboneCovergroup, WishboneMaster, WishboneResponder } from 'tsuvm/wishbone';
import { anyItem, traffic } from '../../sequences/wishbone-ram/traffic';
import { startProbe } from '../support/simulate';
import { busOf, loop } from './loop';

async function connect(test, policy, masterConfig) {
  const bus = busOf(test.dut, 'wb');
  const memory = test.sim.memory();
  const responder = test.create(WishboneResponder, 'responder', { bus, policy });
  const master = test.create(WishboneMaster, 'master', { bus, ...masterConfig });
  const beats = [];
  master.monitor.observed.connect((beat) => beats.push(beat));
  await startProbe(test);
  const request = (item) => master.start((seq) => seq.request(item));
  return { memory, responder, master, beats, request, column: (name) => beats.map((beat) => beat[name]) };
}

/** Answers in the given order, then acknowledges. */
const scripted =
  (...answers) =>
  () => ({ waits: 0, answer: answers.shift() ?? 'ack' });

describe('the Wishbone master and responder', () => {
  const check = (name, body) => it(name, () => loop.passes(body));

  check('write the selected bytes and read them back after the planned waits', async (test) => {
    const { master, memory, column } = await connect(test, { waits: 3 });
    await master.write(0x100, 0x1122_3344, 0b0110);
    assert.equal(await master.read(0x100), 0x0022_3300);
    assert.deepEqual([[...(await memory.read(0x100, 1))], column('waits')], [[0x0022_3300], [3, 3]]);
  });

  for (const [burst, words] of Object.entries({
    constant: [14, 14, 14, 14],
    incrementing: [14, 15, 16, 17],
    wrap4: [14, 15, 12, 13],
    wrap8: [14, 15, 8, 9],
    wrap16: [14, 15, 0, 1],
  })) {
    check(`read a ${burst} burst, a beat a clock but for the master's waits`, async (test) => {
      const { request, memory, beats, column } = await connect(test);
      memory.write(0, [...Array(20).keys()]);
      const response = await request({ burst, address: 56, write: false, data: [0, 0, 0, 0], waits: [0, 2] });
      assert.deepEqual(response, { status: 'ack', data: words, retries: 0 });
      assert.deepEqual(column('kind'), Array(4).fill(burst));
      assert.deepEqual(
        column('time').map((time) => time - beats[0].time),
        [0, 10_000, 40_000, 50_000],
      );
    });
  }

  check('keep a block and a read-modify-write in one bus cycle', async (test) => {
    const { request, column } = await connect(test);
    await request({
      block: [
        { address: 0, write: false },
        { address: 0, write: true, idle: 2 },
        { address: 4, write: true },
      ],
    });
    await request({ address: 8, write: false });
    assert.deepEqual(
      [column('kind'), column('first')],
      [
        ['single', 'rmw', 'block', 'single'],
        [true, false, false, true],
      ],
    );
  });

  check('resume a burst at the beat that was retried', async (test) => {
    const { request, memory, column } = await connect(test, scripted('ack', 'rty', 'rty'));
    const response = await request({ burst: 'incrementing', address: 0, write: true, data: [1, 2, 3] });
    assert.deepEqual([response.status, response.retries, column('address')], ['ack', 2, [0, 4, 4, 4, 8]]);
    assert.deepEqual([...(await memory.read(0, 3))], [1, 2, 3]);
  });

  check('report RTY when told, or at the limit', async (test) => {
    const { request } = await connect(test, { retryRate: 1 }, { retry: { limit: 3 } });
    assert.deepEqual(await request({ address: 0, write: false, noRetry: true }), {
      status: 'rty',
      data: [],
      retries: 0,
    });
    assert.deepEqual(await request({ address: 0, write: false }), { status: 'rty', data: [], retries: 3 });
  });

  check('end a burst with ERR where the memory is forbidden', async (test) => {
    const { request, memory, master } = await connect(test);
    memory.forbid(8, 8);
    memory.allow(12, 4);
    const response = await request({ burst: 'incrementing', address: 0, write: false, data: [0, 0, 0, 0] });
    assert.deepEqual(response, { status: 'err', data: [0, 0], retries: 0 });
    assert.equal(await master.read(12), 0);
    await assert.rejects(master.read(8), /the read of 0x00000008 ended with err/);
  });

  check('change policy at once', async (test) => {
    const { master, responder, column } = await connect(test, { waits: [5, 9] });
    await master.read(0);
    responder.setPolicy({ waits: 1 });
    await master.read(0);
    assert.ok(column('waits')[0] >= 5 && column('waits')[1] === 1);
  });

  check('end an item in a reset, and go on after it', async (test) => {
    const { request, responder } = await connect(test, () => ({ waits: 0, answer: 'none' }));
    test.sim.fork(async () => {
      await test.dut.clk_i.cycles(6);
      test.dut.rst_i.value = 1;
      await test.dut.clk_i.cycles(3);
      test.dut.rst_i.value = 0;
    });
    assert.equal((await request({ address: 0, write: false })).status, 'reset');
    responder.setPolicy({});
    assert.equal((await request({ address: 0, write: false })).status, 'ack');
  });

  check('agree with a model under random waits, errors and retries, filling every bin', async (test) => {
    const covergroup = wishboneCovergroup('loop');
    const { master, beats } = await connect(
      test,
      { waits: [0, 3], errorRate: 0.05, retryRate: 0.1 },
      { covergroup },
    );
    await master.start(traffic(anyItem, 1500));
    const bytes = new Map();
    for (const { address, write, select, data } of beats.filter(({ termination }) => termination === 'ack')) {
      for (const lane of [0, 1, 2, 3].filter((bit) => (select >> bit) & 1)) {
        if (write) bytes.set(address + lane, (data >>> (8 * lane)) & 0xff);
        assert.equal((data >>> (8 * lane)) & 0xff, bytes.get(address + lane) ?? 0);
      }
    }
    assert.equal(master.monitor.cover(covergroup).percent(), 100);
  });

  check('work on a narrow, word-addressed bus without the optional pins', async (test) => {
    const master = test.create(WishboneMaster, 'master', {
      bus: busOf(test.dut, 's', { wordAddressed: true }),
    });
    const beats = [];
    master.monitor.observed.connect(({ address, select }) => beats.push([address, select]));
    await startProbe(test);
    assert.deepEqual([await master.read(0x24), beats], [0x8012, [[0x24, 3]]]);
    await assert.rejects(
      master.start((seq) => seq.send({ burst: 'wrap4', address: 0, write: true, data: [1] })),
      /needs CTI/,
    );
    assert.throws(() => busOf(test.dut, 'x'), /no Wishbone port x_cyc/);
  });
});
