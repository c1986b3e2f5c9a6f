import assert from 'node:assert/strict';
import { propertyChecker, unknownBits } from 'tsuvm';
import { ghdlProbe, icarusProbe, probe, startProbe } from '../support/simulate';

for (const [name, backEnd] of Object.entries({ Icarus: icarusProbe, GHDL: ghdlProbe })) {
  describe(`four states, on ${name}`, () => {
    it('reads and drives X and Z on purpose, and sees them change', () =>
      backEnd.passes(async ({ sim, dut }) => {
        dut.d_i.bits = '1010_xxzz';
        await sim.settled();
        assert.deepEqual(
          [dut.d_i.bits, dut.inverse_o.bits, dut.inverse_o.known],
          ['1010xxzz', '0101xxxx', false],
        );
        assert.throws(() => dut.inverse_o.value, /X or Z at 0ns: inverse_o is 0101xxxx/);

        dut.wide_i.bits = 'x';
        await dut.wide_o.changed();
        assert.equal(dut.wide_o.bits, 'x'.repeat(100));
        sim.fork(async () => (await sim.timer('1ns'), (dut.wide_i.value = 0)));
        await dut.wide_o.changed();
        assert.deepEqual([sim.now, dut.wide_o.value], [1000, 2n ** 100n - 1n]);
      }));
  });
}

describe('unknown bits in rows', () => {
  const { passes, fails } = icarusProbe;

  it("are no error until they are read, and then name the signal and the row's time", async () => {
    const rows = [];
    const { failure } = await fails(
      'failed',
      /^X or Z at 35ns: never_reset_o is x{32}, and/,
      async (test) => {
        const { sim, dut } = test;
        await startProbe(test);
        sim.tap({ clock: dut.clk_i, signals: { count: dut.count_o, word: dut.never_reset_o } }, (row) => {
          rows.push([row.count, unknownBits(row, 'count'), unknownBits(row, 'word')?.length]);
          if (row.count === 2) rows.push(row.word);
        });
        await dut.clk_i.cycles(10);
      },
    );
    assert.deepEqual(
      rows,
      [0, 1, 2].map((count) => [count, undefined, 32]),
    );
    assert.deepEqual([failure.time, failure.signature], [35_000, 'never_reset_o is X or Z']);
  });

  it('read as 0 where dontCare allows them, and only there', () =>
    passes(async (test) => {
      const { sim, dut } = test;
      await startProbe(test);
      const feed = sim.feed({
        clock: dut.clk_i,
        drive: { mask: dut.word_i },
        capture: { mask: dut.word_i, data: dut.inverse_o, wide: dut.wide_o },
        dontCare: (row) => ({ data: row.mask, wide: true }),
      });
      dut.d_i.bits = '0101xxxx';
      dut.wide_i.bits = `0${'z'.repeat(99)}`;
      assert.deepEqual((await feed.transfer({ mask: 0x0f })).values, {
        mask: 0x0f,
        data: 0xa0,
        wide: 1n << 99n,
      });
      const { values } = await feed.transfer({ mask: 0x07 });
      assert.throws(() => values.data, /X or Z at 25ns: inverse_o is 1010xxxx/);
    }));

  it("let a tap's listener see the reset while its condition is unknown, but no output", () =>
    passes(async (test) => {
      const { sim, dut } = test;
      const seen = [];
      const signals = { reset: dut.rst_i, inverse: dut.inverse_o };
      sim.tap({ clock: dut.clk_i, when: dut.half_clk_o, signals }, (row) => {
        if (row.reset)
          assert.throws(() => row.inverse, /at 5ns: half_clk_o is unknown where a tap's condition/);
        seen.push([sim.now, row.reset]);
      });
      await startProbe(test);
      await dut.clk_i.cycles(2);
      assert.deepEqual(seen, [
        [5000, 1],
        [25_000, 0],
      ]);
    }));
});

describe('a property', () => {
  it('minds only the unknown bits that it reads, and shows the others when it fails', () =>
    icarusProbe.fails(
      'failed',
      /property .*climbs failed[^]*now .*count: (0x)?0*3.*word: .?x{32}/,
      async (test) => {
        const { dut } = test;
        const signals = { reset: dut.rst_i, count: dut.count_o, word: dut.never_reset_o };
        const checker = propertyChecker(test, 'rules', { clock: dut.clk_i, signals, disable: 'reset' });
        checker.assertProperty('climbs').next((now, past) => now.count === past.count + 1 && now.count < 3);
        await startProbe(test);
        await dut.clk_i.cycles(10);
      },
    ));
});

describe('an unknown condition', () => {
  const { fails } = icarusProbe;

  it('fails a tap whose listener could not tell a reset', () =>
    fails('failed', /^X or Z at 15ns: never_reset_o is unknown where a tap's/, async (test) => {
      await startProbe(test);
      test.sim.tap({ clock: test.dut.clk_i, when: test.dut.never_reset_o, signals: {} }, () => undefined);
      await test.dut.clk_i.cycles(2);
    }));

  it("fails a feed's handshake", () =>
    fails(
      'failed',
      /^X or Z at 5ns: half_clk_o is x where a feed's handshake depends on it$/,
      async ({ sim, dut }) => {
        sim.clock(dut.clk_i, '10ns');
        await sim.feed({ clock: dut.clk_i, drive: { d: dut.d_i }, ready: dut.half_clk_o }).transfer({ d: 1 });
      },
    ));

  it('fails a wait for an edge, unless the known bits decide it; a wait for a level goes on', async () => {
    await fails('failed', /^X or Z at 45ns: inverse_o is 0xxxxxxx where a wait for an edge/, async (test) => {
      const { dut } = test;
      await startProbe(test);
      dut.d_i.bits = '1xxxxxxx';
      await dut.clk_i.rising(dut.inverse_o.isNot(0xff));
      await dut.clk_i.rising([dut.never_reset_o, dut.d_i]);
      const { index } = await test.sim.first(dut.inverse_o.until(0), dut.clk_i.rising());
      assert.equal(index, 1);
      await dut.clk_i.rising(dut.inverse_o);
    });
  });

  it('cannot arise on Verilator, where bits are 0 and 1', () =>
    probe.passes(async ({ sim, dut }) => {
      dut.d_i.bits = '1010_0001';
      await sim.settled();
      assert.deepEqual([dut.inverse_o.bits, dut.inverse_o.known, sim.fourState], ['01011110', true, false]);
      assert.throws(() => (dut.d_i.bits = 'z'), /Verilator has no X or Z, so d_i cannot be z/);
      assert.throws(() => (dut.d_i.bits = '101'), /d_i takes 8 of the bits/);
    }));
});
