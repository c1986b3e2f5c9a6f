// Two flip-flops against metastability. Only one bit of d_i may change at a time.
module synchronizer #(
    parameter int WIDTH = 1
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic [WIDTH-1:0] d_i,
    output logic [WIDTH-1:0] q_o
);
  logic [WIDTH-1:0] first_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {q_o, first_q} <= '0;
    else {q_o, first_q} <= {first_q, d_i};
  end
endmodule
