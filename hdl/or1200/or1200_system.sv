// The optional units around the pipeline that interrupt or halt it: PIC, tick timer, power and debug.
module or1200_system
  import or1200_pkg::*;
#(
    parameter int HAS_PIC   = 1,
    parameter int HAS_TICK  = 1,
    parameter int HAS_PM    = 1,
    parameter int HAS_DEBUG = 1,
    parameter int PIC_INTS  = 20
) (
    input logic clk_i,
    input logic rst_ni,

    input  sr_t                 sr_i,
    input  logic                retires_i,
    input  logic                jumps_i,
    input  retire_info_t        info_i,
    output logic                tick_o,
    output logic                interrupt_o,
    output logic                halt_o,
    // The pipeline is halted and both buses are idle.
    input  logic                at_rest_i,
    output spr_access_t         debug_o,
    input  spr_access_t         spr_i,
    output logic         [31:0] spr_rdata_o,

    input logic [31:0] irq_i,

    input  logic        dbg_stall_i,
    input  logic        dbg_stb_i,
    input  logic        dbg_we_i,
    input  logic [15:0] dbg_adr_i,
    input  logic [31:0] dbg_dat_i,
    output logic        dbg_ack_o,
    output logic        dbg_bp_o,

    input  logic       pm_cpustall_i,
    output logic [3:0] pm_clksd_o,
    output logic       pm_wakeup_o,
    output logic       pm_lvolt_o,
    output logic       pm_cpu_gate_o,
    output logic       pm_tt_gate_o,
    output logic       pm_ic_gate_o,
    output logic       pm_dc_gate_o,
    output logic       pm_immu_gate_o,
    output logic       pm_dmmu_gate_o
);

  localparam logic [31:0] LINES = 32'hFFFF_FFFF >> (32 - PIC_INTS);

  logic dozing, asleep;
  logic [31:0] pic_rdata, tick_rdata, power_rdata, debug_rdata;
  assign spr_rdata_o = pic_rdata | tick_rdata | power_rdata | debug_rdata;

  if (HAS_PIC != 0) begin : g_pic
    or1200_pic #(
        .LINES(LINES)
    ) u_pic (
        .pending_o  (interrupt_o),
        .spr_rdata_o(pic_rdata),
        .*
    );
  end else begin : g_no_pic
    always_ff @(posedge clk_i) interrupt_o <= (irq_i & LINES) != '0;
    assign pic_rdata = '0;
  end

  if (HAS_TICK != 0) begin : g_tick
    or1200_tick u_tick (
        .asleep_i(asleep),
        .pending_o(tick_o),
        .spr_rdata_o(tick_rdata),
        .*
    );
  end else begin : g_no_tick
    assign {tick_o, tick_rdata} = '0;
  end

  if (HAS_PM != 0) begin : g_power
    or1200_power u_power (
        .wake_i(pm_wakeup_o),
        .dozing_o(dozing),
        .asleep_o(asleep),
        .slowdown_o(pm_clksd_o),
        .spr_rdata_o(power_rdata),
        .*
    );
  end else begin : g_no_power
    assign {dozing, asleep, pm_clksd_o, power_rdata} = '0;
  end

  if (HAS_DEBUG != 0) begin : g_debug
    or1200_debug u_debug (
        .in_slot_i(info_i.in_slot),
        .exception_i(info_i.exception),
        .break_o(dbg_bp_o),
        .spr_rdata_o(debug_rdata),
        .*
    );
  end else begin : g_no_debug
    assign {dbg_bp_o, debug_rdata} = '0;
  end

  // Requests from outside are registered: halting and the SPR bus are on the pipeline's longest paths.
  logic stall_q, access_q;
  spr_access_t request_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      stall_q   <= 1'b0;
      access_q  <= 1'b0;
      request_q <= '0;
    end else begin
      stall_q   <= pm_cpustall_i || (HAS_DEBUG != 0 && (dbg_stall_i || dbg_stb_i));
      access_q  <= HAS_DEBUG != 0 && dbg_stb_i && !dbg_ack_o;
      request_q <= '{we: dbg_we_i, addr: dbg_adr_i, wdata: dbg_dat_i};
    end
  end

  assign halt_o = dozing || asleep || stall_q || dbg_bp_o;
  assign dbg_ack_o = access_q && at_rest_i;
  assign debug_o = '{we: dbg_ack_o && request_q.we, addr: request_q.addr, wdata: request_q.wdata};

  assign pm_wakeup_o = (dozing || asleep) && (tick_o || interrupt_o);
  assign pm_cpu_gate_o = (dozing || asleep) && at_rest_i && !pm_wakeup_o;
  assign pm_tt_gate_o = pm_cpu_gate_o && asleep;
  assign pm_lvolt_o = pm_tt_gate_o || pm_clksd_o == 4'hF;
  assign pm_ic_gate_o = pm_cpu_gate_o || !sr_i.ice;
  assign pm_dc_gate_o = pm_cpu_gate_o || !sr_i.dce;
  assign pm_immu_gate_o = pm_cpu_gate_o || !sr_i.ime;
  assign pm_dmmu_gate_o = pm_cpu_gate_o || !sr_i.dme;

  // How much of these is read depends on the units that are present.
  logic unused;
  assign unused = ^{sr_i, retires_i, jumps_i, info_i, spr_i};

endmodule
