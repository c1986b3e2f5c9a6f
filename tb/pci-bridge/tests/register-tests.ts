import { rand } from 'tsuvm';
import { hasPciRegisterWindow } from '../../../sequences/pci-bridge/parameters';
import { Command, imageOffsets, Offset } from '../../../sequences/pci-bridge/register-offsets';
import { registerRead, registerWrite } from '../../../sequences/pci-bridge/register-traffic';
import { type BridgeEnv, type BridgeTest, startBridge } from '../env';
import { SETTLES_PER_ACCESS } from '../model/context';
import { startPlain } from './plain';

const BAR0 = 0xe000_0000;

/** What a GUEST needs before memory commands reach its registers, and the ready sequences must then leave alone. */
const GUEST_ACCESS = ['P_BA0', 'COMMAND.memory'];

async function openWindow({ registers }: BridgeEnv): Promise<void> {
  await registers.BAR0.write(BAR0);
  await registers.COMMAND.write(Command.memory);
}

async function checkResetValues(env: BridgeEnv): Promise<void> {
  const { registerModel, parameters } = env;
  if (parameters.HOST) return registerModel.checkResetValues();
  // The scoreboard checks these reads, and those after the window is open.
  await env.asOwner(Array.from({ length: 64 }, (_, word) => registerRead(4 * word)));
  await openWindow(env);
  await env.asOwner(Array.from({ length: 64 }, (_, word) => registerRead(0x100 + 4 * word)));
}

function readySequence(check: 'checkBits' | 'checkAliasing' | 'checkByteEnables'): BridgeTest {
  return async (test, build) => {
    const env = await startBridge(test, build);
    await checkResetValues(env);
    await env.registerModel[check]({ skip: env.parameters.HOST ? [] : GUEST_ACCESS });
  };
}

export const registerBits = readySequence('checkBits');
export const registerAliasing = readySequence('checkAliasing');
export const registerLanes = readySequence('checkByteEnables');

/** Every register with random contents: read from both sides, written in vain from the other side, and reset. */
export const registerAccess: BridgeTest = async (test, build) => {
  const env = await startBridge(test, build);
  const { registers, registerModel, parameters } = env;
  await checkResetValues(env);
  for (const word of [0, 0xffff_ffff]) {
    await registers.BAR0.write(word);
    await registers.BAR0.read();
  }
  await openWindow(env);
  // A GUEST's window moves with each of these writes.
  for (const base of hasPciRegisterWindow(parameters) ? [0, 0xffff_f000, BAR0] : []) {
    await registers.P_BA0.write(base);
    await registers.P_BA0.read();
  }
  const quiet = Object.values(registers).filter(({ definition }) => !definition.sideEffects);
  const free = quiet.filter(({ name }) => !['COMMAND', 'P_BA0', 'ICR'].includes(name));
  for (const register of free) await register.write(test.random.word());
  await registers.ICR.write({ enables: 7 });

  if (hasPciRegisterWindow(parameters)) {
    registerModel.use(env.otherBus);
    for (const register of quiet) {
      await register.write(~register.mirror >>> 0);
      await register.read();
    }
    registerModel.use(env.ownerBus);
    for (const bus of [env.ownerBus, env.otherBus]) {
      const unused = 4 * test.random.int(0x80, 0x3ff);
      await bus.write(unused, 0xffff_ffff, 0xf);
      test.expectEqual(await bus.read(unused, 0xf), 0, 'a word beyond the registers');
    }
  }
  for (const register of quiet) await register.read();

  // A BAR and its P_BA register are one, under every size of mask.
  for (let size = 12; size <= 32; size++) {
    const image = 1 + (size % 5);
    const { mask, base } = imageOffsets('inbound', image);
    const bar = Offset.bar0 + 4 * image;
    await env.asOwner([
      registerWrite(mask, 2 ** 32 - 2 ** size),
      ...[0xffff_ffff, test.random.word(), 0].flatMap((word) => [
        registerWrite(bar, word),
        registerRead(bar),
        registerRead(base),
      ]),
    ]);
  }
  // A reset drops the reads that are too recent to have been judged.
  await env.pause(SETTLES_PER_ACCESS + 1);
  await env.reset();
  await checkResetValues(env);
};

const handleMove = rand.item({
  /** Clocks beyond the debounce period, or short of it, for which the handle then stays where it is. */
  spare: rand.int(-12, 40).dist([[-12, -2], ':/', 2], [[-1, 0], ':/', 3], [[1, 40], ':/', 3]),
  written: rand.bits(32),
  software: rand.enum({ reads: 2, writes: 3 }),
});

/** An insertion and an extraction by the book, then a bouncing handle against software that clears at random. */
export const hotSwap: BridgeTest = async (test, build) => {
  const env = await startPlain(test, build);
  const { dut, registers } = env;
  const { DEBOUNCE_CLOCKS } = env.parameters;
  const { HS_CSR } = registers;
  const expectState = async (
    when: string,
    expected: { insertion: number; extraction: number },
  ): Promise<void> => {
    await dut.pci_clk_i.cycles(DEBOUNCE_CLOCKS + 8);
    const { insertion, extraction } = await HS_CSR.readFields();
    const enumerate = expected.insertion | expected.extraction;
    test.expectEqual(
      { insertion, extraction, enumerate: dut.enum_o.value },
      { ...expected, enumerate },
      `the state ${when}`,
    );
  };
  await expectState('with the handle open', { insertion: 0, extraction: 0 });
  dut.handle_i.value = 1;
  await expectState('after insertion', { insertion: 1, extraction: 0 });
  await HS_CSR.write({ insertion: 1 });
  await expectState('in service', { insertion: 0, extraction: 0 });
  dut.handle_i.value = 0;
  await expectState('once the handle is opened', { insertion: 0, extraction: 1 });
  dut.handle_i.value = 1;
  await expectState('until software has seen that', { insertion: 0, extraction: 1 });
  await HS_CSR.write({ extraction: 1, led: 1 });
  await expectState('after the change of mind', { insertion: 1, extraction: 0 });
  test.expectEqual(dut.led_o.value, 1, 'LED#');

  // The shortest change that counts, and straight after it the longest that does not.
  dut.handle_i.value = 0;
  await HS_CSR.write({ insertion: 1 });
  await expectState('on the way out again', { insertion: 0, extraction: 1 });
  await HS_CSR.write({ extraction: 1 });
  await dut.pci_clk_i.rising();
  for (const [level, clocks] of [
    [1, DEBOUNCE_CLOCKS],
    [0, DEBOUNCE_CLOCKS - 1],
    [1, 1],
  ]) {
    dut.handle_i.value = level;
    await dut.pci_clk_i.cycles(clocks);
  }
  await HS_CSR.write({ insertion: 1 });
  await expectState('after a bounce', { insertion: 0, extraction: 0 });

  let locked = true;
  for (const { spare, written, software } of test.random.items(handleMove, 150)) {
    await dut.pci_clk_i.rising();
    dut.handle_i.value = locked = !locked;
    const access =
      software === 'reads' ? registerRead(Offset.hotSwap) : registerWrite(Offset.hotSwap, written);
    test.sim.fork(() => env.asOwner([access, registerRead(Offset.hotSwap)]));
    await dut.pci_clk_i.cycles(DEBOUNCE_CLOCKS + spare - 1);
  }
  await dut.pci_clk_i.cycles(100);
  dut.handle_i.value = 1;
  await env.reset();
  await expectState('after a reset with the handle locked', { insertion: 1, extraction: 0 });
};
