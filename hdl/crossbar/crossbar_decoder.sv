// Finds one master's target, and answers the strobes that have none.
module crossbar_decoder #(
    parameter int SLAVES = 16,
    parameter logic [63:0] SLAVE_MAP = 64'hFEDC_BA98_7654_3210,
    parameter logic [3:0] REGISTER_ADDRESS = 4'hF
) (
    input logic clk_i,
    input logic rst_i,

    input  logic            cyc_i,
    input  logic            stb_i,
    input  logic [   31:24] adr_i,
    output logic            err_o,
    // At most one bit is set, and none without CYC. The top bit stands for the registers.
    output logic [SLAVES:0] target_o
);

  logic [SLAVES:0] decoded, target_q;
  logic [3:0] slave;
  logic active, stray, refuse_q;

  assign slave = SLAVE_MAP[4*adr_i[31:28]+:4];
  assign decoded = adr_i == {4'hF, REGISTER_ADDRESS} ? {1'b1, SLAVES'(0)} : {1'b0, SLAVES'(1) << slave};

  assign active = cyc_i && !rst_i;
  assign target_o = !active ? '0 : stb_i ? decoded : target_q;
  assign stray = active && stb_i && decoded == '0;
  assign err_o = stray && refuse_q;

  always_ff @(posedge clk_i) begin
    target_q <= target_o;
    refuse_q <= stray && !refuse_q;
  end

endmodule
