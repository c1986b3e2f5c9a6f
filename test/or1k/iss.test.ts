import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assemble, decode, EXCEPTION, Iss, SPR, SR } from 'tsuvm/or1k';

const { CY, OV, OVE, F, SM, DSX } = SR;

/** A model at reset with this code there, and these values in registers by name. */
function model(code, { config, ...registers } = {}) {
  const iss = new Iss(assemble(`.org 0x100; ${code}`), { config: { ramBytes: 0x8000, ...config } });
  for (const [name, value] of Object.entries(registers)) {
    iss.state.writeSpr(SPR[name] ?? SPR.GPR + Number(name.slice(1)), value);
    iss.state.timed.edge();
  }
  return iss;
}

function after(steps, code, registers) {
  const iss = model(code, registers);
  let last;
  iss.run(steps, (step) => (last = step));
  return { ...iss.state, r: (number) => iss.state.gpr[number] >>> 0, exception: (last.info >> 12) & 15, iss };
}

const word = fc.oneof(fc.constantFrom(0, 1, -1, 2 ** 31 - 1, -(2 ** 31)), fc.noBias(fc.integer()));
const signed = (value) => BigInt(value);
const unsigned = (value) => BigInt(value >>> 0);

describe('the instruction-set simulator', () => {
  it('runs a program', () => {
    const iss = new Iss(
      assemble(`
        .org 0x100
              l.ori  r4,r0,10
        loop: l.add  r3,r3,r4
              l.sfnei r4,1
              l.bf   loop
              l.addi r4,r4,-1
              l.nop  1`),
    );
    iss.run(1000);
    assert.equal(iss.exitStatus, 55);
  });

  it('finds illegal exactly the words that the instruction table does not have', () => {
    const iss = model('l.nop');
    for (let pattern = 0; pattern < 1 << 17; pattern++) {
      const selector = pattern & 0x3ff;
      const insn = ((pattern >> 11) << 26) | (pattern & 0x400 ? selector << 16 : selector);
      iss.memory.write(0x100, insn);
      iss.state.continueAt(0x100);
      iss.state.setSr(SM);
      const illegal = ((iss.step().info >> 12) & 15) === EXCEPTION.illegalInstruction;
      const gnuMuldu = (insn & 0xfc00030f) === (0xe000030d | 0);
      if (illegal !== (decode(insn) === undefined && !gnuMuldu))
        assert.fail(`0x${(insn >>> 0).toString(16)}`);
    }
  });

  describe('against exact arithmetic', () => {
    // Each gives the exact value read as signed, which decides OV, and read as unsigned, which decides CY.
    for (const [instruction, asSigned, asUnsigned] of [
      ['l.add', (a, b) => a + b, (a, b) => a + b],
      ['l.addc', (a, b, carry) => a + b + carry, (a, b, carry) => a + b + carry],
      ['l.sub', (a, b) => a - b, (a, b) => a - b],
      ['l.mul', (a, b) => a * b, undefined],
      ['l.mulu', undefined, (a, b) => a * b],
    ]) {
      it(instruction, () => {
        const agrees = fc.property(word, word, fc.constantFrom(0, CY, OV, CY | OV), (a, b, flags) => {
          const { r, sr } = after(1, `${instruction} r3,r1,r2`, { r1: a, r2: b, SR: SM | flags });
          const carry = flags & CY ? 1n : 0n;
          const [s, u] = [
            asSigned?.(signed(a), signed(b), carry),
            asUnsigned?.(unsigned(a), unsigned(b), carry),
          ];
          assert.equal(BigInt(r(3)), BigInt.asUintN(32, s ?? u));
          assert.equal(sr & OV, s === undefined ? flags & OV : s === BigInt.asIntN(32, s) ? 0 : OV);
          assert.equal(sr & CY, u === undefined ? flags & CY : u === BigInt.asUintN(32, u) ? 0 : CY);
        });
        fc.assert(agrees, { seed: 1, numRuns: 300 });
      });
    }

    for (const [instruction, read, flag, combine] of [
      ['l.mac', signed, OV, (sum, product) => sum + product],
      ['l.msb', signed, OV, (sum, product) => sum - product],
      ['l.macu', unsigned, CY, (sum, product) => sum + product],
      ['l.msbu', unsigned, CY, (sum, product) => sum - product],
      ['l.muld', signed, 0, (_sum, product) => product],
      ['l.muldu', unsigned, 0, (_sum, product) => product],
    ]) {
      it(instruction, () => {
        const agrees = fc.property(word, word, word, word, (a, b, high, low) => {
          const state = after(1, `${instruction} r1,r2`, {
            r1: a,
            r2: b,
            MACHI: high,
            MACLO: low,
            SR: SM | CY | OV,
          });
          const exact = combine((read(high) << 32n) + unsigned(low), read(a) * read(b));
          const kept = (read(state.macHigh) << 32n) + unsigned(state.macLow);
          assert.equal(BigInt.asUintN(64, kept), BigInt.asUintN(64, exact));
          assert.equal(state.sr & (CY | OV), (CY | OV) & ~(kept === exact ? flag : 0));
        });
        fc.assert(agrees, { seed: 1, numRuns: 300 });
      });
    }
  });

  describe('where QEMU cannot judge', () => {
    it('has l.adrp, l.extws and l.extwz', () => {
      const { r } = after(4, 'l.j 0x2004; l.extws r2,r1; .org 0x2004; l.adrp r3,-0x2000; l.extwz r4,r1', {
        r1: -5,
      });
      assert.deepEqual([r(2), r(3), r(4)], [0xfffffffb, 0xffffe000, 0xfffffffb]);
    });

    it('divides the smallest number by -1', () => {
      const { r, sr } = after(1, 'l.div r3,r1,r2', { r1: 1 << 31, r2: -1, SR: SM | OV });
      assert.deepEqual([r(3), sr & OV], [0x80000000, 0]);
    });

    for (const [code, registers, exception, epcr, eear] of [
      ['l.lwz r3,2(r0)', {}, 'alignment', 0x100, 2],
      ['l.sh 1(r0),r3', {}, 'alignment', 0x100, 1],
      ['l.swa 2(r0),r3', {}, 'alignment', 0x100, 2],
      ['l.swa 4(r0),r3', { SR: SM | SR.DME }, 'dtlbMiss', 0x100, 4],
      ['l.jalr r1', { r1: 0x202 }, 'alignment', 0x100, 0x202],
      ['l.lbz r3,1(r1)', { r1: 0x8000 }, 'busError', 0x100, 0x8001],
      ['l.sw 0(r1),r3', { r1: 0x8000 }, 'busError', 0x100, 0x8000],
      ['l.nop', { NPC: 0x8000 }, 'busError', 0x8000, 0x8000],
      ['.word 0xc8000000', {}, 'illegalInstruction', 0x100, 0x100],
      ['l.rfe', { SR: 0 }, 'illegalInstruction', 0x100, 0x100],
      ['l.mul r3,r1,r1', { config: { hasMul: false } }, 'illegalInstruction', 0x100, 0x100],
      ['l.addi r3,r1,1', { r1: 2 ** 31 - 1, SR: SM | OVE }, 'range', 0x100, 0],
      ['l.div r3,r1,r0', { r1: 5, SR: SM | OVE }, 'range', 0x100, 0],
    ]) {
      it(`raises ${exception} on ${code} and writes no register`, () => {
        const state = after(1, code, registers);
        assert.deepEqual(
          [state.exception, state.pc >> 8, state.epcr, state.eear],
          [EXCEPTION[exception], EXCEPTION[exception], epcr, eear],
        );
        assert.deepEqual([state.r(3), state.r(9)], [0, 0]);
      });
    }

    it('raises no range exception on a carry', () => {
      assert.equal(after(1, 'l.addi r3,r1,1', { r1: -1, SR: SM | OVE }).exception, 0);
    });

    it('returns to the jump from any exception in its delay slot', () => {
      for (const slot of ['l.sys 0', 'l.trap 0', 'l.j .', 'l.lwz r3,1(r0)']) {
        const { epcr, sr, esr } = after(2, `l.jal .+8; ${slot}`);
        assert.deepEqual([epcr, sr & DSX, esr & DSX], [0x100, DSX, 0], slot);
      }
    });

    it('uses the high vectors, and returns to a whole word', () => {
      assert.equal(after(1, 'l.sys 0', { SR: SM | SR.EPH }).pc >>> 0, 0xf0000c00);
      assert.equal(after(1, 'l.rfe', { EPCR: 0x403 }).pc, 0x400);
    });

    it('ends a reservation on a store to any byte of its word, even of the same value', () => {
      const stores = (offset) => after(3, `l.lwa r1,0(r0); l.sb ${offset}(r0),r0; l.swa 0(r0),r1`).sr & F;
      assert.deepEqual([stores(3), stores(4)], [0, F]);
    });

    it('keeps a reservation across l.rfe, which is no exception', () =>
      assert.equal(after(3, 'l.lwa r1,0(r0); l.rfe; l.swa 0(r0),r1', { EPCR: 0x108, ESR: SM }).sr & F, F));

    it('hides the supervisor registers from user mode', () => {
      const code = 'l.mtspr r0,r0,32; l.mfspr r1,r0,32; l.mfspr r2,r0,17; l.mfspr r3,r0,0x2801';
      const read = (sr) => [1, 2, 3].map(after(4, code, { EPCR: 8, MACLO: 9, SR: sr }).r);
      assert.deepEqual(
        [read(0), read(SR.SUMRA)],
        [
          [0, 0, 9],
          [8, 0, 9],
        ],
      );
    });

    it('describes its units', () => {
      const registers = (config) =>
        [1, 3, 4, 5, 6].map((register) => model('l.nop', { config }).state.readSpr(register));
      assert.deepEqual(registers({}), [0x77f, 0x418, 0x418, 0x6648, 0x648]);
      assert.deepEqual(
        registers({ dcSets: 0, icLineBytes: 32, itlbSets: 16, dtlbSets: 0, hasTick: false }),
        [0x375, 0, 0x410, 0, 0x6c8],
      );
      assert.throws(() => registers({ dcSets: 48 }), /dcSets must be 0 or a power of two/);
    });

    it('misses after an entry is invalidated, and in a set that another page holds', () => {
      const mapped = { DTLBMR: 1, DTLBTR: 0x2100, SR: SM | SR.DME, r1: 64 << 13 };
      assert.equal(after(1, 'l.lwz r3,0(r0)', mapped).exception, 0);
      assert.equal(after(1, 'l.lwz r3,0(r1)', mapped).exception, EXCEPTION.dtlbMiss);
      assert.equal(after(2, 'l.mtspr r0,r0,0x802; l.lwz r3,0(r0)', mapped).exception, EXCEPTION.dtlbMiss);
    });

    it('restarts, stops or goes on at a match of the timer', () => {
      const count = (mode) => after(12, 'l.j .; l.nop', { TTMR: (mode << 30) | 7 }).timed.read(SPR.TTCR);
      assert.deepEqual([0, 1, 2, 3].map(count), [0, 4, 7, 12]);
    });

    it('dozes until a tick, and sleeps until an interrupt that is not masked', () => {
      const dozing = { TTMR: 0x60000000 | 1e6, SR: SM | SR.TEE, r1: 0x10 };
      assert.equal(after(2, 'l.mtspr r0,r1,0x4000', dozing).exception, EXCEPTION.tick);
      const iss = model('l.mtspr r0,r1,0x4000', { ...dozing, SR: SM | SR.IEE, r1: 0x20 });
      iss.state.timed.setInterruptLines(4);
      assert.equal(iss.run(5), 1);
      iss.state.timed.setInterruptLines(6);
      iss.run(1);
      assert.deepEqual([iss.state.pc, iss.state.readSpr(SPR.PICSR)], [0x800, 2]);
    });

    it('halts for a debugger on a chosen exception, and after a step', () => {
      assert.equal(model('l.nop; l.sys 0', { DSR: 1 << 11 }).run(9), 2);
      assert.equal(model('l.j .; l.nop', { DSR: 1 << 13, DMR1: 1 << 22 }).run(9), 2);
    });
  });
});
