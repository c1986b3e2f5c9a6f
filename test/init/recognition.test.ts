import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { check, resolveConfig } from 'prettier';
import { benchSource } from '../../src/init/bench-source';
import { access, quote } from '../../src/init/code';
import { envSource } from '../../src/init/env-source';
import { readHints } from '../../src/init/hdl-hints';
import { survey } from '../../src/init/survey';

const surveyed = [];

/** Ports as `name` or `name:width`, the inputs before a `>`. */
function surveyOf(ports, hdl = '') {
  const pins = ports.split('>').flatMap((side, index) =>
    (side.match(/\S+/g) ?? []).map((port) => {
      const [name, width = 1] = port.split(':');
      return {
        name,
        path: name.split('.'),
        width: Number(width),
        signed: false,
        direction: index ? 'output' : 'input',
      };
    }),
  );
  const found = survey(pins, readHints('top', [hdl]));
  surveyed.push(found);
  return found;
}

const timing = ({ clocks, resets }) =>
  [
    ...clocks.map(({ pin }) => pin.name),
    '/',
    ...resets.map(({ pin, activeLow }) => (activeLow ? '!' : '') + pin.name),
  ].join(' ');
const streams = (found) =>
  found.streams.map(({ name, valid, ready, payload, fields }) =>
    [
      `${name}:`,
      valid.name,
      ready?.name ?? '-',
      ...payload.map(({ pin }, index) => `${fields[index]}=${pin.name}`),
    ].join(' '),
  );

describe('init, on clocks and resets', () => {
  for (const [ports, expected, hdl] of [
    ['clk rst', 'clk / rst'],
    ['clk_i rst_ni', 'clk_i / !rst_ni'],
    ['i_clock i_reset_n', 'i_clock / !i_reset_n'],
    ['PCLK PRESETn', 'PCLK / !PRESETn'],
    ['ACLK ARESETN', 'ACLK / !ARESETN'],
    ['sysClk nReset', 'sysClk / !nReset'],
    ['clk_100mhz nrst', 'clk_100mhz / !nrst'],
    ['CK RSTB', 'CK / !RSTB'],
    ['clk reset_l', 'clk / !reset_l'],
    ['clk rst_n_sync', 'clk / !rst_n_sync'],
    ['clka clkb rst_a rst_b', 'clka clkb / rst_a rst_b'],
    ['spi_clk clk', 'clk spi_clk /'],
    ['clk_en clken block ack first burst reset_done clk_div:4 > clk_o rst_o', '/'],
    ['clk reset', 'clk / !reset', 'module top; always @(posedge clk or negedge reset) if (~reset) q <= 0;'],
    ['clk reset', 'clk / !reset', "module sub; always @(posedge clk) begin : b if (reset == 1'b0) q <= 0;"],
    [
      'clk reset',
      'clk / reset',
      'module top; // always @(negedge reset)\n always @(posedge clk) if (reset) q <= 0;',
    ],
    [
      'clk rst',
      'clk / rst',
      'module top; always @(posedge clk) if (!rst) a(); always @(posedge clk) if (rst) b();',
    ],
    [
      'phi clear d',
      'phi / clear',
      'module top; always @(posedge phi, posedge clear) begin if (clear) q <= 0;',
    ],
    ['phi', '/', 'module other; always @(posedge phi) q <= d; endmodule module top; endmodule'],
  ]) {
    it(`reads ${ports} as ${expected}`, () => assert.equal(timing(surveyOf(ports, hdl)), expected));
  }

  it('holds an enable and an active-low input high, and the others low', () => {
    const { others } = surveyOf('clk en cs_n wr_en mode:2');
    assert.deepEqual(
      others.map(({ value }) => value),
      [1, 1, 0, 0],
    );
  });

  for (const [inputs, expected] of [
    ['wclk rclk wrst_n rrst_n', 'wclk wrst_n, rclk rrst_n'],
    ['clk_out clk_in rst_out rst_in', 'clk_in rst_in, clk_out rst_out'],
    ['clk out_clk rst', 'clk rst, out_clk rst'],
    ['clk1 clk2', 'clk1? -, clk1? -'],
  ]) {
    it(`gives streams the clocks and resets among ${inputs}`, () => {
      const found = surveyOf(`${inputs} in_valid out_ready > in_ready out_valid`);
      const domains = found.streams.map(
        ({ clock, reset, guessed }) => `${clock.name}${guessed ? '?' : ''} ${reset?.pin.name ?? '-'}`,
      );
      assert.equal(domains.join(', '), expected);
    });
  }
});

describe('init, on streams', () => {
  for (const [ports, ...expected] of [
    [
      'in_valid_i in_data_i:8 in_last_i flush_i > in_ready_o',
      'input: in_valid_i in_ready_o data=in_data_i last=in_last_i',
    ],
    ['S_AXIS_TVALID S_AXIS_TDATA:64 > S_AXIS_TREADY', 'sAxis: S_AXIS_TVALID S_AXIS_TREADY data=S_AXIS_TDATA'],
    [
      'valid_i data_i:8 level_i:4 ready_i > ready_o valid_o data_o:8 count_o:4',
      'input: valid_i ready_o data=data_i',
      'output: valid_o ready_i data=data_o',
    ],
    ['i_valid i_a:8 i_b:8 i_flush > o_ready', 'input: i_valid o_ready a=i_a b=i_b'],
    [
      'valid_in data_in:8 ready_in > ready_out valid_out data_out:8',
      'input: valid_in ready_out data=data_in',
      'output: valid_out ready_in data=data_out',
    ],
    ['in_valid din:8 > in_ready', 'input: in_valid in_ready din=din'],
    ['din_vld din:8 > din_rdy', 'din: din_vld din_rdy data=din'],
    ['req_val req_msg:33 > req_rdy', 'req: req_val req_rdy msg=req_msg'],
    ['io_enq_valid io_enq_bits_op:2 > io_enq_ready', 'enq: io_enq_valid io_enq_ready op=io_enq_bits_op'],
    ['rxReady > rxValid rxByteCount:4', 'rx: rxValid rxReady byteCount=rxByteCount'],
    ['bus.valid bus.data:8 > bus.ready', 'bus: bus.valid bus.ready data=bus.data'],
    [
      's_awvalid s_awaddr:8 s_wvalid s_wdata:32 s_wstrb:4 s_bready > s_awready s_wready s_bvalid s_bresp:2',
      'sAw: s_awvalid s_awready addr=s_awaddr',
      'sW: s_wvalid s_wready data=s_wdata strb=s_wstrb',
      'sB: s_bvalid s_bready resp=s_bresp',
    ],
    [
      'a_valid a_data:8 a_b_valid a_b_data:8 > a_ready a_b_ready',
      'a: a_valid a_ready data=a_data',
      'aB: a_b_valid a_b_ready data=a_b_data',
    ],
    ['> sum_valid sum:9', 'sum: sum_valid - data=sum'],
    ['go_valid > go_ready', 'go: go_valid go_ready'],
    [
      'log_valid log_constructor:2 log_0:2 > log_ready',
      'log2: log_valid log_ready constructor2=log_constructor data0=log_0',
    ],
    ['init_val init_mode:2 cfg_valid valid_bits:4 > data:8'],
  ]) {
    it(`reads ${ports}`, () => assert.deepEqual(streams(surveyOf(`clk ${ports}`)), expected));
  }

  it('finds none without a clock', () => assert.deepEqual(streams(surveyOf('valid data:8 > ready')), []));
});

describe('init, on Wishbone', () => {
  const bus = (ports, hdl) =>
    surveyOf(`clk ${ports}`, hdl).buses.map(({ name, role, pins, wordAddressed, unsupported }) => {
      const extras = ['sel', 'cti', 'bte', 'err', 'rty'].filter((pin) => pins[pin]);
      return (
        unsupported ??
        [name, role, pins.datW.name, pins.datR.name, ...extras, ...(wordAddressed ? ['words'] : [])].join(' ')
      );
    });

  for (const [ports, expected, hdl] of [
    ['cyc_i stb_i we_i adr_i:32 dat_i:32 sel_i:4 > dat_o:32 ack_o err_o', 'bus slave dat_i dat_o sel err'],
    [
      'iwb_dat_i:32 iwb_ack_i iwb_rty_i > iwb_cyc_o iwb_stb_o iwb_we_o iwb_adr_o:32 iwb_dat_o:32 iwb_cti_o:3 iwb_bte_o:2',
      'iwb master iwb_dat_o iwb_dat_i cti bte rty',
    ],
    ['wb_cyc wb_stb wb_we wb_adr:30 wb_dat_w:32 > wb_dat_r:32 wb_ack', 'wb slave wb_dat_w wb_dat_r words'],
    [
      'i_wb_cyc i_wb_stb i_wb_we i_wb_addr:6 i_wb_data:32 > o_wb_data:32 o_wb_ack',
      'wb slave i_wb_data o_wb_data words',
      'module top(input [7:2] i_wb_addr',
    ],
    ['wbCyc wbStb wbWe wbAdr:8 wbDatIn:8 > wbDatOut:8 wbAck', 'wb slave wbDatIn wbDatOut'],
    ['cyc stb we adr:8 wdata:8 > rdata:8 ack stall', 'it is pipelined, and the agent speaks classic cycles'],
    [
      'cyc stb we adr:8 wdata:64 > rdata:64 ack',
      'the agent takes 8, 16 or 32 bits of data and up to 32 of address',
    ],
    ['cyc stb adr:8 > dat:8 ack', ''],
  ]) {
    it(`reads ${ports}`, () => assert.equal(bus(ports, hdl).join(), expected));
  }
});

describe("init's TypeScript", () => {
  it('is as Prettier lays it out, for all of the above', async () => {
    const options = { ...(await resolveConfig(__filename)), parser: 'typescript' };
    const sources = Array.from({ length: 8 }, (_, index) => `../../rtl/it's file ${index}.v`);
    const design = { top: 'top', sources, includeDirs: ['..'], defines: { A: '"b"' }, simulator: 'icarus' };
    for (const found of surveyed.length > 0 ? surveyed : [surveyOf('clk valid > ready')]) {
      for (const source of [envSource('top', found, []), benchSource(design, found, false)])
        assert.ok(await check(source, options), source);
    }
  });

  it('keeps any name as text', () => {
    const text = fc.string({ unit: fc.constantFrom(...'\'"`\\${}*/\n\u2028 a0é') });
    const keeps = (name) =>
      runInNewContext(quote(name)) === name &&
      runInNewContext(access('dut', { path: [name] }), { dut: { [name]: 7 } }) === 7;
    fc.assert(fc.property(text, keeps), { seed: 1 });
  });
});
