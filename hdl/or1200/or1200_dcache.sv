// The data cache's storage. Each word also remembers whether the bus has accepted a write to it.
module or1200_dcache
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
    output logic        writable_o,

    // An access to paddr_i succeeds with this clock.
    input logic        access_i,
    input logic        cacheable_i,
    input logic        we_i,
    input logic [ 3:0] sel_i,
    input logic [31:0] wdata_i,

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
      .SPR_CONTROL(SPR_DCCR)
  ) u_tags (
      .invalidate_i(spr_i.we && (spr_i.addr == SPR_DCBIR || spr_i.addr == SPR_DCBFR)),
      .*
  );

  logic [32:0] words_q[WORDS];

  always_ff @(posedge clk_i) begin
    if (fill_i) words_q[fill_addr_i[2+:WORD_BITS]] <= {1'b0, fill_word_i};
    else if (access_i && we_i && present_o) words_q[paddr_i[2+:WORD_BITS]] <= {1'b1, merge_bytes(word_o, wdata_i, sel_i)};
  end

  assign {writable_o, word_o} = words_q[paddr_i[2+:WORD_BITS]];

`ifndef SYNTHESIS
  // The cache study takes its figures from the coverage counts of these four.
  logic counted;
  assign counted = access_i && cacheable_i;
  load_hit: cover property (@(posedge clk_i) disable iff (!rst_ni) counted && !we_i && present_o);
  load_miss: cover property (@(posedge clk_i) disable iff (!rst_ni) counted && !we_i && !present_o);
  store_hit: cover property (@(posedge clk_i) disable iff (!rst_ni) counted && we_i && present_o);
  store_miss: cover property (@(posedge clk_i) disable iff (!rst_ni) counted && we_i && !present_o);
`endif

endmodule
