// A dual-clock FIFO of 2^ADDR_LENGTH - 1 words whose reader sees only whole packets.
//
// The write pointer never crosses: the reader is told how many packets are complete, and finds
// each one's end by its last flag. It also sees the word after the head, so that it can stream
// from registered outputs. Reset both sides together.
module async_packet_fifo #(
    parameter int WIDTH = 32,
    parameter int ADDR_LENGTH = 4
) (
    input  logic                   wr_clk_i,
    input  logic                   wr_rst_ni,
    input  logic                   wr_push_i,
    input  logic [      WIDTH-1:0] wr_data_i,
    input  logic                   wr_commit_i,  // ends the packet at the newest word, even one pushed now
    output logic [ADDR_LENGTH-1:0] wr_level_o,   // words held; pops show a little late

    input  logic             rd_clk_i,
    input  logic             rd_rst_ni,
    output logic             rd_valid_o,
    input  logic             rd_pop_i,
    output logic [WIDTH-1:0] rd_data_o,
    output logic             rd_last_o,
    output logic [WIDTH-1:0] rd_next_data_o,  // meaningful unless rd_last_o
    output logic             rd_next_last_o
);
  typedef logic [ADDR_LENGTH-1:0] pointer_t;

  logic [WIDTH-1:0] words_q[2**ADDR_LENGTH];
  logic last_q[2**ADDR_LENGTH];
  pointer_t wr_pointer_q, newest, rd_pointer, rd_pointer_seen, rd_next;
  pointer_t unused_packets_written, packets_written_seen, packets_read_q;

  assign newest = wr_push_i ? wr_pointer_q : wr_pointer_q - 1'b1;
  assign wr_level_o = wr_pointer_q - rd_pointer_seen;

  always_ff @(posedge wr_clk_i) begin
    if (wr_push_i) words_q[wr_pointer_q] <= wr_data_i;
    if (wr_push_i || wr_commit_i) last_q[newest] <= wr_commit_i;
  end

  always_ff @(posedge wr_clk_i or negedge wr_rst_ni) begin
    if (!wr_rst_ni) wr_pointer_q <= '0;
    else wr_pointer_q <= wr_pointer_q + pointer_t'(wr_push_i);
  end

  cdc_counter #(
      .WIDTH(ADDR_LENGTH)
  ) u_packets_written (
      .src_clk_i      (wr_clk_i),
      .src_rst_ni     (wr_rst_ni),
      .src_increment_i(wr_commit_i),
      .src_count_o    (unused_packets_written),
      .dst_clk_i      (rd_clk_i),
      .dst_rst_ni     (rd_rst_ni),
      .dst_count_o    (packets_written_seen)
  );

  cdc_counter #(
      .WIDTH(ADDR_LENGTH)
  ) u_rd_pointer (
      .src_clk_i      (rd_clk_i),
      .src_rst_ni     (rd_rst_ni),
      .src_increment_i(rd_pop_i),
      .src_count_o    (rd_pointer),
      .dst_clk_i      (wr_clk_i),
      .dst_rst_ni     (wr_rst_ni),
      .dst_count_o    (rd_pointer_seen)
  );

  always_ff @(posedge rd_clk_i or negedge rd_rst_ni) begin
    if (!rd_rst_ni) packets_read_q <= '0;
    else packets_read_q <= packets_read_q + pointer_t'(rd_pop_i && rd_last_o);
  end

  assign rd_next = rd_pointer + 1'b1;
  assign rd_valid_o = packets_read_q != packets_written_seen;
  assign rd_data_o = words_q[rd_pointer];
  assign rd_last_o = last_q[rd_pointer];
  assign rd_next_data_o = words_q[rd_next];
  assign rd_next_last_o = last_q[rd_next];

`ifndef SYNTHESIS
  // The linter takes "disable iff" for a synchronous use of the reset.
  // verilator lint_off SYNCASYNCNET
  no_overflow :
  assert property (@(posedge wr_clk_i) disable iff (!wr_rst_ni) wr_push_i |-> wr_level_o != '1);
  no_overflow_checked :
  cover property (@(posedge wr_clk_i) disable iff (!wr_rst_ni) wr_push_i);

  no_underflow :
  assert property (@(posedge rd_clk_i) disable iff (!rd_rst_ni) rd_pop_i |-> rd_valid_o);
  no_underflow_checked :
  cover property (@(posedge rd_clk_i) disable iff (!rd_rst_ni) rd_pop_i);
  // verilator lint_on SYNCASYNCNET
`endif
endmodule
