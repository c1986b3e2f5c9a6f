import assert from 'node:assert/strict';
import { signalsIn } from 'tsuvm';
import { check, tests } from './awkward';

const ones = (width) => (1n << BigInt(width)) - 1n;

describe('ports', () => {
  check('carry 33, 64, 65 and 5,000 bits, and refuse one more', async ({ sim, dut }) => {
    for (const [name, width] of Object.entries({ w33: 33, w64: 64, w65: 65, huge: 5000 })) {
      const value = (1n << BigInt(width - 1)) | 0x1234_5678n;
      dut[`${name}_i`].value = value;
      await sim.settled();
      assert.equal(dut[`${name}_o`].value, ones(width) ^ value);
      assert.throws(() => (dut[`${name}_i`].value = ones(width) + 1n), {
        message: new RegExp(`does not fit the ${width}-bit unsigned signal ${name}_i$`),
      });
    }
    assert.throws(() => (dut.gate_i.value = 2), /2 does not fit the 1-bit unsigned signal gate_i/);
  });

  check('have each bit as a signal', async ({ sim, dut }) => {
    const [low, high] = [dut.w65_o.bit(0), dut.w65_o.bit(64)];
    dut.w65_i.value = 1n << 64n;
    await sim.settled();
    assert.deepEqual([low.value, high.value, high.name], [1, 0, 'w65_o[64]']);
    dut.w65_i.value = 1n;
    await high.until(1);
    assert.equal(low.value, 0);
    assert.throws(() => dut.w65_o.bit(65), /w65_o has bits 0 to 64, and no bit 65/);
  });

  check('of an instance go by their own names', ({ dut }) => {
    assert.equal(signalsIn(dut, 'g_lanes[1].lane').count_q, dut['g_lanes[1].lane.count_q']);
    assert.throws(() => signalsIn(dut, 'g_lanes[1].la'), /internals name no signal in g_lanes\[1\].la/);
  });

  check('have a sign', async ({ sim, dut }) => {
    dut.small_i.value = 0;
    await sim.settled();
    assert.equal(dut.small_o.value, -1);
    dut.small_i.value = -4;
    await dut.small_o.until(3);
    assert.deepEqual([dut.small_i.value, dut.long_o.value], [-4, 96n]);
    assert.throws(() => (dut.small_i.value = -5), /-5 does not fit the 3-bit signed signal small_i/);
  });

  check('have the fields of their struct', async ({ sim, dut }) => {
    const { address, step, state, nibbles } = dut.request_i.fields;
    address.value = 0xab_1234_5678n;
    step.value = -2;
    state.label = 'Done';
    nibbles.at(1).value = 0xc;
    await sim.settled();
    assert.equal(dut.request_o.fields.step.value, -2);
    assert.equal(dut.request_o.fields.state.label, 'Done');
    assert.equal(dut.request_o.fields.address.value, 0xab_1234_5678n);
    assert.equal(dut.request_o.value, (0xab_1234_5678n << 14n) | 0b110_11_0_1100_0000n);
    assert.throws(() => (step.value = 9), /does not fit the 3-bit signed signal request_i\.step/);
    assert.throws(() => dut.request_i.fields.adress, /request_i has no field adress; it has address, step/);
    assert.throws(() => (dut.request_o.fields.step.value = 1), /request_o\.step is an output/);
  });

  check('take writes to a whole and to its fields in order', async ({ sim, dut }) => {
    const { step, nibbles } = dut.request_i.fields;
    step.value = 1;
    dut.request_i.value = 0xff;
    nibbles.at(0).value = 0;
    await sim.settled();
    assert.equal(dut.request_o.value, 0xf0n);
  });

  check('have fields that are fed, tapped and waited for', async ({ sim, dut }) => {
    const [from, to] = [dut.request_i.fields, dut.request_o.fields];
    const seen = [];
    sim.clock(dut.clk_i, '10ns');
    sim.tap({ clock: dut.clk_i, when: to.valid, signals: { address: to.address, step: to.step } }, (row) =>
      seen.push({ ...row }),
    );
    const feed = sim.feed({
      clock: dut.clk_i,
      valid: from.valid,
      drive: { address: from.address, step: from.step },
    });
    const rows = [
      { address: 1n << 39n, step: -1 },
      { address: 5n, step: 3 },
    ];
    for (const row of rows) feed.push(row, { idle: 1 });
    await to.valid.rising();
    assert.equal(sim.now, 5000);
    await to.step.changed();
    assert.deepEqual([sim.now, to.step.value], [15_000, 3]);
    await feed.drained();
    assert.deepEqual(seen, rows);
  });

  check('have a field that is a clock', async ({ sim, dut }) => {
    const { valid } = dut.request_i.fields;
    sim.clock(valid, '10ns');
    await valid.cycles(2);
    assert.deepEqual([sim.now, valid.value, dut.request_o.fields.valid.value], [15_000, 1, 0]);
    await dut.request_o.fields.valid.falling();
    assert.equal(sim.now, 20_000);
  });

  check('have the names of their enum', async ({ sim, dut }) => {
    await sim.settled();
    assert.equal(dut.state_o.label, 'Busy');
    dut.state_i.label = 'Busy';
    await dut.state_o.until(dut.state_o.labels.Done);
    assert.deepEqual([dut.state_o.label, dut.state_o.value], ['Done', 3]);
    dut.state_i.value = 2;
    await sim.settled();
    assert.equal(dut.state_i.label, undefined);
    assert.throws(() => (dut.state_i.label = 'Gone'), /state_i has no label Gone; it has Idle, Busy, Done/);
  });

  check('have the elements of their packed array', async ({ sim, dut }) => {
    dut.packed_i.value = 0x030201;
    dut.packed_i.at(1).value = 0x22;
    dut.ascending_i.at(0).value = 7;
    await sim.settled();
    assert.deepEqual([dut.packed_o.value, dut.packed_o.at(2).value], [0x012203, 1]);
    assert.deepEqual([dut.ascending_i.value, dut.sum_o.value], [0x70, 7]);
    assert.throws(() => dut.packed_i.at(3), /packed_i\[2:0\] has no element \[3\]/);
  });

  check('are unpacked arrays, indexed as declared', async ({ sim, dut }) => {
    for (const index of [1, 2, 3]) dut.unpacked_i[index].value = 10 * index;
    dut.requests_i[1].fields.nibbles.value = 0x20;
    dut.requests_i[0].fields.step.value = -3;
    await sim.settled();
    assert.deepEqual(
      dut.unpacked_o.flat().map(({ value }) => value),
      [10, 20, 30, 0xff],
    );
    assert.equal(dut.sum_o.value, 0x1d);
    assert.throws(() => dut.unpacked_i[0], /unpacked_i has no element 0; it has 1, 2, 3/);
    assert.throws(() => (dut.unpacked_i[2].value = 256), /signal unpacked_i\[2\]/);
  });

  check('are inout: driven from either side, bit by bit, or pulled up', async ({ sim, dut }) => {
    const settled = async () => (
      await sim.settled(),
      [dut.pad_io.value, dut.pad_seen_o.value, dut.sda_io.value]
    );
    assert.deepEqual(await settled(), [0, 0, 1]);
    dut.pad_io.value = 0b0110;
    dut.sda_io.value = 0;
    assert.deepEqual(await settled(), [0b0110, 0b0110, 0]);
    dut.sda_io.release();
    dut.pad_io.enable.value = 0b0011;
    dut.pad_enable_i.value = 0b1000;
    assert.deepEqual(await settled(), [0b1010, 0b1010, 1]);
    dut.pad_io.release();
    dut.pad_enable_i.value = 0b0001;
    assert.deepEqual(await settled(), [0b0001, 0b0001, 0]);
  });

  check('are interfaces, with the directions of the modport', async ({ sim, dut: { bus } }) => {
    sim.clock(bus.clk, '10ns');
    const feed = sim.feed({ clock: bus.clk, valid: bus.valid, ready: bus.ready, drive: { data: bus.data } });
    await feed.transfer({ data: 0xabc });
    await sim.settled();
    assert.deepEqual([bus.last.value, bus.last.width], [0xabc, 12]);
    assert.throws(() => (bus.ready.value = 1), /bus\.ready is an output/);
    assert.throws(() => bus.redy, /bus has no signal redy; it has clk, valid/);
  });

  check('are arrays of interfaces', async ({ sim, dut: { taps } }) => {
    taps[1].clk.value = 1;
    await sim.settled();
    assert.deepEqual(
      taps.flatMap(({ valid, data }) => [valid.value, data.value]),
      [0, 1, 1, 2],
    );
  });

  check('may have any name', async ({ sim, dut }) => {
    for (const [bit, name] of ['then', 'delete', 'switch', 'two__bars', 'odd.name[0]'].entries()) {
      dut[name].value = 1;
      await sim.settled();
      assert.equal(dut.constructor.value, 2 ** (bit + 1) - 1);
    }
    assert.equal(await Promise.resolve(dut), dut);
  });

  check('say why one cannot be reached', ({ dut }) => {
    assert.throws(
      () => dut.voltage_i,
      /the port voltage_i is left unconnected, as its type is not made of bits/,
    );
  });
});

describe('clocks that the design makes', () => {
  check('wake a task once an edge, when divided', async ({ sim, dut }) => {
    const times = [];
    sim.clock(dut.clk_i, '10ns');
    while (times.length < 3) times.push((await dut.half_clk.rising(), sim.now));
    assert.deepEqual(times, [5000, 25_000, 45_000]);
  });

  check('and only while open, when gated', async ({ sim, dut }) => {
    const times = [];
    sim.clock(dut.clk_i, '10ns');
    sim.fork(async () => {
      for (;;) times.push((await dut.gated_clk_o.rising(), sim.now));
    });
    for (const open of [0, 1, 1, 0, 0, 1, 0]) {
      dut.gate_i.value = open;
      await dut.clk_i.rising();
    }
    assert.deepEqual(times, [15_000, 25_000, 55_000]);
  });
});

describe('internal signals', () => {
  check('are read by path, under generate blocks too', async ({ sim, dut }) => {
    sim.clock(dut.clk_i, '10ns');
    await dut.clk_i.rising(dut['g_lanes[0].lane.count_q'].is(3));
    assert.deepEqual([sim.now, dut['g_lanes[0].lane.parity'].label], [35_000, 'Odd']);
    assert.throws(() => (dut.half_clk.value = 1), /to write half_clk, give it 'write'/);
    assert.throws(() => dut.half_clk.force(1), /to force half_clk, give it 'force'/);
  });

  check('keep what is written until the design assigns, from time 0 on', async ({ sim, dut }) => {
    const count = dut['g_lanes[1].lane.count_q'];
    sim.clock(dut.clk_i, '10ns');
    count.value = 100;
    await dut.clk_i.cycles(2);
    assert.equal(dut.lane_count_o.value, 101);
    count.value = 7;
    await sim.settled();
    assert.deepEqual([count.value, dut.lane_count_o.value, dut['g_lanes[0].lane.count_q'].value], [7, 7, 2]);
  });

  check('are forced and released: a variable', async ({ sim, dut }) => {
    const count = dut['g_lanes[1].lane.count_q'];
    sim.clock(dut.clk_i, '10ns');
    count.force(50);
    await dut.clk_i.cycles(3);
    assert.deepEqual([count.value, dut.lane_count_o.value], [50, 50]);
    count.force(60);
    await dut.clk_i.rising();
    count.release();
    await dut.clk_i.cycles(3);
    assert.equal(dut.lane_count_o.value, 62);
    count.force(0);
    count.release();
    await dut.clk_i.rising();
    assert.equal(count.value, 63);
    assert.throws(
      () => count.force(256),
      /256 does not fit the 8-bit unsigned signal g_lanes\[1\].lane.count_q$/,
    );
  });

  check('are forced and released: a net', async ({ sim, dut }) => {
    dut.doubled.force(99);
    dut.packed_i.value = 4;
    await sim.settled();
    assert.equal(dut.doubled_o.value, 99);
    dut.doubled.release();
    await sim.settled();
    assert.deepEqual([dut.doubled.value, dut.doubled_o.value], [8, 8]);
  });

  check('are memories, written after their initial blocks', async ({ dut }) => {
    const cells = dut['g_lanes[1].lane.cells_q'];
    cells.write(3, [0xff_0000_0011n, 12]);
    assert.deepEqual(await cells.read(2, cells.length), [2n, 0xff_0000_0011n, 12n, 5n]);
    assert.equal(dut.cell_o.value, 0x11);
    assert.deepEqual(await dut['g_lanes[0].lane.cells_q'].read(3), [3n]);
    dut['g_lanes[1].lane.cells_q[3]'].value = 0x22;
    await dut.cell_o.until(0x22);
    assert.equal(dut['g_lanes[1].lane.cells_q[3]'].value, 0x22n);
  });

  check('are memories of several dimensions', async ({ dut }) => {
    const grid = dut['g_lanes[1].lane.grid'];
    grid.write([0, 0], [0, -1, 2, -3, 4, -2048]);
    assert.deepEqual(await grid.read([1, 0], 3), [-3, 4, -2048]);
    assert.throws(() => grid.write([0, 0], [9, 5000]), /5000 does not fit the 12-bit signed signal g_lanes/);
    assert.throws(() => grid.write([1, 2], [1, 2]), /does not have 2 elements from \[1\]\[2\]/);
    assert.throws(() => grid.write(0, [1]), /grid\[0:1\]\[0:2\] has no element \[0\]/);
    assert.throws(() => dut['g_lanes[0].lane.grid'].write([0, 0], [1]), /can only be read/);
    assert.deepEqual(await grid.read([0, 0]), [0]);
  });
});

describe('the bench in the docs', () => {
  for (const [name, body] of Object.entries(tests)) check(name, body);
});
