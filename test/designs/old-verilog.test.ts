import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildDesign } from '../../src/cosim/build/build';
import { cacheDirectory } from '../../src/cosim/build/cache';
import { readVerilatorData } from '../../src/coverage/verilator-data';
import { probe, root as checkout, simulator } from '../support/simulate';
import { scratchDirectory, writeFiles } from '../support/system';

const sloppy = Array.from({ length: 300 }, (_, index) => `wire [3:0] narrow${index} = wide + ${index};`);

const FILES = {
  'sim/all.f': Buffer.from(
    '\ufeff+define+STEP=3 -timescale=1ns/100ps\r\n-F "../old rtl/rtl.f"\r\n',
    'utf16le',
  ),
  'old rtl/rtl.f': `+incdir+inc -y cells +libext+.vlib -v spares.v\n"légacy top.v" scale.c offset.cpp`,
  'old rtl/légacy top.v': `\ufeff\`timescale 1ns / 100ps
\`include "width.vh"
\`include "beside.vh"
module legacy(clk, d, q, spare, scaled, argument, greeting);
  parameter START = 0, GREETING = "no";
  input clk;
  input [\`WIDTH-1:0] d;
  output [\`WIDTH-1:0] q, spare;
  output [31:0] scaled, argument;
  output [15:0] greeting;
  reg [31:0] argument;
  wire [39:0] wide = d;
  ${sloppy.join('\n  ')}
  import "DPI-C" pure function int scale(input int value);
  import "DPI-C" pure function int offset(input int value);
  initial if (!$value$plusargs("argument=%d", argument)) argument = 0;
  assign #2 scaled = offset(scale(d)) + START;
  assign greeting = GREETING;
  flop #(\`WIDTH) flop(clk, d + \`STEP, q);
  invert invert(d, spare);
endmodule
`.replaceAll('\n', '\r\n'),
  'old rtl/beside.vh': '`define DELAY 1\n',
  'old rtl/inc/width.vh': '`define WIDTH 8\n',
  'old rtl/cells/flop.vlib': `\`timescale 1ns / 1ns
module flop(clk, d, q);
  parameter W = 1;
  input clk; input [W-1:0] d; output reg [W-1:0] q = 0;
  always @(posedge clk) q <= #\`DELAY d;
endmodule
`,
  'old rtl/spares.v': `\`resetall
module invert(input [7:0] a, output [7:0] y); assign y = ~a; endmodule
module unused; missing missing(); endmodule
`,
  'old rtl/inc/factor.h': '#define FACTOR 2\n',
  'old rtl/scale.c': '#include "svdpi.h"\n#include "factor.h"\nint scale(int new) { return new * FACTOR; }\n',
  'old rtl/offset.cpp': '#include "Vtop__Dpi.h"\nint offset(int value) { return value + OFFSET; }\n',
};

const design = {
  top: 'legacy',
  sources: ['sim/all.f'],
  parameters: { START: "16'h100", GREETING: '"hi"' },
  verilatorArgs: ['-CFLAGS', '-DOFFSET=1000'],
};

describe('old Verilog, in a folder with spaces and accents', () => {
  const ownCache = process.env.TSUVM_CACHE;
  let root, legacy;
  const simulate = (changes) => simulator({ ...design, ...changes }, root, { root });

  before(async () => {
    await probe.build();
    root = join(scratchDirectory(), "l'été à Zürich");
    writeFiles(root, FILES);
    // The cache is in that folder too, and shares only the runtime's objects.
    const [shared, own] = [cacheDirectory(checkout), join(root, 'build/cache')];
    cpSync(join(shared, 'objects'), join(own, 'objects'), { recursive: true });
    process.env.TSUVM_CACHE = own;
    legacy = simulate();
  });
  after(() =>
    ownCache === undefined ? delete process.env.TSUVM_CACHE : (process.env.TSUVM_CACHE = ownCache),
  );

  it('builds from nested lists and libraries, without its delays, and with its warnings in a log', async () => {
    const coveragePath = join(root, 'coverage.dat');
    await legacy.passes(
      async ({ sim, dut }) => {
        sim.clock(dut.clk, '10ns');
        dut.d.value = 4;
        await dut.q.changed();
        await dut.q.until(7);
        assert.deepEqual([sim.now, dut.spare.value], [5000, 0xfb]);
      },
      { coveragePath },
    );
    const { logPath, inputs } = await legacy.build();
    assert.ok(readFileSync(logPath, 'utf8').match(/^%Warning-WIDTH/gm).length >= 300);
    assert.deepEqual(
      Object.keys(inputs)
        .filter((path) => path.startsWith('old rtl/'))
        .sort(),
      ['beside.vh', 'cells/flop.vlib', 'inc/width.vh', 'légacy top.v', 'spares.v'].map(
        (name) => `old rtl/${name}`,
      ),
    );
    assert.deepEqual(
      readVerilatorData(coveragePath, root)
        .map(({ path }) => path)
        .filter((path) => path.startsWith('old')),
      ['old rtl/cells/flop.vlib', 'old rtl/légacy top.v'],
    );
  });

  it('gets parameters, plusargs and DPI functions in C and C++, and runs with no clock', () =>
    legacy.passes(
      async ({ sim, dut }) => {
        dut.d.value = 21;
        await sim.timer('1ns');
        assert.deepEqual(
          [dut.scaled.value, dut.argument.value, dut.greeting.value],
          [42 + 1000 + 0x100, 77, 0x6869],
        );
      },
      { plusargs: ['+argument=77'] },
    ));

  it('refuses a period or a time finer than its precision', async () => {
    await legacy.fails(
      'error',
      /a clock's low time of 50ps is not a positive multiple of the design's precision, 100ps/,
      ({ sim, dut }) => (sim.clock(dut.clk, '100ps'), dut.clk.rising()),
    );
    await legacy.fails('error', /a timer of 150ps is not/, ({ sim }) => sim.timer('150ps'));
    await legacy.fails('error', /0.5ps is finer than 1ps/, ({ sim, dut }) => sim.clock(dut.clk, '0.5ps'));
  });

  it('keeps its delays with --timing', () =>
    simulate({ verilatorArgs: [...design.verilatorArgs, '--timing'] }).passes(async ({ sim, dut }) => {
      sim.clock(dut.clk, '10ns');
      dut.d.value = 4;
      await dut.q.until(7);
      assert.equal(sim.now, 6000);
    }));

  it('is built again when an include file or a C header changes', async () => {
    await legacy.build();
    writeFiles(root, { 'old rtl/inc/factor.h': '#define FACTOR 3\n' });
    await simulate().passes(async ({ sim, dut }) => {
      dut.d.value = 1;
      await sim.settled();
      assert.equal(dut.scaled.value, 3 + 1000 + 0x100);
    });
    writeFiles(root, { 'old rtl/beside.vh': '`define DELAY )\n' });
    await assert.rejects(buildDesign(design, { root, directory: root }), (error) => {
      assert.match(error.message, /^Verilator cannot build legacy:\n%Error: old rtl\/cells\/flop.vlib:5/);
      assert.doesNotMatch(error.message, /%Warning/);
      return true;
    });
  });
});
