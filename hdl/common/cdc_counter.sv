// A counter that another clock domain can read, a little late, through a Gray code.
module cdc_counter #(
    parameter int WIDTH = 4
) (
    input  logic             src_clk_i,
    input  logic             src_rst_ni,
    input  logic             src_increment_i,
    output logic [WIDTH-1:0] src_count_o,

    input  logic             dst_clk_i,
    input  logic             dst_rst_ni,
    output logic [WIDTH-1:0] dst_count_o
);
  logic [WIDTH-1:0] count_d, gray_q, dst_gray;

  assign count_d = src_count_o + WIDTH'(src_increment_i);

  always_ff @(posedge src_clk_i or negedge src_rst_ni) begin
    if (!src_rst_ni) begin
      src_count_o <= '0;
      gray_q <= '0;
    end else begin
      src_count_o <= count_d;
      gray_q <= count_d ^ (count_d >> 1);
    end
  end

  synchronizer #(
      .WIDTH(WIDTH)
  ) u_gray (
      .clk_i (dst_clk_i),
      .rst_ni(dst_rst_ni),
      .d_i   (gray_q),
      .q_o   (dst_gray)
  );

  // Each binary bit is the XOR of the Gray bits from it upwards, folded in log2(WIDTH) steps.
  always_comb begin
    dst_count_o = dst_gray;
    for (int shift = 1; shift < WIDTH; shift *= 2) dst_count_o ^= dst_count_o >> shift;
  end
endmodule
