// The five stages and the register file.
module or1200_pipeline
  import or1200_pkg::*;
#(
    parameter int          HAS_MUL     = 1,
    parameter int          HAS_DIV     = 1,
    parameter int          HAS_MAC     = 1,
    parameter sr_t         SR_WRITABLE = '1,
    parameter logic [31:0] BOOT_ADDR   = 32'h100
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  ram_clear_t clear_i,
    output sr_t        sr_o,

    // The MMUs translate an address a clock before its access.
    output logic         [31:0] next_fetch_vaddr_o,
    input  translation_t        next_fetch_translation_i,
    output logic         [31:0] next_data_vaddr_o,
    output logic                next_data_we_o,
    input  translation_t        next_data_translation_i,

    output logic           fetch_request_o,
    output logic    [31:0] fetch_paddr_o,
    output logic           fetch_inhibit_o,
    output logic           fetch_release_o,
    input  logic           fetch_answered_i,
    input  logic           fetch_error_i,
    input  logic    [31:0] fetch_word_i,
    input  source_e        fetch_source_i,

    output logic           data_request_o,
    output logic           data_we_o,
    output logic    [31:0] data_paddr_o,
    output logic           data_inhibit_o,
    output logic    [ 3:0] data_sel_o,
    output logic    [31:0] data_wdata_o,
    input  logic           data_answered_i,
    input  logic           data_error_i,
    input  logic    [31:0] data_rdata_i,
    input  source_e        data_source_i,
    input  logic           data_posted_i,
    input  logic           buses_idle_i,

    input  logic                tick_i,
    input  logic                interrupt_i,
    input  logic                halt_i,
    output logic                halted_o,
    output logic                retires_o,
    output logic                jumps_o,
    output retire_info_t        info_o,
    input  spr_access_t         debug_i,
    output spr_access_t         spr_o,
    input  logic         [31:0] spr_rdata_i,
    output logic         [31:0] spr_value_o,

    output logic        retire_valid_o,
    output logic [31:0] retire_pc_o,
    output logic [31:0] retire_insn_o,
    output logic [31:0] retire_info_o,
    output logic [31:0] retire_result_o,
    output logic [31:0] retire_addr_o,
    output logic [31:0] retire_data_o
);

  // A prefix names the stage that drives the signal: f, d, x, c or w.
  logic f_valid, d_valid, x_valid;
  logic [31:0] f_pc, d_pc, x_pc;
  logic [31:0] f_insn, d_insn, x_insn, c_insn;
  fetch_status_t f_status, d_status, x_status;
  control_t d_control, x_control;
  logic [31:0] d_a, d_b, d_operand, x_result, x_operand, c_moved;
  flags_t x_flags, c_flags;
  gpr_write_t x_write, c_forward, c_write, w_write;
  logic d_ready, d_jump, x_flag, x_result_late, x_flag_late, c_stall, c_flush;
  logic [31:0] d_jump_pc, c_flush_pc, c_epcr, c_eear, c_esr;
  logic [31:0] ra, rb, gpr_window;

  or1200_fetch #(
      .BOOT_ADDR(BOOT_ADDR)
  ) u_fetch (
      .clk_i,
      .rst_ni,
      .flush_i(c_flush),
      .flush_pc_i(c_flush_pc),
      .hold_i(halted_o || clear_i.active),
      .jump_i(d_jump),
      .jump_pc_i(d_jump_pc),
      .next_pc_o(next_fetch_vaddr_o),
      .next_translation_i(next_fetch_translation_i),
      .request_o(fetch_request_o),
      .paddr_o(fetch_paddr_o),
      .inhibit_o(fetch_inhibit_o),
      .release_o(fetch_release_o),
      .answered_i(fetch_answered_i),
      .error_i(fetch_error_i),
      .word_i(fetch_word_i),
      .source_i(fetch_source_i),
      .valid_o(f_valid),
      .ready_i(d_ready),
      .pc_o(f_pc),
      .insn_o(f_insn),
      .status_o(f_status)
  );

  or1200_decode #(
      .HAS_MUL(HAS_MUL),
      .HAS_DIV(HAS_DIV),
      .HAS_MAC(HAS_MAC)
  ) u_decode (
      .clk_i,
      .rst_ni,
      .flush_i(c_flush),
      .stall_i(c_stall),
      .valid_i(f_valid),
      .ready_o(d_ready),
      .pc_i(f_pc),
      .insn_i(f_insn),
      .status_i(f_status),
      .jump_o(d_jump),
      .jump_pc_o(d_jump_pc),
      .ra_i(ra),
      .rb_i(rb),
      .execute_write_i(x_write),
      .commit_write_i(c_forward),
      .flag_i(x_flag),
      .result_late_i(x_result_late),
      .flag_late_i(x_flag_late),
      .valid_o(d_valid),
      .pc_o(d_pc),
      .insn_o(d_insn),
      .status_o(d_status),
      .control_o(d_control),
      .a_o(d_a),
      .b_o(d_b),
      .operand_o(d_operand)
  );

  or1200_execute u_execute (
      .clk_i,
      .rst_ni,
      .flush_i(c_flush),
      .stall_i(c_stall),
      .valid_i(d_valid),
      .pc_i(d_pc),
      .insn_i(d_insn),
      .status_i(d_status),
      .control_i(d_control),
      .a_i(d_a),
      .b_i(d_b),
      .operand_i(d_operand),
      .flag_i(c_flags.f),
      .carry_i(c_flags.cy),
      .write_o(x_write),
      .flag_o(x_flag),
      .result_late_o(x_result_late),
      .flag_late_o(x_flag_late),
      .valid_o(x_valid),
      .pc_o(x_pc),
      .insn_o(x_insn),
      .status_o(x_status),
      .control_o(x_control),
      .result_o(x_result),
      .flags_o(x_flags),
      .operand_o(x_operand)
  );
  assign next_data_vaddr_o = x_result;
  assign next_data_we_o = x_control.kind == KIND_STORE;

  logic unused_overflow;
  assign unused_overflow = c_flags.ov;

  or1200_commit #(
      .HAS_MUL(HAS_MUL),
      .HAS_DIV(HAS_DIV),
      .HAS_MAC(HAS_MAC),
      .SR_WRITABLE(SR_WRITABLE)
  ) u_commit (
      .valid_i(x_valid),
      .pc_i(x_pc),
      .insn_i(x_insn),
      .status_i(x_status),
      .control_i(x_control),
      .result_i(x_result),
      .flags_i(x_flags),
      .operand_i(x_operand),
      .translation_i(next_data_translation_i),
      .stall_o(c_stall),
      .flush_o(c_flush),
      .flush_pc_o(c_flush_pc),
      .forward_o(c_forward),
      .flags_o(c_flags),
      .fetch_pc_i(f_pc),
      .gpr_window_i(gpr_window),
      .epcr_o(c_epcr),
      .eear_o(c_eear),
      .esr_o(c_esr),
      .ppc_o(retire_pc_o),
      .write_o(c_write),
      .insn_o(c_insn),
      .moved_o(c_moved),
      .*
  );

  or1200_writeback u_writeback (
      .retires_i(retires_o),
      .write_i(c_write),
      .info_i(info_o),
      .insn_i(c_insn),
      .paddr_i(data_paddr_o),
      .moved_i(c_moved),
      .epcr_i(c_epcr),
      .eear_i(c_eear),
      .esr_i(c_esr),
      .write_o(w_write),
      .*
  );

  or1200_regfile u_regfile (
      .clk_i,
      .clear_i,
      .write_i(w_write),
      .a_i(d_insn[20:16]),
      .b_i(d_insn[15:11]),
      .a_o(ra),
      .b_o(rb),
      .window_i(spr_o.addr[4:0]),
      .window_o(gpr_window)
  );

endmodule
