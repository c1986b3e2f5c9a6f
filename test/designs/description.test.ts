import assert from 'node:assert/strict';
import { join } from 'node:path';
import ts from 'typescript';
import { interfacePortsOf } from '../../src/cosim/build/interface-ports';
import { portTypesSource } from '../../src/cosim/build/port-types';
import { findToolchain } from '../../src/cosim/build/tools';
import { verilate } from '../../src/cosim/build/verilate';
import { root } from '../support/simulate';
import { scratchDirectory, writeFiles } from '../support/system';
import { design, fixtures } from './awkward';

const read = (changes) => verilate({ ...design, ...changes }, { root, directory: fixtures }, findToolchain());

function readSource(source, changes) {
  const directory = scratchDirectory({ 'top.sv': source });
  return verilate(
    { top: 'top', sources: ['top.sv'], ...changes },
    { root: directory, directory },
    findToolchain(),
  );
}

describe("a design's description", () => {
  for (const [changes, message] of [
    [
      { internals: { 'g_lanes[2].lane.count_q': 'read' } },
      /awkward has no instance or block g_lanes\[2\]; it has .*g_lanes\[1\]/,
    ],
    [
      { internals: { 'g_lanes[0].lane.count': 'read' } },
      /g_lanes\[0\].lane has no signal count; it has clk_i, count_q/,
    ],
    [{ internals: { 'g_lanes[0].lane.cells_q[6]': 'read' } }, /cells_q\[2:5\] has no element \[6\]/],
    [{ internals: { 'g_lanes[0].lane.cells_q': 'force' } }, /an unpacked array cannot be forced/],
    [{ internals: { clk_i: 'read' } }, /clk_i: it is a port/],
    [{ internals: { 'g_lanes[0].lane.clk_i': 'force' } }, /it is an input; force what drives it/],
    [{ pullUps: ['clk_i'] }, /pullUps: there is no inout signal clk_i; there are: pad_io, sda_io/],
    [{ interfaces: {} }, /which signals of the port taps are inputs.*handshake_if has: sink, source/],
  ]) {
    it(`is refused with ${message.source}`, () =>
      assert.rejects(read(changes), { name: 'InputError', message }));
  }

  it('may list the inputs of an interface instead of a modport', async () => {
    const { ports } = await read({ interfaces: { taps: { inputs: ['ready'] } } });
    assert.deepEqual(
      ports
        .filter(({ name, direction }) => name.startsWith('taps[0]') && direction === 'input')
        .map(({ name }) => name),
      ['taps[0].clk', 'taps[0].ready'],
    );
  });

  it('finds interface ports however the header is written', () => {
    const header = (ports) => `interface a_if; endinterface module other (a_if x); endmodule
      module top import p::*; #(parameter S = ")", N = f(1, 2)) (${ports}); endmodule`;
    const find = (ports, interfaces) => interfacePortsOf(header(ports), { top: 'top', interfaces });
    assert.deepEqual(
      find('input [1:0] i, j, a_if.m p, q[3:0], output o, interface r', { r: { type: 'a_if' } }),
      [
        { name: 'p', type: 'a_if', dimension: '' },
        { name: 'q', type: 'a_if', dimension: '[3:0]' },
        { name: 'r', type: 'a_if', dimension: '' },
      ],
    );
    assert.equal(find('a_if p[N]', { p: { count: 4 } })[0].dimension, '[4]');
    assert.throws(() => find('a_if p[N]'), /give its size in the bench's interfaces.p.count/);
    assert.throws(() => find('interface.m p'), /name one in the bench's interfaces.p.type/);
  });

  it('has interface ports that are declared in the body, and leaves out what Verilator cannot drive', async () => {
    const { ports, layout } = await readSource(`
      interface a_if; logic x; wire y; modport m(input x, inout y); endinterface
      module top (clk, one, two, many);
        input clk;
        a_if.m one; a_if.m two;
        input many[5000];
        a_if inner ();
      endmodule`);
    assert.deepEqual(
      ports.map(({ name, direction }) => `${direction} ${name}`),
      ['input clk', 'input one.x', 'output one.y', 'input two.x', 'output two.y'],
    );
    assert.match(Object.fromEntries(layout).many.reason, /more than 4096 elements/);
    await assert.rejects(
      readSource('module top (inout pads[2]); endmodule'),
      /pads is an unpacked array of inouts/,
    );
  });

  it('has enums, unions and signs through typedefs and parameters', async () => {
    const { layout } = await readSource(
      `package p;
        typedef enum int {Minus = -1} int_e;
        typedef int_e alias_e;
        typedef logic signed [3:0] nibble_t;
        typedef union packed {int plain; int_e named;} either_t;
      endpackage
      module inner #(parameter W = 1); typedef enum logic [W-1:0] {Own} state_e; state_e state; endmodule
      module other; typedef enum logic [1:0] {Foreign} state_e; state_e state; endmodule
      module top (input p::alias_e a, input p::either_t b, input p::nibble_t [1:0] c, input signed [1:0][3:0] d);
        inner #(2) inner[1:0] ();
        other other ();
        initial $display("é\\a\\"<&");
      endmodule`,
      { internals: { '*.state': 'read' } },
    );
    const { a, b, c, d, ...states } = Object.fromEntries(layout.map(([name, { type }]) => [name, type]));
    assert.deepEqual(a, { kind: 'enum', width: 32, signed: true, labels: [['Minus', '4294967295']] });
    assert.deepEqual(
      b.fields.map(({ low, type }) => `${low} ${type.kind}`),
      ['0 bits', '0 enum'],
    );
    assert.deepEqual([c.signed, c.element.signed, d.signed, d.element.signed], [false, true, true, false]);
    assert.deepEqual(
      Object.entries(states).map(([path, { labels }]) => `${path} ${labels[0][0]}`),
      ['inner[0].state Own', 'inner[1].state Own', 'other.state Foreign'],
    );
  });

  it('says what to do about a source in UTF-16, and about waits without --timing', async () => {
    await assert.rejects(
      readSource(Buffer.from('\ufeffmodule top; endmodule', 'utf16le')),
      /top.sv is UTF-16/,
    );
    await assert.rejects(
      readSource('module top (input a); initial @(a) $stop; endmodule'),
      /verilatorArgs: \['--timing'\]/,
    );
  });

  it('gives types that let right code compile, and no other', async () => {
    const { ports, layout } = await read();
    const directory = join(root, 'build/test/shaped-types');
    writeFiles(directory, {
      'ports.d.ts': portTypesSource('awkward', ports, layout),
      'use.ts': `import type { Dut, Simulation } from 'tsuvm';
        declare const dut: Dut<'awkward'>, sim: Simulation;
        dut.request_i.fields.address.value = dut.request_o.fields.address.value + 1n;
        dut.request_i.fields.state.label = 'Done';
        dut.packed_i.at(1).value = dut.unpacked_o[0][1].value + dut.constructor.value + dut.then.value;
        sim.feed({ clock: dut.bus.clk, valid: dut.request_i.fields.valid, drive: { pad: dut.pad_io.drive } });
        dut.pad_io.value = dut.taps[1].data.value;
        dut['g_lanes[1].lane.count_q'].force(dut.state_o.labels.Busy);
        dut['g_lanes[1].lane.cells_q'].write(2, [1n]);
        // @ts-expect-error
        dut.state_i.label = 'Gone';
        // @ts-expect-error
        dut.state_o.label = 'Done';
        // @ts-expect-error
        dut.request_o.fields.step.value = 1;
        // @ts-expect-error
        dut.bus.ready.value = 1;
        // @ts-expect-error
        dut.half_clk.value = 1;
        // @ts-expect-error
        dut['g_lanes[0].lane.cells_q'].write(2, [1n]);`,
    });
    const files = ['ports.d.ts', 'use.ts'].map((name) => join(directory, name));
    const program = ts.createProgram(files, {
      strict: true,
      module: ts.ModuleKind.Node16,
      target: ts.ScriptTarget.ES2023,
      customConditions: ['tsuvm-source'],
      types: [],
    });
    const errors = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
    assert.deepEqual(
      errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
      [],
    );
  });
});
