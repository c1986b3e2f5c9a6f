import assert from 'node:assert/strict';
import { assemble, EXCEPTION, INFO, Iss, SPR } from 'tsuvm/or1k';
import { ProgramChecker } from '../../src/vip/or1k/lockstep/program-checker';

/** A checker, and a second model that plays a core of one instruction a clock, whose rows a test can spoil. */
function lockStep(code, options = {}) {
  const program = assemble(`.org 0x100; start: ${code}`);
  const config = { ramBytes: 0x8000, ...options.config };
  const core = new Iss(program, { config });
  const checker = new ProgramChecker(program, { ...options, config }, true, (message, signature) => {
    throw Object.assign(new Error(message), { signature });
  });
  let cycle = 0;
  const retire = (changes = {}, asynchronous = 0) => {
    checker.retire({ ...core.step(asynchronous), cycle: ++cycle, ...changes });
    core.state.timed.edge();
  };
  return {
    core,
    checker,
    retire,
    run: (count) => Array.from({ length: count }, () => retire()),
    beat: (fields) =>
      checker.dataBus.observe({
        write: true,
        select: 15,
        cti: 0,
        termination: 'ack',
        kind: 'single',
        waits: 0,
        ...fields,
      }),
  };
}

const NOPS = 'l.nop;'.repeat(12);
const enable = (bits) => `l.ori r1,r0,${bits}; l.mtspr r0,r1,${SPR.SR};`;
const TICK_AT_ONCE = `l.movhi r1,0x2000; l.mtspr r0,r1,${SPR.TTMR};`;

describe('the lock-step checker', () => {
  it('shows the last instructions with their symbols, and both sets of values', () => {
    const { run, retire } = lockStep('l.ori r1,r0,5; l.jal twice; l.nop; twice: l.add r2,r1,r1');
    run(3);
    assert.throws(
      () => retire({ result: 11 }),
      ({ message, signature }) => {
        assert.equal(signature, 'result of l.add');
        assert.match(
          message,
          /^l.add at 0x0000010c <twice>: result is 0x0000000b, the model has 0x0000000a\n/,
        );
        assert.match(message, /start\+0x4 +l.jal 0x10c <twice> +r9=0x0000010c\n/);
        assert.match(message, /\* result +0x0000000a +0x0000000b\n +SR +0x00008001 SM +0x00008001 SM\n/);
        return true;
      },
    );
  });

  const load = INFO.LOAD | INFO.WRITES | (4 << INFO.SIZE_SHIFT) | 3;
  for (const [field, changes] of Object.entries({
    pc: { pc: 0x104 },
    instruction: { insn: 1 },
    exception: { info: load | (EXCEPTION.trap << INFO.EXCEPTION_SHIFT) },
    'delay slot': { info: load | INFO.DELAY_SLOT },
    destination: { info: load ^ 1 },
    access: { info: load ^ (6 << INFO.SIZE_SHIFT) },
    address: { addr: 12 },
    data: { data: 1 },
    SR: { sr: 0x8201 },
  })) {
    it(`notices a wrong ${field}`, () => {
      assert.throws(() => lockStep('l.lwz r3,8(r0)').retire(changes), { signature: `${field} of l.lwz` });
    });
  }

  it('takes no notice of the statistics', () => {
    assert.doesNotThrow(() => lockStep('l.lwz r3,8(r0)').retire({ info: load | INFO.POSTED | (15 << 16) }));
  });

  describe('on the data bus', () => {
    const STORE = 'l.ori r1,r0,0x1234; l.sh 8(r0),r1; l.lwz r2,8(r0); l.lwz r2,8(r0)';
    const written = { address: 8, select: 0b1100, data: 0x12340000 };

    it('takes a write before or after its row', () => {
      for (const rowsFirst of [1, 4]) {
        const { run, beat, checker } = lockStep(STORE);
        run(rowsFirst);
        beat(written);
        run(4 - rowsFirst);
        assert.equal(checker.dataBus.postedStores, 0);
      }
    });

    for (const wrong of [{ address: 12 }, { select: 0b1111 }, { data: 0x12350000 }]) {
      it(`notices a write with another ${Object.keys(wrong)[0]}`, () => {
        const { run, beat } = lockStep(STORE);
        run(2);
        assert.throws(() => beat({ ...written, ...wrong }), { signature: 'store-differs' });
      });
    }

    it('notices a write that never comes, and one too many', () => {
      const { run, beat, checker } = lockStep(STORE);
      run(2);
      assert.throws(
        () => checker.dataBus.checkNothingLeft(),
        /the store to 0x00000008 never reached the bus/,
      );
      beat(written);
      beat(written);
      assert.throws(() => run(1), { signature: 'store-unasked' });
    });

    it('notices an error that the core ignores, and one that it invents', () => {
      const ignored = lockStep('l.lwz r2,8(r0)');
      ignored.beat({ write: false, address: 8, termination: 'err' });
      assert.throws(() => ignored.run(1), /exception is none, the model has busError/);
      const invented = lockStep('l.movhi r1,1; l.sw 0(r1),r0');
      assert.throws(() => invented.run(2), /failed without an error on the bus/);
    });

    it('gives a load from a device what the bus gave', () => {
      const { run, beat, core, checker } = lockStep('l.lwz r2,-4(r0)', {
        devices: [{ address: 0xffffff00, bytes: 0x100 }],
      });
      core.memory.prepareAnswer('load', -4, 77);
      beat({ write: false, address: 0xfffffffc, data: 77 });
      run(1);
      assert.equal(checker.iss.state.gpr[2], 77);
    });

    it('follows cache and memory apart after a lost store', () => {
      const { run, beat, core, checker } = lockStep(STORE);
      run(2);
      beat({ ...written, termination: 'err' });
      run(1);
      core.memory.write(8, 0);
      beat({ write: false, address: 8, data: 0, cti: 2 });
      run(1);
      assert.deepEqual([checker.dataBus.lostStores, checker.iss.state.gpr[2]], [1, 0]);
    });
  });

  it('allows a failed fetch only where the bus answered with an error', () => {
    const fetchFails = (errorAt) => () => {
      const { core, checker, run } = lockStep('l.nop');
      core.memory.prepareAnswer('fetch', 0x100, 'error');
      checker.fetchFailed(errorAt);
      run(1);
    };
    assert.doesNotThrow(fetchFails(0x100));
    assert.throws(fetchFails(0x104), /exception is busError, the model has none/);
    assert.throws(fetchFails(0x2100), /exception is busError, the model has none/);
  });

  describe('on interrupts', () => {
    it('allows one that is pending and enabled', () => {
      const { run, retire, checker } = lockStep(enable(5) + NOPS);
      checker.interrupts.setLines(1, 0);
      run(3);
      retire({}, EXCEPTION.interrupt);
      assert.equal(checker.iss.state.pc, 0x800);
    });

    for (const [name, code, lines, exception, signature] of [
      ['a tick that SR masks', TICK_AT_ONCE + enable(5), 0, EXCEPTION.tick, 'masked-interrupt'],
      ['an interrupt that SR masks', enable(3) + NOPS, 1, EXCEPTION.interrupt, 'masked-interrupt'],
      ['an interrupt that PICMR masks', enable(5) + NOPS, 4, EXCEPTION.interrupt, 'spurious-interrupt'],
      ['a tick that is not due', enable(3) + NOPS, 0, EXCEPTION.tick, 'spurious-interrupt'],
    ]) {
      it(`refuses ${name}`, () => {
        const { run, retire, checker } = lockStep(code);
        checker.interrupts.setLines(lines, 0);
        run(4);
        assert.throws(() => retire({}, exception), { signature });
      });
    }

    it('bounds how long an enabled one may wait', () => {
      for (const [code, lines] of [
        [TICK_AT_ONCE + enable(3), 0],
        [`l.nop; l.nop; ${enable(5)}`, 2],
      ]) {
        const { run, checker } = lockStep(code + NOPS, { interruptLatency: 3 });
        checker.interrupts.setLines(lines, 0);
        run(7);
        assert.throws(() => run(1), { signature: 'late-interrupt' });
      }
    });

    it('predicts the timer to the clock, or takes only its changing bits from a core with other timing', () => {
      const code = `l.movhi r1,0xc001; l.mtspr r0,r1,${SPR.TTMR}; l.mfspr r2,r0,${SPR.TTCR}; l.mfspr r2,r0,${SPR.TTMR}`;
      const [exact, reported] = [lockStep(code), lockStep(code, { timing: 'reported' })];
      exact.run(2);
      assert.throws(() => exact.retire({ result: 1 }), { signature: 'result of l.mfspr' });
      reported.run(2);
      reported.retire({ result: 1 });
      assert.throws(() => reported.retire({ result: 0 }), { signature: 'result of l.mfspr' });
    });
  });

  it('notices a core that runs while it should doze or stay halted', () => {
    assert.throws(() => lockStep(`l.ori r1,r0,0x10; l.mtspr r0,r1,${SPR.PMR}; l.nop`).run(3), {
      signature: 'running-asleep',
    });
    assert.throws(() => lockStep(`l.ori r1,r0,0x2000; l.mtspr r0,r1,${SPR.DSR}; l.trap 0`).run(4), {
      signature: 'running-halted',
    });
  });

  it('follows writes through the debug port, and checks its reads', () => {
    const { checker } = lockStep('l.nop');
    checker.debug(SPR.GPR + 5, true, 9, 1);
    checker.debug(SPR.GPR + 5, false, 9, 2);
    assert.throws(
      () => checker.debug(SPR.NPC, false, 0x104, 3),
      /read 0x00000104 from SPR 0x10, the model has 0x00000100/,
    );
  });
});
