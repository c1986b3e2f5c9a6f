// Stage 1: the program counter. The next address is translated on its way into the stage, so the
// cache and QMEM are read from a register, as block RAM needs.
module or1200_fetch
  import or1200_pkg::*;
#(
    parameter logic [31:0] BOOT_ADDR = 32'h100
) (
    input logic clk_i,
    input logic rst_ni,

    // After a flush the stage is empty for a clock, so that the translation sees the new SR and TLB.
    input logic        flush_i,
    input logic [31:0] flush_pc_i,
    input logic        hold_i,
    // The instruction here is a delay slot, and this is where to go after it.
    input logic        jump_i,
    input logic [31:0] jump_pc_i,

    output logic         [31:0] next_pc_o,
    input  translation_t        next_translation_i,

    output logic           request_o,
    output logic    [31:0] paddr_o,
    output logic           inhibit_o,
    // The request ends with this clock, answered or not.
    output logic           release_o,
    input  logic           answered_i,
    input  logic           error_i,
    input  logic    [31:0] word_i,
    input  source_e        source_i,

    output logic                 valid_o,
    input  logic                 ready_i,
    output logic          [31:0] pc_o,
    output logic          [31:0] insn_o,
    output fetch_status_t        status_o
);

  logic occupied_q, miss_q, fault_q, inhibit_q;
  logic [31:0] pc_q, paddr_q;

  logic advance;
  assign advance   = occupied_q ? valid_o && ready_i : !hold_i;
  assign next_pc_o = (!occupied_q ? pc_q : jump_i ? jump_pc_i : pc_q + 32'd4) & ~32'd3;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      occupied_q <= 1'b0;
      pc_q       <= BOOT_ADDR;
    end else if (flush_i) begin
      occupied_q <= 1'b0;
      pc_q       <= flush_pc_i & ~32'd3;
    end else if (advance) begin
      occupied_q <= 1'b1;
      pc_q       <= next_pc_o;
    end
  end

  always_ff @(posedge clk_i) begin
    if (advance) begin
      miss_q    <= next_translation_i.miss;
      fault_q   <= next_translation_i.fault;
      inhibit_q <= next_translation_i.inhibit;
      paddr_q   <= next_translation_i.paddr;
    end
  end

  assign request_o = occupied_q && !miss_q && !fault_q;
  assign paddr_o   = paddr_q;
  assign inhibit_o = inhibit_q;
  assign release_o = advance || flush_i;

  // A failed fetch travels on as a no-op that carries its exception.
  exception_e exception;
  assign exception = miss_q ? EXC_ITLB_MISS : fault_q ? EXC_IPF : error_i ? EXC_BUS : EXC_NONE;
  assign valid_o   = occupied_q && (miss_q || fault_q || answered_i);
  assign pc_o      = pc_q;
  assign insn_o    = exception == EXC_NONE ? word_i : NOP;
  assign status_o  = '{exception: exception, source: request_o ? source_i : FROM_BUS};

endmodule
