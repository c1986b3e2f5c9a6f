// The load/store unit: big-endian byte lanes, and the reservation of l.lwa and l.swa.
module or1200_lsu
  import or1200_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  logic         is_load_i,
    input  logic         is_store_i,
    input  logic         atomic_i,
    input  logic         is_signed_i,
    input  size_e        size_i,
    input  logic  [31:0] paddr_i,
    input  logic  [31:0] store_value_i,
    input  logic         complete_i,
    input  logic         exception_i,
    output logic         misaligned_o,
    // False for an l.swa without a reservation, and for what is neither load nor store.
    output logic         accesses_o,
    output logic  [31:0] load_value_o,
    // The bytes that moved, right-aligned.
    output logic  [31:0] moved_o,

    output logic [ 3:0] sel_o,
    output logic [31:0] wdata_o,
    input  logic [31:0] rdata_i
);

  always_comb begin
    case (size_i)
      SIZE_BYTE: begin
        misaligned_o = 1'b0;
        sel_o = 4'b1000 >> paddr_i[1:0];
        wdata_o = {4{store_value_i[7:0]}};
      end
      SIZE_HALF: begin
        misaligned_o = paddr_i[0];
        sel_o = paddr_i[1] ? 4'b0011 : 4'b1100;
        wdata_o = {2{store_value_i[15:0]}};
      end
      default: begin
        misaligned_o = paddr_i[1:0] != 2'b00;
        sel_o = 4'b1111;
        wdata_o = store_value_i;
      end
    endcase
  end

  logic [15:0] half;
  logic [ 7:0] octet;
  assign half = paddr_i[1] ? rdata_i[15:0] : rdata_i[31:16];
  assign octet = paddr_i[0] ? half[7:0] : half[15:8];
  assign load_value_o = size_i == SIZE_BYTE ? {{24{is_signed_i && octet[7]}}, octet} :
                        size_i == SIZE_HALF ? {{16{is_signed_i && half[15]}}, half} : rdata_i;
  assign moved_o = (is_store_i ? store_value_i : load_value_o) &
      (size_i == SIZE_BYTE ? 32'hFF : size_i == SIZE_HALF ? 32'hFFFF : '1);

  logic reserved_q, on_reserved_word;
  logic [31:2] reserved_word_q;
  assign on_reserved_word = reserved_q && reserved_word_q == paddr_i[31:2];
  assign accesses_o = is_load_i || (is_store_i && (!atomic_i || on_reserved_word));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      reserved_q      <= 1'b0;
      reserved_word_q <= '0;
    end else if (complete_i && is_load_i && atomic_i) begin
      reserved_q      <= 1'b1;
      reserved_word_q <= paddr_i[31:2];
    end else if (exception_i || (complete_i && is_store_i && (atomic_i || on_reserved_word))) begin
      reserved_q <= 1'b0;
    end
  end

endmodule
