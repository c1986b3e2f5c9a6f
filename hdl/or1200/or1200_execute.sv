// Stage 3: the ALU, which also forms memory and SPR addresses.
module or1200_execute
  import or1200_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,
    input logic flush_i,
    input logic stall_i,

    input logic                 valid_i,
    input logic          [31:0] pc_i,
    input logic          [31:0] insn_i,
    input fetch_status_t        status_i,
    input control_t             control_i,
    input logic          [31:0] a_i,
    input logic          [31:0] b_i,
    input logic          [31:0] operand_i,

    // SR[F] and SR[CY] after the instruction that is committing.
    input logic flag_i,
    input logic carry_i,

    output gpr_write_t write_o,
    output logic       flag_o,
    output logic       result_late_o,
    output logic       flag_late_o,

    output logic                 valid_o,
    output logic          [31:0] pc_o,
    output logic          [31:0] insn_o,
    output fetch_status_t        status_o,
    output control_t             control_o,
    output logic          [31:0] result_o,
    output flags_t               flags_o,
    output logic          [31:0] operand_o
);

  logic [31:0] a_q, b_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) valid_o <= 1'b0;
    else if (!stall_i) valid_o <= valid_i && !flush_i;
  end

  always_ff @(posedge clk_i) begin
    if (valid_i && !stall_i) begin
      pc_o      <= pc_i;
      insn_o    <= insn_i;
      status_o  <= status_i;
      control_o <= control_i;
      a_q       <= a_i;
      b_q       <= b_i;
      operand_o <= operand_i;
    end
  end

  or1200_alu u_alu (
      .op_i(control_o.alu_op),
      .variant_i(insn_o[7:6]),
      .comparison_i(insn_o[24:21]),
      .a_i(a_q),
      .b_i(b_q),
      .flag_i,
      .carry_i,
      .result_o,
      .flags_o
  );

  logic writes_flag;
  assign writes_flag = valid_o && control_o.writes_flags.f;
  assign write_o = '{valid: valid_o && control_o.writes_rd, rd: control_o.rd, value: result_o};
  assign flag_o = writes_flag ? flags_o.f : flag_i;
  assign result_late_o = control_o.kind != KIND_ALU && control_o.kind != KIND_JUMP;
  assign flag_late_o = writes_flag && result_late_o;

endmodule
