// RAM has no reset, so this walks over every word after one.
module or1200_ram_clear
  import or1200_pkg::*;
#(
    // The depth of the deepest RAM.
    parameter int WORDS = 2048
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    output ram_clear_t clear_o
);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) clear_o <= '{active: 1'b1, index: 14'(WORDS - 1)};
    else if (clear_o.active) clear_o <= '{active: clear_o.index != '0, index: clear_o.index - 14'd1};
  end

endmodule
