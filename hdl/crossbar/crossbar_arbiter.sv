// Grants one target, or the shared bus, until the owner lets go.
module crossbar_arbiter #(
    parameter  int MASTERS = 8,
    localparam int IndexBits = MASTERS > 1 ? $clog2(MASTERS) : 1
) (
    input logic clk_i,
    input logic rst_i,

    input  logic [  MASTERS-1:0]      requests_i,
    input  logic [  MASTERS-1:0]      holds_i,
    input  logic [  MASTERS-1:0][1:0] levels_i,
    output logic                      held_o,
    // The last owner, while not held.
    output logic [IndexBits-1:0]      owner_o
);

  logic granted_q;
  logic [IndexBits-1:0] winner;

  priority_round_robin #(
      .N(MASTERS)
  ) u_pick (
      .requests_i,
      .levels_i,
      .first_i ({4{owner_o}}),
      .winner_o(winner)
  );

  assign held_o = !rst_i && granted_q && holds_i[owner_o];

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      granted_q <= 1'b0;
      owner_o   <= '0;
    end else if (!held_o) begin
      granted_q <= requests_i != '0;
      if (requests_i != '0) owner_o <= winner;
    end
  end

endmodule
