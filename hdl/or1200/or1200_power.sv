// The power management register: slow-down, doze and sleep.
module or1200_power
  import or1200_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  logic       wake_i,
    output logic       dozing_o,
    output logic       asleep_o,
    output logic [3:0] slowdown_o,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {asleep_o, dozing_o, slowdown_o} <= '0;
    else if (spr_i.we && spr_i.addr == SPR_PMR) {asleep_o, dozing_o, slowdown_o} <= 6'(spr_i.wdata);
    else if (wake_i) {asleep_o, dozing_o} <= '0;
  end

  assign spr_rdata_o = spr_i.addr == SPR_PMR ? 32'({asleep_o, dozing_o, slowdown_o}) : '0;

endmodule
