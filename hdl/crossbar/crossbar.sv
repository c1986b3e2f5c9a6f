// A Wishbone B3 crossbar or shared bus with priorities and round robin. See docs/crossbar.md.
module crossbar
  import crossbar_pkg::*;
#(
    parameter int MASTERS = 8,
    parameter int SLAVES = 16,
    parameter logic [63:0] SLAVE_MAP = 64'hFEDC_BA98_7654_3210,
    parameter logic [3:0] REGISTER_ADDRESS = 4'hF,
    parameter logic [31:0] PRIORITY_SELECT = 32'hAAAA_AAAA,
    parameter bit SHARED_BUS = 0
) (
    input logic clk_i,
    input logic rst_i,

    input  logic [MASTERS-1:0]       m_cyc_i,
    input  logic [MASTERS-1:0]       m_stb_i,
    input  logic [MASTERS-1:0]       m_we_i,
    input  logic [MASTERS-1:0][31:0] m_adr_i,
    input  logic [MASTERS-1:0][ 3:0] m_sel_i,
    input  logic [MASTERS-1:0][ 2:0] m_cti_i,
    input  logic [MASTERS-1:0][ 1:0] m_bte_i,
    input  logic [MASTERS-1:0][31:0] m_dat_i,
    output logic [MASTERS-1:0][31:0] m_dat_o,
    output logic [MASTERS-1:0]       m_ack_o,
    output logic [MASTERS-1:0]       m_err_o,
    output logic [MASTERS-1:0]       m_rty_o,

    output logic [SLAVES-1:0]       s_cyc_o,
    output logic [SLAVES-1:0]       s_stb_o,
    output logic [SLAVES-1:0]       s_we_o,
    output logic [SLAVES-1:0][31:0] s_adr_o,
    output logic [SLAVES-1:0][ 3:0] s_sel_o,
    output logic [SLAVES-1:0][ 2:0] s_cti_o,
    output logic [SLAVES-1:0][ 1:0] s_bte_o,
    output logic [SLAVES-1:0][31:0] s_dat_o,
    input  logic [SLAVES-1:0][31:0] s_dat_i,
    input  logic [SLAVES-1:0]       s_ack_i,
    input  logic [SLAVES-1:0]       s_err_i,
    input  logic [SLAVES-1:0]       s_rty_i
);

  localparam int IndexBits = MASTERS > 1 ? $clog2(MASTERS) : 1;
  // The registers are the target after the last slave.
  localparam int Registers = SLAVES;
  localparam int Targets = SLAVES + 1;
  localparam int Arbiters = SHARED_BUS ? 1 : Targets;

  if (MASTERS < 1 || MASTERS > 8 || SLAVES < 1 || SLAVES > 16) begin : g_bad_size
    $error("crossbar: MASTERS must be 1 to 8 and SLAVES 1 to 16");
  end

  request_t master_request[MASTERS], target_request[Targets];
  answer_t master_answer[MASTERS], target_answer[Targets];
  logic [Targets-1:0] target[MASTERS];
  logic [IndexBits-1:0] owner[Arbiters];
  logic [Arbiters-1:0] held;
  logic [Targets-1:0] connected;
  logic [15:0][15:0] priorities;
  logic [15:0] register_data;
  logic register_ack;

  for (genvar m = 0; m < MASTERS; m++) begin : g_master
    logic refused;

    crossbar_decoder #(
        .SLAVES(SLAVES),
        .SLAVE_MAP(SLAVE_MAP),
        .REGISTER_ADDRESS(REGISTER_ADDRESS)
    ) u_decoder (
        .clk_i,
        .rst_i,
        .cyc_i   (m_cyc_i[m]),
        .stb_i   (m_stb_i[m]),
        .adr_i   (m_adr_i[m][31:24]),
        .err_o   (refused),
        .target_o(target[m])
    );

    assign master_request[m] = {
      m_stb_i[m], m_we_i[m], m_adr_i[m], m_sel_i[m], m_cti_i[m], m_bte_i[m], m_dat_i[m]
    };
    assign m_ack_o[m] = master_answer[m].ack;
    assign m_err_o[m] = master_answer[m].err || refused;
    assign m_rty_o[m] = master_answer[m].rty;
    assign m_dat_o[m] = master_answer[m].dat;
  end

  for (genvar a = 0; a < Arbiters; a++) begin : g_arbiter
    localparam int Setting = a == Registers ? 15 : a;
    localparam logic [1:0] LevelMask = LevelMasks[PRIORITY_SELECT[2*Setting+:2]];
    logic [MASTERS-1:0] aimed;

    for (genvar m = 0; m < MASTERS; m++) begin : g_aim
      assign aimed[m] = SHARED_BUS ? target[m] != '0 : target[m][a];
    end

    crossbar_arbiter #(
        .MASTERS(MASTERS)
    ) u_arbiter (
        .clk_i,
        .rst_i,
        .requests_i(aimed & m_stb_i),
        .holds_i   (SHARED_BUS ? m_cyc_i : aimed),
        .levels_i  (priorities[Setting][2*MASTERS-1:0] & {MASTERS{LevelMask}}),
        .held_o    (held[a]),
        .owner_o   (owner[a])
    );
  end

  for (genvar t = 0; t < Targets; t++) begin : g_target
    localparam int Arbiter = SHARED_BUS ? 0 : t;
    assign connected[t] = held[Arbiter] && target[owner[Arbiter]][t];
    assign target_request[t] = connected[t] ? master_request[owner[Arbiter]] : '0;
  end

  always_comb begin
    for (int m = 0; m < MASTERS; m++) master_answer[m] = '0;
    for (int t = 0; t < Targets; t++) begin
      if (connected[t]) master_answer[owner[SHARED_BUS?0 : t]] = target_answer[t];
    end
  end

  for (genvar s = 0; s < SLAVES; s++) begin : g_slave
    assign s_cyc_o[s] = connected[s];
    assign {s_stb_o[s], s_we_o[s], s_adr_o[s], s_sel_o[s], s_cti_o[s], s_bte_o[s], s_dat_o[s]} =
        target_request[s];
    assign target_answer[s] = {s_ack_i[s], s_err_i[s], s_rty_i[s], s_dat_i[s]};
  end

  crossbar_registers u_registers (
      .clk_i,
      .rst_i,
      .stb_i       (target_request[Registers].stb),
      .we_i        (target_request[Registers].we),
      .adr_i       (target_request[Registers].adr[5:2]),
      .sel_i       (target_request[Registers].sel[1:0]),
      .dat_i       (target_request[Registers].dat[15:0]),
      .dat_o       (register_data),
      .ack_o       (register_ack),
      .priorities_o(priorities)
  );

  assign target_answer[Registers] = '{ack: register_ack, err: 1'b0, rty: 1'b0, dat: 32'(register_data)};

endmodule
