// The instruction cache's storage.
module or1200_icache
  import or1200_pkg::*;
#(
    parameter int SETS       = 512,
    parameter int LINE_BYTES = 16
) (
    input logic       clk_i,
    input logic       rst_ni,
    input ram_clear_t clear_i,

    input  logic [31:0] paddr_i,
    output logic        present_o,
    output logic        locked_o,
    output logic [31:0] word_o,

    input logic        fill_i,
    input logic        fill_last_i,
    input logic [31:0] fill_addr_i,
    input logic [31:0] fill_word_i,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  localparam int WORDS = SETS * LINE_BYTES / 4;
  localparam int WORD_BITS = $clog2(WORDS);

  or1200_cache_tags #(
      .SETS(SETS),
      .LINE_BYTES(LINE_BYTES),
      .SPR_CONTROL(SPR_ICCR)
  ) u_tags (
      .invalidate_i(spr_i.we && spr_i.addr == SPR_ICBIR),
      .*
  );

  logic [31:0] words_q[WORDS];

  always_ff @(posedge clk_i) begin
    if (fill_i) words_q[fill_addr_i[2+:WORD_BITS]] <= fill_word_i;
  end

  assign word_o = words_q[paddr_i[2+:WORD_BITS]];

endmodule
