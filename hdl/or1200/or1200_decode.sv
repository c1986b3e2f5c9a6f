// Stage 2: decodes, gathers operands and decides jumps. All forwarding ends here, so the later stages
// hold final values, and a jump costs no clock beyond its delay slot.
module or1200_decode
  import or1200_pkg::*;
#(
    parameter int HAS_MUL = 1,
    parameter int HAS_DIV = 1,
    parameter int HAS_MAC = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic flush_i,
    input logic stall_i,

    input  logic                 valid_i,
    output logic                 ready_o,
    input  logic          [31:0] pc_i,
    input  logic          [31:0] insn_i,
    input  fetch_status_t        status_i,
    output logic                 jump_o,
    output logic          [31:0] jump_pc_o,

    // The registers that insn_o names, as the register file has them.
    input logic       [31:0] ra_i,
    input logic       [31:0] rb_i,
    input gpr_write_t        execute_write_i,
    input gpr_write_t        commit_write_i,
    // SR[F] after all older instructions.
    input logic              flag_i,
    // The instruction in the execute stage has its result, or its flag, only when it commits.
    input logic              result_late_i,
    input logic              flag_late_i,

    output logic                 valid_o,
    output logic          [31:0] pc_o,
    output logic          [31:0] insn_o,
    output fetch_status_t        status_o,
    output control_t             control_o,
    output logic          [31:0] a_o,
    output logic          [31:0] b_o,
    // What the commit stage needs besides the ALU's result: data to store, a second factor, a jump's outcome.
    output logic          [31:0] operand_o
);

  logic occupied_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) occupied_q <= 1'b0;
    else occupied_q <= !flush_i && (valid_i || !ready_o);
  end

  always_ff @(posedge clk_i) begin
    if (valid_i && ready_o) begin
      pc_o     <= pc_i;
      insn_o   <= insn_i;
      status_o <= status_i;
    end
  end

  logic reads_a, reads_b, uses_immediate;
  logic [31:0] immediate;
  jump_e jump;

  or1200_decoder #(
      .HAS_MUL(HAS_MUL),
      .HAS_DIV(HAS_DIV),
      .HAS_MAC(HAS_MAC)
  ) u_decoder (
      .insn_i(insn_o),
      .pc_i(pc_o),
      .control_o,
      .reads_a_o(reads_a),
      .reads_b_o(reads_b),
      .uses_immediate_o(uses_immediate),
      .immediate_o(immediate),
      .jump_o(jump)
  );

  logic a_in_execute, b_in_execute, a_in_commit, b_in_commit;
  assign a_in_execute = execute_write_i.valid && execute_write_i.rd == insn_o[20:16];
  assign b_in_execute = execute_write_i.valid && execute_write_i.rd == insn_o[15:11];
  assign a_in_commit  = commit_write_i.valid && commit_write_i.rd == insn_o[20:16];
  assign b_in_commit  = commit_write_i.valid && commit_write_i.rd == insn_o[15:11];

  logic [31:0] ra, rb;
  assign ra = a_in_execute ? execute_write_i.value : a_in_commit ? commit_write_i.value : ra_i;
  assign rb = b_in_execute ? execute_write_i.value : b_in_commit ? commit_write_i.value : rb_i;

  logic is_jump, taken;
  logic [31:0] after_slot;
  assign is_jump = control_o.kind == KIND_JUMP;
  assign taken = jump == JUMP_IF_FLAG ? flag_i : jump == JUMP_IF_NO_FLAG ? !flag_i : 1'b1;
  assign after_slot = pc_o + 32'd8;
  assign jump_o = occupied_q && is_jump;
  assign jump_pc_o = !taken ? after_slot : jump == JUMP_REGISTER ? rb : immediate;

  // A jump also waits for its delay slot to be fetched, so the fetch stage never has to remember a target.
  logic operand_missing, jump_waits;
  assign operand_missing = result_late_i && (reads_a && a_in_execute || reads_b && b_in_execute);
  assign jump_waits = is_jump && (flag_late_i || !valid_i);
  assign valid_o = occupied_q && !operand_missing && !jump_waits;
  assign ready_o = !occupied_q || (valid_o && !stall_i);

  assign a_o = is_jump ? after_slot : ra;
  assign b_o = uses_immediate ? immediate : rb;
  assign operand_o = is_jump ? jump_pc_o : reads_b ? rb : immediate;

endmodule
