// The directory of a direct-mapped cache, and its control register.
module or1200_cache_tags
  import or1200_pkg::*;
#(
    parameter int          SETS        = 512,
    parameter int          LINE_BYTES  = 16,
    parameter logic [15:0] SPR_CONTROL = SPR_DCCR
) (
    input logic       clk_i,
    input logic       rst_ni,
    input ram_clear_t clear_i,

    input  logic [31:0] paddr_i,
    output logic        present_o,
    output logic        locked_o,

    // A line is empty from the first word of its refill to the last, and stays so if the refill fails.
    input logic        fill_i,
    input logic        fill_last_i,
    input logic [31:0] fill_addr_i,

    // Empties the line that spr_i.wdata indexes. SPRs are written only while the buses are idle.
    input  logic               invalidate_i,
    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  localparam int OFFSET_BITS = $clog2(LINE_BYTES);
  localparam int SET_BITS = $clog2(SETS);
  localparam int TAG_BITS = 32 - SET_BITS - OFFSET_BITS;

  // The top bit of an entry is its valid bit.
  logic [TAG_BITS:0] entries_q[SETS];

  always_ff @(posedge clk_i) begin
    if (clear_i.active) entries_q[SET_BITS'(clear_i.index)] <= '0;
    else if (invalidate_i) entries_q[spr_i.wdata[OFFSET_BITS+:SET_BITS]] <= '0;
    else if (fill_i) entries_q[fill_addr_i[OFFSET_BITS+:SET_BITS]] <= {fill_last_i, fill_addr_i[31-:TAG_BITS]};
  end

  assign present_o = entries_q[paddr_i[OFFSET_BITS+:SET_BITS]] == {1'b1, paddr_i[31-:TAG_BITS]};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) locked_o <= 1'b0;
    else if (spr_i.we && spr_i.addr == SPR_CONTROL) locked_o <= spr_i.wdata[0];
  end

  assign spr_rdata_o = 32'(spr_i.addr == SPR_CONTROL && locked_o);

  logic unused_offsets;
  assign unused_offsets = ^{paddr_i[OFFSET_BITS-1:0], fill_addr_i[OFFSET_BITS-1:0]};

endmodule
