// Finds the most urgent of the exceptions that are known before an instruction acts. Bus errors on
// data and overflows come from acting, and rank below all of these.
module or1200_exceptions
  import or1200_pkg::*;
(
    input logic tick_i,
    input logic interrupt_i,

    input exception_e        fetch_exception_i,
    input kind_e             kind_i,
    input logic              supervisor_i,
    input logic              in_slot_i,
    input logic       [31:0] pc_i,
    input logic       [31:0] jump_pc_i,
    input logic       [31:0] address_i,
    input logic              misaligned_i,
    input logic              tlb_miss_i,
    input logic              page_fault_i,

    output exception_e        exception_o,
    // Whether the exception comes before the instruction word matters.
    output logic              without_insn_o,
    // What EEAR takes, for the exceptions that set it.
    output logic       [31:0] fault_address_o
);

  logic is_jump, is_memory, illegal;
  assign is_jump = kind_i == KIND_JUMP;
  assign is_memory = kind_i == KIND_LOAD || kind_i == KIND_STORE;
  assign illegal = kind_i == KIND_ILLEGAL || (is_jump && in_slot_i) || (kind_i == KIND_RFE && !supervisor_i);

  always_comb begin
    if (tick_i) exception_o = EXC_TICK;
    else if (interrupt_i) exception_o = EXC_INTERRUPT;
    else if (fetch_exception_i != EXC_NONE) exception_o = fetch_exception_i;
    else if (illegal) exception_o = EXC_ILLEGAL;
    else if (is_jump ? jump_pc_i[1:0] != 2'b00 : is_memory && misaligned_i) exception_o = EXC_ALIGN;
    else if (kind_i == KIND_SYS) exception_o = EXC_SYSCALL;
    else if (kind_i == KIND_TRAP) exception_o = EXC_TRAP;
    else if (is_memory && tlb_miss_i) exception_o = EXC_DTLB_MISS;
    else if (is_memory && page_fault_i) exception_o = EXC_DPF;
    else exception_o = EXC_NONE;
  end

  assign without_insn_o  = tick_i || interrupt_i || fetch_exception_i != EXC_NONE;
  assign fault_address_o = without_insn_o || illegal ? pc_i : is_jump ? jump_pc_i : address_i;

endmodule
