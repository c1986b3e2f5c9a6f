// The tick timer.
module or1200_tick
  import or1200_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  logic asleep_i,
    output logic pending_o,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  typedef enum logic [1:0] {
    DISABLED,
    RESTART,
    ONE_SHOT,
    CONTINUOUS
  } mode_e;

  typedef struct packed {
    mode_e       mode;
    logic        enabled;
    logic        pending;
    logic [27:0] period;
  } ttmr_t;

  ttmr_t ttmr_q, written;
  logic [31:0] count_q;
  logic match;
  assign match = count_q[27:0] == ttmr_q.period;

  always_comb begin
    written = spr_i.wdata;
    written.pending &= ttmr_q.pending;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) ttmr_q <= '0;
    else if (spr_i.we && spr_i.addr == SPR_TTMR) ttmr_q <= written;
    else if (match && ttmr_q.enabled) ttmr_q.pending <= 1'b1;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      count_q <= '0;
    end else if (spr_i.we && spr_i.addr == SPR_TTCR) begin
      count_q <= spr_i.wdata;
    end else if (!asleep_i) begin
      case (ttmr_q.mode)
        DISABLED:   ;
        RESTART:    count_q <= match ? '0 : count_q + 32'd1;
        ONE_SHOT:   count_q <= match ? count_q : count_q + 32'd1;
        CONTINUOUS: count_q <= count_q + 32'd1;
      endcase
    end
  end

  assign pending_o   = ttmr_q.pending;
  assign spr_rdata_o = spr_i.addr == SPR_TTMR ? ttmr_q : spr_i.addr == SPR_TTCR ? count_q : '0;

endmodule
