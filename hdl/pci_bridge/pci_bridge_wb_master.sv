// The Wishbone master: performs the jobs that came from PCI, and gives up on a slave that never
// takes them.
module pci_bridge_wb_master
  import pci_bridge_pkg::*;
#(
    parameter int RETRY_LIMIT = 255,
    parameter bit NO_RESPONSE_TIMER = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic         job_i,
    input  logic  [ 3:0] command_i,
    input  logic  [31:2] address_i,
    input  beat_t        beat_i,
    input  logic  [ 3:0] next_byte_enables_i,
    output logic         advance_o,
    output logic         pause_o,
    output logic         fail_o,

    output logic         error_valid_o,
    input  logic         error_ready_i,
    output write_error_t error_o,

    output logic        cyc_o,
    output logic        we_o,
    output logic [31:0] adr_o,
    output logic [ 3:0] sel_o,
    output logic [31:0] dat_o,
    output logic [ 2:0] cti_o,
    output logic        cab_o,
    input  logic        ack_i,
    input  logic        rty_i,
    input  logic        err_i
);
  localparam int SilenceLimit = 8 * RETRY_LIMIT;

  typedef logic [$clog2(SilenceLimit)-1:0] count_t;

  count_t retries_q, silence_q;
  logic continued_q;  // this cycle has moved a word
  logic continues, silent, retries_spent, silence_spent;

  // SEL may not change within a burst, so a change ends the cycle.
  assign continues = !beat_i.last && next_byte_enables_i == beat_i.byte_enables;

  assign we_o = command_i[0];
  assign adr_o = {address_i, 2'b00};
  assign sel_o = beat_i.byte_enables;
  assign dat_o = beat_i.data;
  assign cti_o = continues ? CtiIncrement : CtiEnd;
  assign cab_o = cyc_o && (continues || continued_q);

  assign silent = cyc_o && !ack_i && !rty_i && !err_i;
  assign retries_spent = pause_o && retries_q == count_t'(RETRY_LIMIT - 1);
  assign silence_spent = NO_RESPONSE_TIMER && silent && silence_q == count_t'(SilenceLimit - 1);

  assign advance_o = cyc_o && ack_i;
  assign pause_o = cyc_o && rty_i;
  assign fail_o = (cyc_o && err_i) || retries_spent || silence_spent;

  assign error_valid_o = fail_o && we_o;
  assign error_o = '{
          byte_enables: sel_o,
          command: command_i,
          expired: !err_i,
          source: retries_spent,
          address: adr_o,
          data: dat_o
      };

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cyc_o <= 1'b0;
      continued_q <= 1'b0;
      retries_q <= '0;
      silence_q <= '0;
    end else begin
      // Nothing starts while an error is on its way to the log, so none can be lost or overtaken.
      if (!cyc_o) cyc_o <= job_i && error_ready_i;
      else cyc_o <= advance_o ? continues : !pause_o && !fail_o;
      continued_q <= cyc_o && (continued_q || advance_o);
      retries_q <= job_i && !advance_o ? retries_q + count_t'(pause_o) : '0;
      silence_q <= silent ? silence_q + 1'b1 : '0;
    end
  end
endmodule
