// The operations that take one clock: add, logic, shift, extend, select, find and compare.
module or1200_alu
  import or1200_pkg::*;
(
    input  alu_op_e        op_i,
    // insn[7:6]: which shift or which extension.
    input  logic    [ 1:0] variant_i,
    // insn[24:21]: which comparison. `op_i` is then ALU_SUB.
    input  logic    [ 3:0] comparison_i,
    input  logic    [31:0] a_i,
    input  logic    [31:0] b_i,
    input  logic           flag_i,
    input  logic           carry_i,
    output logic    [31:0] result_o,
    output flags_t         flags_o
);

  logic subtract, carry_in, carry_out;
  logic [31:0] addend, sum;
  assign subtract = op_i == ALU_SUB;
  assign addend = subtract ? ~b_i : b_i;
  assign carry_in = subtract || (op_i == ALU_ADDC && carry_i);
  assign {carry_out, sum} = 33'(a_i) + 33'(addend) + 33'(carry_in);

  logic overflow, equal, less, holds;
  assign overflow = a_i[31] == addend[31] && sum[31] != a_i[31];
  assign equal = a_i == b_i;
  assign less = comparison_i[3] ? sum[31] != overflow : !carry_out;

  always_comb begin
    case (comparison_i[2:0])
      3'd0: holds = equal;
      3'd1: holds = !equal;
      3'd2: holds = !less && !equal;
      3'd3: holds = !less;
      3'd4: holds = less;
      default: holds = less || equal;
    endcase
  end

  assign flags_o = '{ov: overflow, cy: carry_out != subtract, f: holds};

  // The place of the highest set bit, counted from 1, or 0 if there is none.
  function automatic logic [31:0] last_one(logic [31:0] value);
    logic [31:0] rest = value;
    logic [31:0] below = '0;
    for (int step = 16; step > 0; step /= 2) begin
      int skipped = rest >> step != '0 ? step : 0;
      rest >>= skipped;
      below |= skipped;
    end
    return below + rest;
  endfunction

  always_comb begin
    case (op_i)
      ALU_PASS_A: result_o = a_i;
      ALU_PASS_B: result_o = b_i;
      ALU_AND: result_o = a_i & b_i;
      ALU_OR: result_o = a_i | b_i;
      ALU_XOR: result_o = a_i ^ b_i;
      ALU_CMOV: result_o = flag_i ? a_i : b_i;
      ALU_FF1, ALU_FL1: result_o = last_one(op_i == ALU_FF1 ? a_i & -a_i : a_i);
      ALU_SHIFT:
      case (variant_i)
        2'd0: result_o = a_i << b_i[4:0];
        2'd1: result_o = a_i >> b_i[4:0];
        2'd2: result_o = $signed(a_i) >>> b_i[4:0];
        2'd3: result_o = 32'({a_i, a_i} >> b_i[4:0]);
      endcase
      ALU_EXTEND:
      case (variant_i)
        2'd0: result_o = {{16{a_i[15]}}, a_i[15:0]};
        2'd1: result_o = {{24{a_i[7]}}, a_i[7:0]};
        2'd2: result_o = {16'h0, a_i[15:0]};
        2'd3: result_o = {24'h0, a_i[7:0]};
      endcase
      default: result_o = sum;
    endcase
  end

endmodule
