import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Random } from 'tsuvm';
import { DEFAULT_CONFIG, Iss, SPR } from 'tsuvm/or1k';
import { compileWithRuntime } from '../../sequences/or1200/c-runtime';
import * as mixes from '../../sequences/or1200/mixes';
import { anyItem, programOfItems, randomProgram } from '../../sequences/or1200/random-program';
import { HIGH_RAM_BYTES } from '../../sequences/or1200/random/layout';
import { profileFor } from '../../sequences/or1200/random/profile';
import { configOf, SMALLEST } from '../../tb/or1200/configurations';
import { compareWithQemu, programForQemu, QEMU_CONFIG } from '../../tb/or1200/qemu-oracle';

const full = { ...DEFAULT_CONFIG, highRamBytes: HIGH_RAM_BYTES };
/** Nothing raises an interrupt here, so nothing would end a sleep. */
const awake = (mix) => ({ ...mix, weights: { ...mix.weights, sleep: 0 } });
const compiled = (name, ...flags) =>
  compileWithRuntime(join(__dirname, `../../sequences/or1200/programs/${name}.c`), flags);

describe('random programs', () => {
  for (const [name, mix] of Object.entries({ default: {}, ...mixes })) {
    it(`end with any subset of their items: ${name}`, () => {
      const random = new Random(1, name);
      for (const config of [full, configOf(SMALLEST)]) {
        const items = [...random.items(anyItem(profileFor(config, awake(mix))), 400)];
        for (const share of [1, 0.5, 0.1]) {
          const iss = new Iss(
            programOfItems(
              config,
              items.filter(() => random.chance(share)),
              2,
            ),
            { config },
          );
          iss.run(1e6);
          assert.equal(iss.exitStatus, 0);
        }
      }
    });
  }
});

describe('running alone', () => {
  /** `run` with no listener takes a faster way, which must end every slice in the same state. */
  function expectSameAsStepping(program, random) {
    const [fast, stepped] = [0, 1].map(() => new Iss(program, { config: full }));
    const visible = ({ state, output }) =>
      [
        ...state.gpr,
        state.pc,
        state.nextPc,
        state.inDelaySlot,
        state.reservation,
        output,
        ...Object.values(SPR).map((register) => state.readSpr(register)),
      ].join();
    while (stepped.exitStatus === undefined) {
      const slice = random.int(1, 24);
      assert.equal(
        fast.run(slice),
        stepped.run(slice, () => undefined),
      );
      assert.equal(visible(fast), visible(stepped));
    }
    assert.ok(Buffer.from(fast.memory.ram.buffer).equals(Buffer.from(stepped.memory.ram.buffer)));
    assert.equal(fast.exitStatus, 0);
  }

  it('matches stepping on random programs', () => {
    const random = new Random(2);
    for (const mix of [{}, mixes.pipeline, mixes.translation, mixes.exceptions, mixes.system]) {
      expectSameAsStepping(randomProgram(random, full, { ...awake(mix), items: 1000, passes: 1 }), random);
    }
  });

  it('matches stepping on the task switcher', () =>
    expectSameAsStepping(compiled('tasks', '-O2'), new Random(3)));
});

describe('the reference model, against QEMU', () => {
  for (const translated of [false, true]) {
    it(`agrees on a random program with the MMUs ${translated ? 'on' : 'off'}`, async () => {
      assert.ok((await compareWithQemu(programForQemu(new Random(4), 2000, translated))) > 8000);
    });
  }

  it('agrees on compiled C', async () => {
    assert.ok((await compareWithQemu(compiled('matrix', '-O2', '-DCACHES_OFF'))) > 20_000);
  });

  it('notices a difference', async () => {
    const [ours, theirs] = ['l.or', 'l.xor'].map((name) =>
      programOfItems(QEMU_CONFIG, [`l.ori r1,r0,3; ${name} r2,r1,r1`]),
    );
    await assert.rejects(
      compareWithQemu(ours, theirs),
      /r2 is 0x00000000 in QEMU and 0x00000003 in the model[^]*l.or r2,r1,r1/,
    );
  });
});
