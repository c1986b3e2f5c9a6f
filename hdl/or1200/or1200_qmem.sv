// The embedded memory: a dual-port RAM that answers fetches and data accesses in one clock.
module or1200_qmem
  import or1200_pkg::*;
#(
    parameter int          BYTES = 8192,
    parameter logic [31:0] BASE  = 32'h0080_0000
) (
    input logic       clk_i,
    input ram_clear_t clear_i,

    input  logic [31:0] fetch_paddr_i,
    output logic        fetch_selected_o,
    output logic [31:0] fetch_word_o,

    input  logic [31:0] data_paddr_i,
    output logic        data_selected_o,
    output logic [31:0] data_word_o,
    input  logic        store_i,
    input  logic [ 3:0] sel_i,
    input  logic [31:0] wdata_i
);

  localparam int WORD_BITS = $clog2(BYTES / 4);
  localparam logic [31:0] OUTSIDE = ~32'(BYTES - 1);

  logic [31:0] words_q[BYTES/4];

  assign fetch_selected_o = (fetch_paddr_i & OUTSIDE) == BASE;
  assign fetch_word_o     = words_q[fetch_paddr_i[2+:WORD_BITS]];
  assign data_selected_o  = (data_paddr_i & OUTSIDE) == BASE;
  assign data_word_o      = words_q[data_paddr_i[2+:WORD_BITS]];

  always_ff @(posedge clk_i) begin
    if (clear_i.active) words_q[WORD_BITS'(clear_i.index)] <= '0;
    else if (store_i && data_selected_o) words_q[data_paddr_i[2+:WORD_BITS]] <= merge_bytes(data_word_o, wdata_i, sel_i);
  end

endmodule
