// The multiplier and its 64-bit accumulator.
module or1200_multiplier
  import or1200_pkg::*;
#(
    parameter int HAS_MAC = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic           is_mac_i,
    input  mac_op_e        mac_op_i,
    input  logic           is_signed_i,
    input  logic    [31:0] a_i,
    input  logic    [31:0] b_i,
    input  logic           complete_i,
    output logic    [31:0] result_o,
    // Signed or unsigned, as the operands are.
    output logic           overflow_o,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  logic [63:0] product;
  logic product_overflow;
  assign product = {{32{is_signed_i && a_i[31]}}, a_i} * {{32{is_signed_i && b_i[31]}}, b_i};
  assign product_overflow = product[63:32] != {32{is_signed_i && product[31]}};

  logic [63:0] accumulator_q, addend, sum;
  logic subtract, sum_overflow;
  assign subtract = mac_op_i == MAC_SUBTRACT;
  assign addend = subtract ? ~product : product;
  assign sum = accumulator_q + addend + 64'(subtract);
  // Where the top bits of the terms agree they are the carry out; elsewhere it is the inverse of the sum's.
  assign sum_overflow = accumulator_q[63] == addend[63] ?
      (is_signed_i ? sum[63] : subtract) != addend[63] : !is_signed_i && sum[63] == subtract;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      accumulator_q <= '0;
    end else if (complete_i && is_mac_i) begin
      case (mac_op_i)
        MAC_ADD, MAC_SUBTRACT: accumulator_q <= sum;
        MAC_LOAD: accumulator_q <= product;
        MAC_READ_CLEAR: accumulator_q <= '0;
      endcase
    end else if (spr_i.we && HAS_MAC != 0) begin
      if (spr_i.addr == SPR_MACLO) accumulator_q[31:0] <= spr_i.wdata;
      if (spr_i.addr == SPR_MACHI) accumulator_q[63:32] <= spr_i.wdata;
    end
  end

  assign result_o = is_mac_i ? accumulator_q[31:0] : product[31:0];
  assign overflow_o = is_mac_i ? sum_overflow : product_overflow;
  assign spr_rdata_o = spr_i.addr == SPR_MACLO ? accumulator_q[31:0] :
                       spr_i.addr == SPR_MACHI ? accumulator_q[63:32] : '0;

endmodule
