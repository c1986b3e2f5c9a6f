// Stage 5: writes the register file, and shows the retirement row. The row reads the real state where
// there is one, so it cannot report a value that the core does not hold.
module or1200_writeback
  import or1200_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input logic                retires_i,
    input gpr_write_t          write_i,
    input retire_info_t        info_i,
    input logic         [31:0] insn_i,
    input logic         [31:0] paddr_i,
    input logic         [31:0] moved_i,

    input logic [31:0] epcr_i,
    input logic [31:0] eear_i,
    input logic [31:0] esr_i,

    output gpr_write_t        write_o,
    output logic              retire_valid_o,
    output logic       [31:0] retire_insn_o,
    output logic       [31:0] retire_info_o,
    output logic       [31:0] retire_result_o,
    output logic       [31:0] retire_addr_o,
    output logic       [31:0] retire_data_o
);

  retire_info_t info_q;
  logic [31:0] paddr_q, moved_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      retire_valid_o <= 1'b0;
      write_o        <= '0;
    end else begin
      retire_valid_o <= retires_i;
      write_o        <= write_i;
    end
  end

  always_ff @(posedge clk_i) begin
    if (retires_i) begin
      info_q        <= info_i;
      retire_insn_o <= insn_i;
      paddr_q       <= info_i.load || info_i.store ? paddr_i : '0;
      moved_q       <= info_i.load || info_i.store ? moved_i : '0;
    end
  end

  logic is_exception;
  assign is_exception    = info_q.exception != EXC_NONE;
  assign retire_info_o   = 32'(info_q);
  assign retire_result_o = is_exception ? epcr_i : write_o.value;
  assign retire_addr_o   = is_exception ? eear_i : paddr_q;
  assign retire_data_o   = is_exception ? esr_i : moved_q;

endmodule
