import { type RegisterModel, registerModel, type Test } from 'tsuvm';
import { wishboneRegisterBus } from 'tsuvm/wishbone';
import { REGISTER_BASE, writeRegister } from '../../../sequences/dma/accesses';
import { ALL_INTERRUPTS, buffering, Control, Offset, Source } from '../../../sequences/dma/register-map';
import { dmaRegisters } from '../../../sequences/dma/registers';
import { type DmaEnv, type DmaTest, INTERFACES, type Ports, startDma } from '../env';

async function startModel(test: Test<Ports>): Promise<{ env: DmaEnv; model: RegisterModel }> {
  const env = await startDma(test);
  const bus = wishboneRegisterBus(env.hosts[0]);
  const model = registerModel(test, 'registers', {
    block: dmaRegisters(env.channels),
    bus,
    base: REGISTER_BASE,
  });
  return { env, model };
}

/** The ready sequences. A write to CHn_CSR starts a transfer of no words, which is over by the next access. */
export const registerBits: DmaTest = async (test) => {
  const { env, model } = await startModel(test);
  await model.checkResetValues();
  await model.checkBits();
  await model.checkAliasing();

  for (const register of Object.values(model.registers)) await register.write(0xffff_ffff);
  await env.reset();
  await model.checkResetValues();
};

/** In place of `checkByteEnables`: an access without all four lanes gets ERR, and neither writes nor clears. */
export const registerLanes: DmaTest = async (test) => {
  const { env, model } = await startModel(test);
  const { INT_MSK, CH0_CSR, INT_SRC_A } = model.registers;
  await INT_MSK.write({ A: 1 << Source.done(0) });
  await CH0_CSR.write(0);
  await env.hosts[0].start(async function partial(seq) {
    for (const register of Object.values(model.registers)) {
      for (let select = 0; select < 15; select++) {
        for (const write of [true, false]) {
          const access = writeRegister(register.offset, ~register.mirror >>> 0);
          const { status } = await seq.request({ ...access, write, select });
          test.expectEqual(status, 'err', `the answer to SEL ${select}`);
        }
      }
    }
  });
  test.expectEqual(await INT_SRC_A.read(), 1 << Source.done(0), 'INT_SRC_A');
  for (const register of Object.values(model.registers)) await register.read();
};

/** Each status bit and each interrupt source rises for its cause, and falls again. */
export const registerStatus: DmaTest = async (test) => {
  const { env, model } = await startModel(test);
  const { registers } = model;
  const { dut } = test;
  const expectInterrupt = async (source: number): Promise<void> => {
    await dut.clk_i.rising(dut.inta_o);
    for (const [name, pin] of [
      ['INT_SRC_A', dut.inta_o],
      ['INT_SRC_B', dut.intb_o],
    ] as const) {
      test.expectEqual(pin.value, 1, pin.name);
      test.expectEqual([await registers[name].read(), await registers[name].read()], [1 << source, 0], name);
      test.expectEqual(pin.value, 0, pin.name);
    }
  };
  await model.write(Offset.mask, ALL_INTERRUPTS);

  for (let channel = 0; channel < env.channels; channel++) {
    const control = registers[`CH${channel}_CSR`];
    const expectStatus = async (status: number): Promise<void> =>
      test.expectEqual(await control.read(), Control.handshake | status, control.name);
    await registers[`CH${channel}_SZ`].write({ TOT_SZ: 1 });
    await control.write(Control.handshake);
    await expectStatus(Control.busy);
    await control.write(Control.handshake | Control.stop);
    await expectInterrupt(Source.error(channel));
    await expectStatus(Control.error);

    dut.dma_req_i.value = 1 << channel;
    await control.write(Control.handshake);
    await expectInterrupt(Source.done(channel));
    await expectStatus(Control.done);
  }

  env.setPolicy({ errorRate: 1 });
  for (const port of INTERFACES) {
    await model.write(Offset.configuration, buffering(port));
    await env.hosts[port].write(0x100, 1);
    await expectInterrupt(Source.lostWrite(port));
  }
};
