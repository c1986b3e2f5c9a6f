// Stage 4: memory, SPRs, multiply and divide. Nothing that software can see changes before this stage,
// so exceptions are precise: the instruction here completes, or it and all behind it are dropped.
module or1200_commit
  import or1200_pkg::*;
#(
    parameter int  HAS_MUL     = 1,
    parameter int  HAS_DIV     = 1,
    parameter int  HAS_MAC     = 1,
    parameter sr_t SR_WRITABLE = '1
) (
    input logic clk_i,
    input logic rst_ni,

    input logic                 valid_i,
    input logic          [31:0] pc_i,
    input logic          [31:0] insn_i,
    input fetch_status_t        status_i,
    input control_t             control_i,
    input logic          [31:0] result_i,
    input flags_t               flags_i,
    input logic          [31:0] operand_i,
    input translation_t         translation_i,

    output logic              stall_o,
    output logic              flush_o,
    output logic       [31:0] flush_pc_o,
    output gpr_write_t        forward_o,
    output flags_t            flags_o,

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

    input  logic               tick_i,
    input  logic               interrupt_i,
    input  logic               halt_i,
    output logic               halted_o,
    input  logic        [31:0] fetch_pc_i,
    input  spr_access_t        debug_i,
    output spr_access_t        spr_o,
    input  logic        [31:0] spr_rdata_i,
    input  logic        [31:0] gpr_window_i,
    output logic        [31:0] spr_value_o,

    output sr_t         sr_o,
    output logic [31:0] epcr_o,
    output logic [31:0] eear_o,
    output logic [31:0] esr_o,
    output logic [31:0] ppc_o,

    // To the write-back stage.
    output logic                retires_o,
    output logic                jumps_o,
    output gpr_write_t          write_o,
    output retire_info_t        info_o,
    output logic         [31:0] insn_o,
    output logic         [31:0] moved_o
);

  // `begun_q` marks an instruction that has been here for a clock already and can no longer be replaced.
  logic valid_q, begun_q, in_slot_q, tlb_miss_q, page_fault_q;
  logic [31:0] pc_q, insn_q, result_q, operand_q, after_slot_q;
  fetch_status_t status_q;
  control_t control_q;
  flags_t alu_flags_q;

  always_ff @(posedge clk_i) begin
    if (valid_i && !stall_o) begin
      pc_q           <= pc_i;
      insn_q         <= insn_i;
      status_q       <= status_i;
      control_q      <= control_i;
      result_q       <= result_i;
      alu_flags_q    <= flags_i;
      operand_q      <= operand_i;
      tlb_miss_q     <= translation_i.miss;
      page_fault_q   <= translation_i.fault;
      data_inhibit_o <= translation_i.inhibit;
      data_paddr_o   <= translation_i.paddr;
    end
    if (jumps_o) after_slot_q <= operand_q;
  end

  kind_e kind;
  assign kind = control_q.kind;

  // May the instruction act?

  exception_e early_exception, exception;
  logic misaligned, without_insn, halts, enters, acts;
  logic [31:0] fault_address;

  or1200_exceptions u_exceptions (
      .tick_i(tick_i && sr_o.tee && !begun_q),
      .interrupt_i(interrupt_i && sr_o.iee && !begun_q),
      .fetch_exception_i(status_q.exception),
      .kind_i(kind),
      .supervisor_i(sr_o.sm),
      .in_slot_i(in_slot_q),
      .pc_i(pc_q),
      .jump_pc_i(operand_q),
      .address_i(result_q),
      .misaligned_i(misaligned),
      .tlb_miss_i(tlb_miss_q),
      .page_fault_i(page_fault_q),
      .exception_o(early_exception),
      .without_insn_o(without_insn),
      .fault_address_o(fault_address)
  );

  // A halt drops the instruction, to be fetched again: the debugger may change what it has read.
  assign halts = valid_q && halt_i && !begun_q && !in_slot_q;
  assign enters = valid_q && !halts;
  assign acts = enters && early_exception == EXC_NONE;

  // The units.

  logic completes, accesses, writes_npc, writes_gpr, product_overflow, divided, by_zero;
  logic [31:0] load_value, product, quotient, own_rdata, mac_rdata;

  or1200_lsu u_lsu (
      .clk_i,
      .rst_ni,
      .is_load_i(kind == KIND_LOAD),
      .is_store_i(data_we_o),
      .atomic_i(control_q.atomic),
      .is_signed_i(control_q.is_signed),
      .size_i(control_q.size),
      .paddr_i(data_paddr_o),
      .store_value_i(operand_q),
      .complete_i(completes),
      .exception_i(exception != EXC_NONE),
      .misaligned_o(misaligned),
      .accesses_o(accesses),
      .load_value_o(load_value),
      .moved_o,
      .sel_o(data_sel_o),
      .wdata_o(data_wdata_o),
      .rdata_i(data_rdata_i)
  );
  assign data_request_o = acts && accesses;
  assign data_we_o = kind == KIND_STORE;

  if (HAS_MUL != 0 || HAS_MAC != 0) begin : g_multiplier
    or1200_multiplier #(
        .HAS_MAC(HAS_MAC)
    ) u_multiplier (
        .clk_i,
        .rst_ni,
        .is_mac_i(HAS_MAC != 0 && kind == KIND_MAC),
        .mac_op_i(control_q.mac_op),
        .is_signed_i(control_q.is_signed),
        .a_i(result_q),
        .b_i(operand_q),
        .complete_i(completes),
        .result_o(product),
        .overflow_o(product_overflow),
        .spr_i(spr_o),
        .spr_rdata_o(mac_rdata)
    );
  end else begin : g_no_multiplier
    logic unused;
    assign unused = ^control_q.mac_op;
    assign {product, product_overflow, mac_rdata} = '0;
  end

  if (HAS_DIV != 0) begin : g_divider
    or1200_divider u_divider (
        .clk_i,
        .rst_ni,
        .request_i(acts && kind == KIND_DIV),
        .is_signed_i(control_q.is_signed),
        .dividend_i(result_q),
        .divisor_i(operand_q),
        .done_o(divided),
        .quotient_o(quotient),
        .by_zero_o(by_zero)
    );
  end else begin : g_no_divider
    assign {divided, quotient, by_zero} = '0;
  end

  or1200_spr_port u_spr_port (
      .supervisor_i(sr_o.sm),
      .user_may_read_i(sr_o.sumra),
      .selected_i(kind == KIND_MFSPR || kind == KIND_MTSPR),
      .write_i(acts && kind == KIND_MTSPR && buses_idle_i),
      .addr_i(result_q[15:0]),
      .wdata_i(operand_q),
      .rdata_o(spr_value_o),
      .halted_i(halted_o),
      .debug_i,
      .spr_o,
      .spr_rdata_i(spr_rdata_i | own_rdata | mac_rdata),
      .npc_i(halted_o ? fetch_pc_i : pc_q),
      .gpr_i(gpr_window_i),
      .writes_npc_o(writes_npc),
      .writes_gpr_o(writes_gpr)
  );

  or1200_sprs #(
      .SR_WRITABLE(SR_WRITABLE)
  ) u_sprs (
      .clk_i,
      .rst_ni,
      .pc_i(pc_q),
      .in_slot_i(in_slot_q),
      .flags_i(flags_o),
      .is_rfe_i(kind == KIND_RFE),
      .complete_i(completes),
      .exception_i(exception),
      .has_fault_address_i(!(exception inside {EXC_TICK, EXC_INTERRUPT, EXC_SYSCALL, EXC_TRAP, EXC_RANGE})),
      .fault_address_i(fault_address),
      .spr_i(spr_o),
      .spr_rdata_o(own_rdata),
      .sr_o,
      .epcr_o,
      .eear_o,
      .esr_o,
      .ppc_o
  );

  // The outcome.

  logic finished, refetches;
  logic [31:0] result;
  flags_t new_flags, changed_flags;

  always_comb begin
    finished  = 1'b1;
    refetches = 1'b0;
    result    = result_q;
    new_flags = alu_flags_q;
    case (kind)
      KIND_LOAD, KIND_STORE: begin
        finished    = !accesses || data_answered_i;
        result      = load_value;
        new_flags.f = accesses;
      end
      KIND_MUL, KIND_MAC: begin
        result    = product;
        new_flags = {3{product_overflow}};
      end
      KIND_DIV: begin
        finished  = divided;
        result    = quotient;
        new_flags = {3{by_zero}};
      end
      KIND_MFSPR: result = spr_value_o;
      // These may change how the instructions behind them are fetched, or what they have read.
      KIND_MTSPR, KIND_RFE, KIND_SYNC: begin
        finished  = buses_idle_i;
        refetches = 1'b1;
      end
      default: ;
    endcase
  end

  assign changed_flags = valid_q ? control_q.writes_flags : '0;
  assign flags_o = new_flags & changed_flags | sr_o.flags & ~changed_flags;
  assign forward_o = '{valid: valid_q && control_q.writes_rd, rd: control_q.rd, value: result};

  assign stall_o = acts && !finished;
  assign retires_o = enters && !stall_o;
  assign exception = !retires_o ? EXC_NONE :
                     !acts ? early_exception :
                     accesses && data_error_i ? EXC_BUS :
                     sr_o.ove && changed_flags.ov && new_flags.ov ? EXC_RANGE : EXC_NONE;
  assign completes = retires_o && exception == EXC_NONE;
  assign jumps_o = completes && kind == KIND_JUMP;

  assign flush_o = halts || exception != EXC_NONE || writes_npc || (completes && refetches);
  assign flush_pc_o = writes_npc ? spr_o.wdata :
                      halts ? pc_q :
                      exception != EXC_NONE ? {{4{sr_o.eph}}, 16'h0, exception, 8'h00} :
                      kind == KIND_RFE ? epcr_o :
                      in_slot_q ? after_slot_q : pc_q + 32'd4;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      valid_q   <= 1'b0;
      begun_q   <= 1'b0;
      in_slot_q <= 1'b0;
      halted_o  <= 1'b0;
    end else begin
      valid_q  <= stall_o || (valid_i && !flush_o);
      begun_q  <= stall_o;
      halted_o <= halts || (halted_o && halt_i);
      if (retires_o) in_slot_q <= jumps_o;
    end
  end

  logic moves, unused_alu_op;
  assign unused_alu_op = ^control_q.alu_op;
  assign moves = completes && accesses;
  assign write_o = writes_gpr ? {1'b1, spr_o.addr[4:0], spr_o.wdata} :
                   completes && control_q.writes_rd ? forward_o : '0;
  assign insn_o = without_insn ? '0 : insn_q;
  assign info_o = '{
          in_slot: in_slot_q,
          data_source: moves ? data_source_i : FROM_BUS,
          fetch_source: status_q.source,
          exception: exception,
          posted: moves && data_posted_i,
          bytes: 3'(moves) << control_q.size,
          store: moves && data_we_o,
          load: moves && !data_we_o,
          writes_rd: write_o.valid,
          rd: write_o.rd
      };

endmodule
