// The crossbar with a memory on each slave port. Every build has the ports of the largest; the spare ones are idle.
module crossbar_harness #(
    parameter int MASTERS = 8,
    parameter int SLAVES = 16,
    parameter logic [63:0] SLAVE_MAP = 64'hFEDC_BA98_7654_3210,
    parameter int unsigned REGISTER_ADDRESS = 'hF,
    parameter int unsigned PRIORITY_SELECT = 32'hAAAA_AAAA,
    parameter int unsigned SHARED_BUS = 0
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        m_cyc_i[8],
    input  logic        m_stb_i[8],
    input  logic        m_we_i [8],
    input  logic [31:0] m_adr_i[8],
    input  logic [ 3:0] m_sel_i[8],
    input  logic [ 2:0] m_cti_i[8],
    input  logic [ 1:0] m_bte_i[8],
    input  logic [31:0] m_dat_i[8],
    output logic [31:0] m_dat_o[8],
    output logic        m_ack_o[8],
    output logic        m_err_o[8],
    output logic        m_rty_o[8],

    output logic        s_cyc_o  [16],
    output logic        s_stb_o  [16],
    output logic        s_we_o   [16],
    output logic [31:0] s_adr_o  [16],
    output logic [ 3:0] s_sel_o  [16],
    output logic [ 2:0] s_cti_o  [16],
    output logic [ 1:0] s_bte_o  [16],
    output logic [31:0] s_dat_w_o[16],
    output logic [31:0] s_dat_r_o[16],
    output logic        s_ack_o  [16],
    output logic        s_err_o  [16],
    output logic        s_rty_o  [16],

    input  logic [15:0] s_plan_i      [16],
    output logic        s_plan_taken_o[16],

    // While scripted_i is high these answer in place of the memories, whether or not they were asked.
    input logic        scripted_i,
    input logic [31:0] script_dat_i[16],
    input logic        script_ack_i[16],
    input logic        script_err_i[16],
    input logic        script_rty_i[16]
);
  // verilator coverage_off

  logic [MASTERS-1:0] m_cyc, m_stb, m_we, m_ack, m_err, m_rty;
  logic [MASTERS-1:0][31:0] m_adr, m_dat_w, m_dat_r;
  logic [MASTERS-1:0][3:0] m_sel;
  logic [MASTERS-1:0][2:0] m_cti;
  logic [MASTERS-1:0][1:0] m_bte;

  logic [SLAVES-1:0] s_cyc, s_stb, s_we, s_ack, s_err, s_rty;
  logic [SLAVES-1:0][31:0] s_adr, s_dat_w, s_dat_r;
  logic [SLAVES-1:0][3:0] s_sel;
  logic [SLAVES-1:0][2:0] s_cti;
  logic [SLAVES-1:0][1:0] s_bte;

  crossbar #(
      .MASTERS(MASTERS),
      .SLAVES(SLAVES),
      .SLAVE_MAP(SLAVE_MAP),
      .REGISTER_ADDRESS(4'(REGISTER_ADDRESS)),
      .PRIORITY_SELECT(PRIORITY_SELECT),
      .SHARED_BUS(SHARED_BUS != 0)
  ) dut (
      .clk_i,
      .rst_i,
      .m_cyc_i(m_cyc),
      .m_stb_i(m_stb),
      .m_we_i (m_we),
      .m_adr_i(m_adr),
      .m_sel_i(m_sel),
      .m_cti_i(m_cti),
      .m_bte_i(m_bte),
      .m_dat_i(m_dat_w),
      .m_dat_o(m_dat_r),
      .m_ack_o(m_ack),
      .m_err_o(m_err),
      .m_rty_o(m_rty),
      .s_cyc_o(s_cyc),
      .s_stb_o(s_stb),
      .s_we_o (s_we),
      .s_adr_o(s_adr),
      .s_sel_o(s_sel),
      .s_cti_o(s_cti),
      .s_bte_o(s_bte),
      .s_dat_o(s_dat_w),
      .s_dat_i(s_dat_r),
      .s_ack_i(s_ack),
      .s_err_i(s_err),
      .s_rty_i(s_rty)
  );

  for (genvar m = 0; m < 8; m++) begin : g_masters
    if (m < MASTERS) begin : g_used
      assign {m_cyc[m], m_stb[m], m_we[m]} = {m_cyc_i[m], m_stb_i[m], m_we_i[m]};
      assign {m_sel[m], m_cti[m], m_bte[m]} = {m_sel_i[m], m_cti_i[m], m_bte_i[m]};
      assign m_adr[m] = m_adr_i[m];
      assign m_dat_w[m] = m_dat_i[m];
      assign m_dat_o[m] = m_dat_r[m];
      assign {m_ack_o[m], m_err_o[m], m_rty_o[m]} = {m_ack[m], m_err[m], m_rty[m]};
    end else begin : g_spare
      assign {m_dat_o[m], m_ack_o[m], m_err_o[m], m_rty_o[m]} = '0;
    end
  end

  for (genvar s = 0; s < 16; s++) begin : g_slaves
    if (s < SLAVES) begin : g_used
      logic [31:0] dat;
      logic ack, err, rty;

      wishbone_responder memory (
          .clk_i,
          .rst_i,
          .cyc_i(s_cyc[s]),
          .stb_i(s_stb[s]),
          .we_i(s_we[s]),
          .adr_i(s_adr[s]),
          .sel_i(s_sel[s]),
          .dat_i(s_dat_w[s]),
          .dat_o(dat),
          .ack_o(ack),
          .err_o(err),
          .rty_o(rty),
          .plan_i(s_plan_i[s]),
          .plan_taken_o(s_plan_taken_o[s])
      );

      assign s_dat_r[s] = scripted_i ? script_dat_i[s] : dat;
      assign s_ack[s] = scripted_i ? script_ack_i[s] : ack;
      assign s_err[s] = scripted_i ? script_err_i[s] : err;
      assign s_rty[s] = scripted_i ? script_rty_i[s] : rty;

      assign {s_cyc_o[s], s_stb_o[s], s_we_o[s]} = {s_cyc[s], s_stb[s], s_we[s]};
      assign {s_sel_o[s], s_cti_o[s], s_bte_o[s]} = {s_sel[s], s_cti[s], s_bte[s]};
      assign s_adr_o[s] = s_adr[s];
      assign s_dat_w_o[s] = s_dat_w[s];
      assign s_dat_r_o[s] = s_dat_r[s];
      assign {s_ack_o[s], s_err_o[s], s_rty_o[s]} = {s_ack[s], s_err[s], s_rty[s]};
    end else begin : g_spare
      assign {s_cyc_o[s], s_stb_o[s], s_we_o[s], s_sel_o[s], s_cti_o[s], s_bte_o[s]} = '0;
      assign {s_adr_o[s], s_dat_w_o[s], s_dat_r_o[s]} = '0;
      assign {s_ack_o[s], s_err_o[s], s_rty_o[s], s_plan_taken_o[s]} = '0;
    end
  end

endmodule
