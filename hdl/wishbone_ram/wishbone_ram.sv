// A Wishbone B3 RAM with registered feedback: a classic transfer takes two clocks, a burst of N takes N + 1.
// An address beyond the last word is answered with ERR.
module wishbone_ram #(
    parameter int WORDS = 1024
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        wb_cyc_i,
    input  logic        wb_stb_i,
    input  logic        wb_we_i,
    input  logic [31:0] wb_adr_i,
    input  logic [ 3:0] wb_sel_i,
    input  logic [ 2:0] wb_cti_i,
    input  logic [ 1:0] wb_bte_i,
    input  logic [31:0] wb_dat_i,
    output logic [31:0] wb_dat_o,
    output logic        wb_ack_o,
    output logic        wb_err_o
);

  localparam int IndexBits = $clog2(WORDS);
  localparam logic [2:0] CtiConstant = 3'b001;
  localparam logic [2:0] CtiIncrementing = 3'b010;

  logic [31:0] words_q[WORDS];
  logic answer_q, in_range_q;
  logic requested, in_burst;
  logic [31:0] moving_bits, next_address, lookup_address;

  assign requested = wb_cyc_i && wb_stb_i;
  assign wb_ack_o = requested && answer_q && in_range_q;
  assign wb_err_o = requested && answer_q && !in_range_q;
  assign in_burst = wb_cti_i == CtiConstant || wb_cti_i == CtiIncrementing;

  // While it acknowledges a beat of a burst, the RAM already looks up the next.
  assign moving_bits = wb_cti_i == CtiConstant ? '0 : wb_bte_i == '0 ? '1 : (32'd8 << wb_bte_i) - 1;
  assign next_address = (wb_adr_i & ~moving_bits) | ((wb_adr_i + 4) & moving_bits);
  assign lookup_address = answer_q ? next_address : wb_adr_i;

  always_ff @(posedge clk_i) begin
    if (rst_i) answer_q <= 1'b0;
    else answer_q <= answer_q ? wb_ack_o && in_burst : requested;
  end

  always_ff @(posedge clk_i) begin
    in_range_q <= lookup_address < 4 * WORDS;
    wb_dat_o   <= words_q[lookup_address[2+:IndexBits]];
    for (int lane = 0; lane < 4; lane++) begin
      if (wb_ack_o && wb_we_i && wb_sel_i[lane]) begin
        words_q[wb_adr_i[2+:IndexBits]][8*lane+:8] <= wb_dat_i[8*lane+:8];
      end
    end
  end

endmodule
