// A Wishbone B3 master with registered outputs: one classic access, or one wrapping read burst of a
// cache line. A retried beat is presented again after a clock's gap.
module or1200_wb_master #(
    parameter int LINE_BYTES = 16
) (
    input logic clk_i,
    input logic rst_ni,

    // Allowed only while not busy.
    input  logic        start_i,
    input  logic        burst_i,
    input  logic [31:0] addr_i,
    output logic        busy_o,
    output logic        refilling_o,
    // The beat at adr_o ends with this clock.
    output logic        acked_o,
    output logic        failed_o,
    output logic        last_o,

    output logic        cyc_o,
    output logic [31:0] adr_o,
    output logic [ 2:0] cti_o,
    output logic [ 1:0] bte_o,
    input  logic        ack_i,
    input  logic        err_i,
    input  logic        rty_i
);

  localparam int WORD_BITS = $clog2(LINE_BYTES / 4);
  localparam logic [2:0] CTI_CLASSIC = 3'b000, CTI_INCREMENT = 3'b010, CTI_END = 3'b111;
  localparam logic [1:0] BTE_WRAP = LINE_BYTES == 16 ? 2'b01 : 2'b10;

  logic burst_q;
  logic [WORD_BITS-1:0] beats_left_q;

  assign refilling_o = busy_o && burst_q;
  assign acked_o = cyc_o && ack_i;
  assign failed_o = cyc_o && err_i;
  assign last_o = beats_left_q == '0;
  assign cti_o = !burst_q ? CTI_CLASSIC : last_o ? CTI_END : CTI_INCREMENT;
  assign bte_o = burst_q ? BTE_WRAP : 2'b00;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      busy_o       <= 1'b0;
      cyc_o        <= 1'b0;
      adr_o        <= '0;
      burst_q      <= 1'b0;
      beats_left_q <= '0;
    end else if (start_i) begin
      busy_o       <= 1'b1;
      cyc_o        <= 1'b1;
      adr_o        <= addr_i & ~32'd3;
      burst_q      <= burst_i;
      beats_left_q <= {WORD_BITS{burst_i}};
    end else if (!cyc_o) begin
      cyc_o <= busy_o;
    end else if (err_i || (ack_i && last_o)) begin
      busy_o <= 1'b0;
      cyc_o  <= 1'b0;
    end else if (ack_i) begin
      adr_o[2+:WORD_BITS] <= adr_o[2+:WORD_BITS] + 1'b1;
      beats_left_q        <= beats_left_q - 1'b1;
    end else if (rty_i) begin
      cyc_o <= 1'b0;
    end
  end

endmodule
