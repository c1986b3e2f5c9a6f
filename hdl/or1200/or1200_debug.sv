// The debug unit's registers: they stop the core after chosen exceptions, every step or every branch.
module or1200_debug
  import or1200_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    // What leaves the commit stage with this clock.
    input  logic       retires_i,
    input  logic       jumps_i,
    input  logic       in_slot_i,
    input  exception_e exception_i,
    output logic       break_o,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  localparam int STEP_BIT = 22, BRANCH_TRACE_BIT = 23;
  localparam logic [13:0] TRAP = 14'd1 << (EXC_TRAP - 1);

  logic step_q, branch_trace_q;
  logic [13:0] stop_q, reason_q, raised, kept;

  logic traced;
  assign traced = retires_i && (step_q && !jumps_i || branch_trace_q && in_slot_i && exception_i == EXC_NONE);
  assign raised = 14'((15'd1 << exception_i) >> 1) | (traced ? TRAP : '0);
  assign kept = spr_i.we && spr_i.addr == SPR_DRR ? 14'(spr_i.wdata) : '1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      step_q         <= 1'b0;
      branch_trace_q <= 1'b0;
      stop_q         <= '0;
      reason_q       <= '0;
    end else begin
      reason_q <= (reason_q & kept) | (raised & stop_q);
      if (spr_i.we && spr_i.addr == SPR_DSR) stop_q <= 14'(spr_i.wdata);
      if (spr_i.we && spr_i.addr == SPR_DMR1) begin
        step_q         <= spr_i.wdata[STEP_BIT];
        branch_trace_q <= spr_i.wdata[BRANCH_TRACE_BIT];
      end
    end
  end

  assign break_o = reason_q != '0;

  always_comb begin
    case (spr_i.addr)
      SPR_DMR1: spr_rdata_o = 32'(step_q) << STEP_BIT | 32'(branch_trace_q) << BRANCH_TRACE_BIT;
      SPR_DSR:  spr_rdata_o = 32'(stop_q);
      SPR_DRR:  spr_rdata_o = 32'(reason_q);
      default:  spr_rdata_o = '0;
    endcase
  end

endmodule
