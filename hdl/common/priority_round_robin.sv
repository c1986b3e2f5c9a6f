// Picks among the requests of the highest of four levels, searching upwards from that level's
// `first_i` and wrapping round. The user keeps the state.
module priority_round_robin #(
    parameter  int N = 4,
    localparam int IndexBits = N > 1 ? $clog2(N) : 1
) (
    input  logic [        N-1:0]                requests_i,
    input  logic [        N-1:0][          1:0] levels_i,
    input  logic [          3:0][IndexBits-1:0] first_i,
    output logic [IndexBits-1:0]                winner_o
);

  logic [1:0] top_level;
  logic [N-1:0] candidates, ahead, searched;

  always_comb begin
    top_level = '0;
    for (int n = 0; n < N; n++) if (requests_i[n] && levels_i[n] > top_level) top_level = levels_i[n];
    for (int n = 0; n < N; n++) candidates[n] = requests_i[n] && levels_i[n] == top_level;

    ahead = candidates & ({N{1'b1}} << first_i[top_level]);
    searched = ahead != '0 ? ahead : candidates;
    winner_o = '0;
    for (int n = N - 1; n >= 0; n--) if (searched[n]) winner_o = IndexBits'(n);
  end

endmodule
