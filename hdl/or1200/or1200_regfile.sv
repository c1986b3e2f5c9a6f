// The general-purpose registers. A read sees the write of the same clock.
module or1200_regfile
  import or1200_pkg::*;
(
    input logic       clk_i,
    input ram_clear_t clear_i,
    input gpr_write_t write_i,

    input  logic [ 4:0] a_i,
    input  logic [ 4:0] b_i,
    output logic [31:0] a_o,
    output logic [31:0] b_o,
    // A third port serves the registers' window in SPR space.
    input  logic [ 4:0] window_i,
    output logic [31:0] window_o
);

  logic [31:0] gprs_q[32];

  always_ff @(posedge clk_i) begin
    if (clear_i.active) gprs_q[5'(clear_i.index)] <= '0;
    else if (write_i.valid) gprs_q[write_i.rd] <= write_i.value;
  end

  assign a_o = write_i.valid && write_i.rd == a_i ? write_i.value : gprs_q[a_i];
  assign b_o = write_i.valid && write_i.rd == b_i ? write_i.value : gprs_q[b_i];
  assign window_o = write_i.valid && write_i.rd == window_i ? write_i.value : gprs_q[window_i];

endmodule
