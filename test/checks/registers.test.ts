import assert from 'node:assert/strict';
import { registerBlock, registerModel } from 'tsuvm';
import { wishboneRegisterBus } from 'tsuvm/wishbone';
import { onTimer } from './timer';

const timer = registerBlock(
  'timer',
  {
    control: {
      offset: 0x0,
      fields: { enable: { bits: 0, access: 'RW' }, mode: { bits: [3, 1], access: 'RW', reset: 2 } },
    },
    limit: { offset: 0x4, fields: { value: { bits: [31, 0], access: 'RW', reset: 0xffff } } },
    count: { offset: 0x8, fields: { value: { bits: [31, 0], access: 'RO', reset: 0, volatile: true } } },
    status: {
      offset: 0xc,
      fields: {
        pending: { bits: 0, access: 'W1C' },
        alarms: { bits: [11, 8], access: 'RC' },
        version: { bits: [31, 16], access: 'RO', reset: 'unknown' },
      },
    },
    key: { offset: 0x10, fields: { value: { bits: [7, 0], access: 'WO' } } },
  },
  { size: 0x20 },
);

function withModel(body, fault?, block = timer) {
  return onTimer(
    ({ test, master, ...rest }) => {
      const model = registerModel(test, 'registers', {
        block,
        bus: wishboneRegisterBus(master),
        base: 0x100,
      });
      return body({ model, test, master, ...rest });
    },
    { fault },
  );
}

async function readySequences({ model }) {
  await model.checkResetValues();
  await model.checkBits();
  await model.checkAliasing();
  await model.checkByteEnables();
}

async function alarm({ model, test, dut, pulse }) {
  const { control, status } = model.registers;
  await control.write({ enable: 1 });
  test.expectEqual(await control.readFields(), { enable: 1, mode: 2 });

  await pulse(dut.alarm_i);
  status.fields.pending.predict(1);
  status.fields.alarms.predict(1);
  await status.read();
  await status.fields.pending.write(1);
  await status.read();
}

async function passes(run) {
  const outcome = await run;
  assert.equal(outcome.failure?.message, undefined);
  return outcome;
}

async function fails(run, message) {
  assert.match((await run).failure?.message ?? 'it passed', message);
}

describe('the register model', () => {
  it('passes a correct design, restores it, and covers every field', async () => {
    await passes(
      withModel(async (bench) => {
        const { model } = bench;
        const holes = () =>
          model
            .cover(timer.coverage)
            .holes()
            .map((hole) => `${hole.item}.${hole.name}`);
        await readySequences(bench);
        assert.deepEqual([model.registers.control.mirror, await model.registers.limit.read()], [4, 0xffff]);
        assert.deepEqual(
          holes(),
          ['pending:set', 'pending:cleared', 'alarms:set', 'alarms:cleared'].map((bin) => `status.${bin}`),
        );
        await alarm(bench);
        assert.deepEqual(holes(), []);
      }),
    );
  });

  for (const [fault, sequence, message] of [
    [
      'reset',
      'checkResetValues',
      /register count at 0x00000108 read 0x00000001: value \(RO\) is 0x1, expected 0x0/,
    ],
    ['reserved', 'checkResetValues', /bits in no field are 0x00000100/],
    ['stuck', 'checkBits', /value \(RW\) is 0xffff, expected 0x2ffff/],
    ['alias', 'checkAliasing', /register limit/],
    ['ghost', 'checkAliasing', /register limit/],
    ['hole', 'checkAliasing', /offset 0x1. has no register but read 0x00000001/],
    ['lane', 'checkByteEnables', /register limit/],
  ]) {
    it(`finds the ${fault} fault with ${sequence}`, () =>
      fails(
        withModel(({ model }) => model[sequence](), fault),
        message,
      ));
  }

  it('finds a W1C or RC field that does not clear', async () => {
    await fails(withModel(alarm, 'sticky'), /pending \(W1C\) is 0x1, expected 0x0/);
    await fails(withModel(alarm, 'unread'), /alarms \(RC\) is 0x1, expected 0x0/);
  });

  it('leaves alone what is skipped or has side effects', async () => {
    await passes(withModel(({ model }) => model.checkBits({ skip: ['lim*'] }), 'stuck'));
    await passes(withModel(({ model }) => model.checkBits({ skip: ['limit.value'] }), 'stuck'));
    const value = { ...timer.registers.limit.fields.value, sideEffects: true };
    const careful = registerBlock('careful', {
      control: { ...timer.registers.control, sideEffects: true },
      limit: { offset: 4, fields: { value } },
    });
    for (const fault of ['stuck', 'reserved']) await passes(withModel(readySequences, fault, careful));
    await fails(
      withModel(({ model }) => model.checkBits({ skip: ['limt'] })),
      /no register or field limt/,
    );
  });

  it('follows accesses that others make, by byte lane, and a reset', () =>
    passes(
      withModel(async ({ model, master, dut, pulse }) => {
        const { limit, status } = model.registers;
        const seen = [];
        model.predicted.connect(({ register }) => seen.push(register.name));
        await master.write(0x104, 0x12345678, 0b0101);
        assert.deepEqual([limit.mirror, seen], [0x34ff78, ['limit']]);
        await pulse(dut.alarm_i);
        status.predict(0x01070101);
        await status.read(0b0001);
        assert.deepEqual([status.fields.alarms.mirror, status.encode() & 1], [1, 0]);
        await pulse(dut.rst_i);
        model.reset();
        assert.equal(await limit.fields.value.read(), 0xffff);
      }),
    ));

  it('works through a bus without a monitor, and one that ignores writes', () =>
    passes(
      onTimer(async ({ test, master }) => {
        const bus = { ...wishboneRegisterBus(master), observe: undefined };
        const model = registerModel(test, 'registers', { block: timer, bus, coverage: false });
        await model.registers.limit.write(7);
        model.use({ read: bus.read, write: async () => {}, ignoresWrites: true });
        await model.registers.limit.write(8);
        assert.equal(await model.registers.limit.read(), 7);
      }),
    ));

  it('refuses a monitor that reports nothing, and values that do not fit', async () => {
    const deaf = ({ model, master }) => {
      model.use({ ...wishboneRegisterBus(master), observe() {} }, 0x200);
      return model.registers.limit.read();
    };
    await fails(withModel(deaf), /did not report the access to 0x00000204/);
    await fails(
      withModel(({ model }) => model.registers.control.write({ mode: 8 })),
      /8 does not fit control.mode/,
    );
    await fails(
      withModel(({ model }) => model.registers.control.write({ mod: 1 })),
      /control has no field mod/,
    );
  });

  it('refuses a wrong description', () => {
    const f = { bits: [7, 0], access: 'RW' };
    const one = (fields, offset = 0) => ({ r: { offset, fields } });
    for (const [registers, message] of [
      [one({ f, g: { bits: 7, access: 'RO' } }), /b.r.g overlaps f/],
      [one({ f: { ...f, bits: [0, 7] } }), /\[high, low\]/],
      [one({ f: { ...f, bits: 32 } }), /below 32/],
      [one({ f: { ...f, reset: 256 } }), /does not fit its 8 bits/],
      [one({ f: { ...f, access: 'W0C' } }), /access W0C/],
      [one({}), /no fields/],
      [one({ f }, 2), /not an aligned address/],
      [{ ...one({ f }), s: one({ f }).r }, /b.s has the offset of r/],
    ]) {
      assert.throws(() => registerBlock('b', registers), message);
    }
  });
});
