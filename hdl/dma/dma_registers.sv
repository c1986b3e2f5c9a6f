// The registers that the channels share, the interrupts, and the decoding of the register space.
module dma_registers #(
    parameter int CHANNELS = 4
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        read_i,
    input  logic        write_i,
    input  logic [ 6:2] address_i,
    input  logic [ 9:0] low_data_i,
    input  logic [ 9:0] high_data_i,
    output logic [31:0] data_o,

    output logic [CHANNELS-1:0]       channel_write_o,
    input  logic [CHANNELS-1:0][31:0] channel_data_i,

    output logic [CHANNELS-1:0][1:0] levels_o,
    output logic [         1:0]      buffer_enable_o,
    input  logic [         9:0]      events_i,
    output logic [         1:0]      interrupt_o
);

  localparam logic [6:2] Cor = 5'd0, Mask = 5'd1, SourceA = 5'd2, SourceB = 5'd3;
  localparam int FirstChannelBlock = 2;

  logic [9:0] cor_q;
  logic [1:0][9:0] mask_q, sources_q;
  logic [1:0] clear;
  logic [CHANNELS-1:0] addressed;

  for (genvar n = 0; n < CHANNELS; n++) begin : g_decode
    assign addressed[n] = address_i[6:4] == 3'(FirstChannelBlock + n);
  end

  assign channel_write_o = write_i ? addressed : '0;
  assign clear = read_i ? {address_i == SourceB, address_i == SourceA} : '0;
  assign levels_o = cor_q[2*CHANNELS-1:0];
  assign buffer_enable_o = cor_q[9:8];
  assign interrupt_o = {sources_q[1] != '0, sources_q[0] != '0};

  always_comb begin
    unique case (address_i)
      Cor: data_o = 32'(cor_q);
      Mask: data_o = {16'(mask_q[1]), 16'(mask_q[0])};
      SourceA: data_o = 32'(sources_q[0]);
      SourceB: data_o = 32'(sources_q[1]);
      default: data_o = '0;
    endcase
    for (int n = 0; n < CHANNELS; n++) if (addressed[n]) data_o = channel_data_i[n];
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {cor_q, mask_q, sources_q} <= '0;
    end else begin
      if (write_i && address_i == Cor) cor_q <= low_data_i;
      if (write_i && address_i == Mask) mask_q <= {high_data_i, low_data_i};
      for (int n = 0; n < 2; n++) sources_q[n] <= (clear[n] ? '0 : sources_q[n]) | (events_i & mask_q[n]);
    end
  end

endmodule
