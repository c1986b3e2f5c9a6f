// The sixteen priority registers, as a slave that takes two clocks a beat.
module crossbar_registers (
    input logic clk_i,
    input logic rst_i,

    input  logic        stb_i,
    input  logic        we_i,
    input  logic [ 5:2] adr_i,
    input  logic [ 1:0] sel_i,
    input  logic [15:0] dat_i,
    output logic [15:0] dat_o,
    output logic        ack_o,

    output logic [15:0][15:0] priorities_o
);

  logic answer_q;

  assign ack_o = stb_i && answer_q;
  assign dat_o = priorities_o[adr_i];

  always_ff @(posedge clk_i) begin
    answer_q <= stb_i && !answer_q;
    if (rst_i) begin
      priorities_o <= '0;
    end else if (ack_o && we_i) begin
      if (sel_i[0]) priorities_o[adr_i][7:0] <= dat_i[7:0];
      if (sel_i[1]) priorities_o[adr_i][15:8] <= dat_i[15:8];
    end
  end

endmodule
