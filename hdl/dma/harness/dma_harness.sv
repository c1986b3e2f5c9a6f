// The DMA engine with a memory behind each master (m0, m1). The testbench drives both slaves (s0, s1).
module dma_harness #(
    parameter int unsigned CHANNELS = 4
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        s0_cyc_i,
    input  logic        s0_stb_i,
    input  logic        s0_we_i,
    input  logic [31:0] s0_adr_i,
    input  logic [ 3:0] s0_sel_i,
    input  logic [31:0] s0_dat_i,
    output logic [31:0] s0_dat_o,
    output logic        s0_ack_o,
    output logic        s0_err_o,
    output logic        s0_rty_o,

    input  logic        s1_cyc_i,
    input  logic        s1_stb_i,
    input  logic        s1_we_i,
    input  logic [31:0] s1_adr_i,
    input  logic [ 3:0] s1_sel_i,
    input  logic [31:0] s1_dat_i,
    output logic [31:0] s1_dat_o,
    output logic        s1_ack_o,
    output logic        s1_err_o,
    output logic        s1_rty_o,

    output logic        m0_cyc_o,
    output logic        m0_stb_o,
    output logic        m0_we_o,
    output logic [31:0] m0_adr_o,
    output logic [ 3:0] m0_sel_o,
    output logic [31:0] m0_dat_o,
    output logic [31:0] m0_dat_r,
    output logic        m0_ack,
    output logic        m0_err,
    output logic        m0_rty,
    input  logic [15:0] m0_plan_i,
    output logic        m0_plan_taken_o,

    output logic        m1_cyc_o,
    output logic        m1_stb_o,
    output logic        m1_we_o,
    output logic [31:0] m1_adr_o,
    output logic [ 3:0] m1_sel_o,
    output logic [31:0] m1_dat_o,
    output logic [31:0] m1_dat_r,
    output logic        m1_ack,
    output logic        m1_err,
    output logic        m1_rty,
    input  logic [15:0] m1_plan_i,
    output logic        m1_plan_taken_o,

    // Every build has the same ports, so the bits of absent channels are there too.
    /* verilator lint_off UNUSEDSIGNAL */
    input  logic [3:0] dma_req_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic [3:0] dma_ack_o,
    output logic       s0_csr_o,
    output logic       inta_o,
    output logic       intb_o
);

  logic [CHANNELS-1:0] acknowledges;

  assign dma_ack_o = 4'(acknowledges);
  assign s0_csr_o  = s0_adr_i[31:28] == 4'h9;

  dma #(.CHANNELS(CHANNELS)) engine (
      .s0_csr_i(s0_csr_o),
      .m0_dat_i(m0_dat_r),
      .m0_ack_i(m0_ack),
      .m0_err_i(m0_err),
      .m0_rty_i(m0_rty),
      .m1_dat_i(m1_dat_r),
      .m1_ack_i(m1_ack),
      .m1_err_i(m1_err),
      .m1_rty_i(m1_rty),
      .dma_req_i(dma_req_i[CHANNELS-1:0]),
      .dma_ack_o(acknowledges),
      .*
  );

  wishbone_responder #(.MEMORY(0)) memory0 (
      .clk_i,
      .rst_i,
      .cyc_i(m0_cyc_o),
      .stb_i(m0_stb_o),
      .we_i(m0_we_o),
      .adr_i(m0_adr_o),
      .sel_i(m0_sel_o),
      .dat_i(m0_dat_o),
      .dat_o(m0_dat_r),
      .ack_o(m0_ack),
      .err_o(m0_err),
      .rty_o(m0_rty),
      .plan_i(m0_plan_i),
      .plan_taken_o(m0_plan_taken_o)
  );

  wishbone_responder #(.MEMORY(1)) memory1 (
      .clk_i,
      .rst_i,
      .cyc_i(m1_cyc_o),
      .stb_i(m1_stb_o),
      .we_i(m1_we_o),
      .adr_i(m1_adr_o),
      .sel_i(m1_sel_o),
      .dat_i(m1_dat_o),
      .dat_o(m1_dat_r),
      .ack_o(m1_ack),
      .err_o(m1_err),
      .rty_o(m1_rty),
      .plan_i(m1_plan_i),
      .plan_taken_o(m1_plan_taken_o)
  );

endmodule
