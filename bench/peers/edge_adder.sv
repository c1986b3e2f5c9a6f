// The least design that gives a task two signals to write and two to check.
module edge_adder (
    input  logic        clk_i,
    input  logic [31:0] a_i,
    input  logic [31:0] b_i,
    output logic [31:0] sum_o,
    output logic [31:0] xor_o
);

  always_ff @(posedge clk_i) begin
    sum_o <= a_i + b_i;
    xor_o <= a_i ^ b_i;
  end

endmodule
