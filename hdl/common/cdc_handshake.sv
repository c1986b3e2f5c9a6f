// Carries one word at a time to another clock domain. The word rests in a source register while
// a request toggle crosses and its acknowledgement returns, so it is stable whenever it is valid.
// Reset both sides together.
module cdc_handshake #(
    parameter int WIDTH = 32
) (
    input  logic             src_clk_i,
    input  logic             src_rst_ni,
    input  logic             src_valid_i,
    output logic             src_ready_o,
    input  logic [WIDTH-1:0] src_data_i,

    input  logic             dst_clk_i,
    input  logic             dst_rst_ni,
    output logic             dst_valid_o,
    input  logic             dst_ready_i,
    output logic [WIDTH-1:0] dst_data_o
);
  logic request_q, request_seen, acknowledge_q, acknowledge_seen, send;

  assign src_ready_o = request_q == acknowledge_seen;
  assign dst_valid_o = request_seen != acknowledge_q;
  assign send = src_valid_i && src_ready_o;

  always_ff @(posedge src_clk_i or negedge src_rst_ni) begin
    if (!src_rst_ni) request_q <= 1'b0;
    else request_q <= request_q ^ send;
  end

  always_ff @(posedge src_clk_i) begin
    if (send) dst_data_o <= src_data_i;
  end

  always_ff @(posedge dst_clk_i or negedge dst_rst_ni) begin
    if (!dst_rst_ni) acknowledge_q <= 1'b0;
    else acknowledge_q <= acknowledge_q ^ (dst_valid_o && dst_ready_i);
  end

  synchronizer u_request (
      .clk_i (dst_clk_i),
      .rst_ni(dst_rst_ni),
      .d_i   (request_q),
      .q_o   (request_seen)
  );

  synchronizer u_acknowledge (
      .clk_i (src_clk_i),
      .rst_ni(src_rst_ni),
      .d_i   (acknowledge_q),
      .q_o   (acknowledge_seen)
  );
endmodule
