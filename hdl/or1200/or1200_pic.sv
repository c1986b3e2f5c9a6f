// The interrupt controller. An unmasked line that is high is latched until software clears its bit.
module or1200_pic
  import or1200_pkg::*;
#(
    parameter logic [31:0] LINES = '1
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic [31:0] irq_i,
    output logic        pending_o,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  localparam logic [31:0] NEVER_MASKED = 32'b11;

  logic [31:0] mask_q, status_q, kept;
  assign kept = spr_i.we && spr_i.addr == SPR_PICSR ? spr_i.wdata : '1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      mask_q   <= NEVER_MASKED;
      status_q <= '0;
    end else begin
      status_q <= (status_q & kept) | (irq_i & mask_q);
      if (spr_i.we && spr_i.addr == SPR_PICMR) mask_q <= spr_i.wdata & LINES | NEVER_MASKED;
    end
  end

  assign pending_o   = (status_q & mask_q) != '0;
  assign spr_rdata_o = spr_i.addr == SPR_PICMR ? mask_q : spr_i.addr == SPR_PICSR ? status_q : '0;

endmodule
