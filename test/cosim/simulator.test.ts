import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { Pair } from 'zeromq';
import { Op, PROTOCOL, Status } from '../../src/cosim/protocol';
import { Reply } from '../../src/cosim/reply';
import { ZeromqLink } from '../../src/cosim/zeromq-link';
import { runTest } from '../../src/uvm/run';
import { childPids, scratchDirectory } from '../support/system';
import { describeEverywhere, probe, probeSimulator, startProbe } from '../support/simulate';

const act = (action) => async (test) => {
  await startProbe(test);
  await test.dut.clk_i.cycles(2);
  test.dut.d_i.value = 42;
  test.dut.action_i.value = action;
  await test.dut.clk_i.cycles(2);
  test.dut.action_i.value = 0;
  test.log.info('after');
};

describeEverywhere('the design', (probe) => {
  it('prints into the log, in order with the testbench', async () => {
    const { log } = await probe.passes(act(1));
    assert.deepEqual(
      log.map((line) => line.trim()),
      ['35ns RTL   design: count is 2', '45ns RTL   design: count is 3', '45ns INFO  test: after'],
    );
  });

  it('gets plusargs, if its language has them', async () => {
    const run = probe.passes(act(6), { plusargs: ['+hello'] });
    if (probe.vhdl) await assert.rejects(run, /VHDL has no plusargs, such as \+hello/);
    else assert.match((await run).log[0], /hello to you/);
  });

  const [finish, stop] = probe.vhdl
    ? [/the design called std.env.finish before the test had ended/, /the design stopped: simulation stopped/]
    : [
        /the design called \$finish at .*probe.sv:\d+ before the test had ended/,
        /the design stopped: \$stop at .*probe.sv:\d+/,
      ];
  for (const [action, pattern] of [
    [2, finish],
    [3, /the design stopped: .*probe.(sv|vhd):\d+.*an error with 42/],
    [4, /the design stopped: .*a fatal error/],
    [5, stop],
  ]) {
    it(`ends the run with ${pattern.source.slice(0, 60)}`, async () => {
      assert.equal((await probe.fails('failed', pattern, act(action))).failure.time, 35_000);
    });
  }

  if (probe.fourState) {
    it('starts with unknown state', () =>
      probe.fails(
        'failed',
        /^X or Z at 3ns: never_reset_o is x{32}, and was read as a number$/,
        async ({ sim, dut }) => {
          await sim.timer('3ns');
          assert.equal(dut.never_reset_o.value, 0);
        },
      ));
    return;
  }

  it('starts with state that follows from the seed, with or without waves', async () => {
    const initial = async (seed, options) => {
      let value;
      await probe.passes(async ({ sim, dut }) => (await sim.settled(), (value = dut.never_reset_o.value)), {
        seed,
        ...options,
      });
      return value;
    };
    const first = await initial(0);
    assert.equal(await initial(0, { wavesPath: join(scratchDirectory(), 'waves.fst') }), first);
    assert.notEqual(await initial(1), first);
  });
});

describe('toggle coverage', () => {
  it('leaves the initial state as it is', async () => {
    const values = [];
    const read = async ({ sim, dut }) => (
      await sim.settled(),
      values.push([dut.never_reset_o.value, dut.count_o.value])
    );
    for (const backEnd of [probe, probeSimulator({ toggles: true })]) await backEnd.passes(read);
    assert.deepEqual(values[1], values[0]);
  });
});

describe('the simulator process', () => {
  it('writes waves and coverage even when the run fails', async () => {
    const [wavesPath, coveragePath] = ['waves.fst', 'coverage.dat'].map((name) =>
      join(scratchDirectory(), name),
    );
    await probe.fails('failed', /an error/, act(3), { wavesPath, coveragePath, wavesFrom: 20_000 });
    const waves = execFileSync('fst2vcd', [wavesPath], { encoding: 'utf8' });
    assert.match(waves, /count_o/);
    assert.deepEqual(waves.match(/^#\d+/gm), ['#20000', '#25000', '#30000', '#35000']);
    assert.match(readFileSync(coveragePath, 'utf8'), /probe\.sv/);
  });

  it('works over tcp', () => probe.passes(startProbe, { endpoint: 'tcp://127.0.0.1:*' }));

  it('is reported when it is killed, and is gone after any run', async () => {
    const before = childPids();
    await probe.fails('error', /the simulator was killed by SIGSEGV/, async (test) => {
      await startProbe(test);
      process.kill(
        childPids().find((pid) => !before.includes(pid)),
        'SIGSEGV',
      );
      await test.dut.clk_i.cycles(100_000);
    });
    await probe.passes(startProbe);
    assert.deepEqual(childPids(), before);
  });

  it('is reported as killed also when the socket is the first to notice', async () => {
    const before = childPids();
    await probe.fails('error', /the simulator was killed by SIGKILL/, async (test) => {
      await startProbe(test);
      // What the socket does if its peer goes between its check for room and the send.
      const failingSend = () => {
        send.mock.restore();
        process.kill(
          childPids().find((pid) => !before.includes(pid)),
          'SIGKILL',
        );
        return Promise.reject(new Error('Operation was not possible or timed out'));
      };
      const send = mock.method(Pair.prototype, 'send', failingSend);
      await test.dut.clk_i.rising();
    });
  });

  it('is reported when it cannot start', async () => {
    const build = { ...(await probe.build()), executable: join(scratchDirectory(), 'missing') };
    assert.match(
      (await runTest(build, { run: startProbe }, { seed: 1 })).failure.message,
      /could not start.*ENOENT/,
    );
  });

  it('refuses a malformed request with the reason', async () => {
    const { executable, ports } = await probe.build();
    const id = (name) => ports.findIndex((port) => port.name === name);
    const link = await ZeromqLink.launch(executable, { seed: 1 });
    try {
      for (const [words, reason] of [
        [[PROTOCOL + 1], /another protocol version/],
        [[PROTOCOL, 99], /operation 99 is unknown/],
        [[PROTOCOL, Op.Write, id('d_i')], /ends inside an operation/],
        [[PROTOCOL, Op.Write, 1000, 0], /signal 1000 is out of range/],
        [[PROTOCOL, Op.Write, id('q_o'), 0], /only an input/],
        [[PROTOCOL, Op.Write, id('d_i'), 256], /wider than its signal/],
        [[PROTOCOL, Op.PushRow, 0, 0], /feed 0 is out of range/],
        [[PROTOCOL, Op.ReadMemory, 0, 0, 1], /memory does not exist/],
        [[PROTOCOL, Op.Run, Op.Run], /last operation/],
      ]) {
        const reply = new Reply(await link.exchange(Uint32Array.from(words), words.length));
        assert.equal(reply.status, Status.Rejected);
        assert.match(reply.message, reason);
      }
    } finally {
      await link.close();
    }
  });
});

describeEverywhere('a memory', (probe) => {
  const check = (name, body) => it(name, () => probe.passes(body));

  check('holds words anywhere in its 4 GiB', async ({ sim }) => {
    const memory = sim.memory({ fill: 0xdead_beef });
    memory.write(0xffff_fff8, [1, 2]);
    assert.deepEqual([...(await memory.read(0xffff_fff4, 3))], [0xdead_beef, 1, 2]);
    assert.equal(memory.initialWord(0), 0xdead_beef);
  });

  check('loads and dumps bytes at any address in either byte order', async ({ sim }) => {
    const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9);
    const [little, big] = [sim.memory(), sim.memory({ id: 1, endian: 'big' })];
    for (const memory of [little, big]) memory.load(0x101, bytes);
    assert.deepEqual([...(await little.read(0x100, 3))], [0x0302_0100, 0x0706_0504, 0x0908]);
    assert.deepEqual([...(await big.read(0x100, 3))], [0x0001_0203, 0x0405_0607, 0x0809_0000]);
    assert.deepEqual(await big.dump(0x101, 9), bytes);
  });

  check('fills itself from a seed as initialWord says, around a write too', async ({ sim }) => {
    const memory = sim.memory({ fill: { seed: 0x8765_4321 } });
    memory.write(0x8000_0400, [7]);
    const expected = [-8, -4, 0, 4].map((offset) =>
      offset === 0 ? 7 : memory.initialWord(0x8000_0400 + offset),
    );
    assert.deepEqual([...(await memory.read(0x8000_03f8, 4))], expected);
    assert.equal(new Set(expected).size, 4);
  });

  check('refuses what lies outside it', async ({ sim }) => {
    const memory = sim.memory();
    assert.throws(() => memory.write(0xffff_fffc, [1, 2]), /outside the memory/);
    assert.throws(() => memory.write(2, [1]), /not aligned/);
    assert.throws(() => sim.memory(), /id 0 already/);
  });
});
