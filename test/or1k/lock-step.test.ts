import assert from 'node:assert/strict';
import { join } from 'node:path';
import { AnalysisPort } from 'tsuvm';
import { assemble, Or1kLockStep, retirementPort } from 'tsuvm/or1k';
import bench from '../../tb/or1200/bench';
import { Or1200Env } from '../../tb/or1200/env';
import { root, simulator } from '../support/simulate';

const program = (code) => assemble(`.org 0x100; start: ${code}; l.nop 1; l.j .; l.nop`);

describe('lock-step with the OR1200-style core', () => {
  const { run } = simulator(bench, join(root, 'tb/or1200'));

  for (const name of ['random', 'debug']) {
    it(`passes ${name}`, async () => {
      const { failure, comparisons } = await run(bench.tests[name].run);
      assert.equal(failure, undefined);
      assert.ok(comparisons > 5000);
    });
  }

  it('needs only a clock and the retirement port', async () => {
    const lines = [];
    const { failure } = await run(
      async (test) => {
        const { dut } = test;
        const code = program('l.ori r1,r0,6; l.sw 0(r0),r1; l.lwz r3,0(r0)');
        const lockStep = test.create(Or1kLockStep, 'lock_step', {
          clock: dut.clk_i,
          retirement: retirementPort(dut),
        });
        const memory = test.sim.memory();
        for (const { address, words } of code.words()) memory.write(address, words);
        test.sim.clock(dut.clk_i, '10ns');
        await dut.clk_i.cycles(2);
        lockStep.start(code);
        dut.rst_ni.value = 1;
        test.expectEqual(await lockStep.finish(), 6, 'the exit status');
      },
      { onTransaction: (line) => lines.push(line) },
    );
    assert.equal(failure, undefined);
    assert.match(lines[1], /start\+0x4 +l.sw 0\(r0\),r1 +\[0x00000000\]=0x00000006/);
  });

  it('fails when the core loads another value than the model', async () => {
    const { status, failure } = await run(async (test) => {
      const env = test.create(Or1200Env, 'env', { test });
      await env.start(program('l.lwz r3,64(r0)'));
      env.memory.write(64, [5]);
      await env.finish();
    });
    assert.equal(status, 'failed');
    assert.match(
      failure.message,
      /l.lwz at 0x00000100 <start>: data is 0x00000005, the model has 0x00000000/,
    );
  });

  for (const [clocksAfterReset, status] of [
    [0, 0],
    [1, 2],
  ]) {
    it(`has PICSR at ${status} if a line falls ${clocksAfterReset} clocks after the reset`, async () => {
      const { failure } = await run(async (test) => {
        const { dut } = test;
        const env = test.create(Or1200Env, 'env', { test });
        dut.irq_i.value = 2;
        await env.start(program('l.mfspr r3,r0,0x4802'));
        if (clocksAfterReset > 0) await dut.clk_i.cycles(clocksAfterReset);
        dut.irq_i.value = 0;
        test.expectEqual(await env.finish(), status, 'PICSR');
      });
      assert.equal(failure, undefined);
    });
  }

  describe('with another master', () => {
    /** The program reads a word, waits while the other master writes half of it, and reads it again. */
    const reread = (between, termination = 'ack') =>
      run(async (test) => {
        const { dut, sim } = test;
        const code =
          program(`l.ori r1,r0,0x8009; l.mtspr r0,r1,17; l.lwz r3,64(r0); l.ori r4,r0,64; l.ori r5,r0,50
          wait: l.sfnei r5,0; l.bf wait; l.addi r5,r5,-1; ${between}; l.lwz r3,64(r0)`);
        const other = new AnalysisPort();
        const lockStep = test.create(Or1kLockStep, 'lock_step', {
          clock: dut.clk_i,
          retirement: retirementPort(dut),
          otherMasters: [other],
        });
        const memory = sim.memory();
        for (const { address, words } of code.words()) memory.write(address, words);
        sim.clock(dut.clk_i, '10ns');
        await dut.clk_i.cycles(2);
        lockStep.start(code);
        dut.rst_ni.value = 1;
        await dut.clk_i.rising(dut.retire_pc_o.is(0x118));
        memory.write(64, [0x5678]);
        for (const address of [64, 0x9000_0040])
          other.write({ write: true, termination, address, data: 0x1234_5678, select: 0b0011 });
        test.expectEqual(await lockStep.finish(), 0x5678, 'the exit status');
      });
    const INVALIDATE = 'l.mtspr r0,r4,0x1803';

    it('has its writes in the model', async () =>
      assert.equal((await reread(INVALIDATE)).failure, undefined));

    it('fails a load of a stale cache line', async () =>
      assert.match((await reread('l.nop')).failure.message, /is 0x00000000, the model has 0x00005678/));

    it('leaves out a write that was refused', async () =>
      assert.match(
        (await reread(INVALIDATE, 'rty')).failure.message,
        /is 0x00005678, the model has 0x00000000/,
      ));
  });

  it('fails when the core stops for good', async () => {
    const { failure } = await run(async (test) => {
      await test
        .create(Or1200Env, 'env', { test, patience: 3000 })
        .execute(program('l.ori r1,r0,0x20; l.mtspr r0,r1,0x4000'));
    });
    assert.match(failure.message, /retired nothing for 3000 clocks[^]*l.mtspr r0,r1,0x4000/);
  });

  it('names a missing port', () =>
    assert.throws(() => retirementPort({}, 'commit'), /no retirement port commit_valid/));
});
