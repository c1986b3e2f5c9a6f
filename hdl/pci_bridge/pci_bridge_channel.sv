// One direction of the bridge, from the near bus's slave to the far bus's master: a write FIFO out,
// a read FIFO back. pci_bridge_requester and pci_bridge_executor describe the two interfaces.
module pci_bridge_channel
  import pci_bridge_pkg::*;
#(
    parameter int WRITE_ADDR_LENGTH = 6,
    parameter int READ_ADDR_LENGTH = 6,
    parameter int DISCARD_CLOCKS = 32768
) (
    input  logic               near_clk_i,
    input  logic               near_rst_ni,
    input  logic        [ 7:0] line_words_i,
    input  logic               start_i,
    input  request_t           request_i,
    input  logic        [ 3:0] byte_enables_i,
    input  logic        [31:0] data_i,
    output logic               accept_o,
    input  logic               beat_i,
    output logic               more_o,
    input  logic               end_i,
    output completion_t        completion_o,
    output completion_t        next_completion_o,
    input  logic               opposite_completion_i,
    output logic               drained_o,
    output logic               write_waiting_o,

    input  logic         far_clk_i,
    input  logic         far_rst_ni,
    output logic         job_o,
    output logic  [ 3:0] command_o,
    output logic  [31:0] address_o,
    output beat_t        beat_o,
    output beat_t        next_beat_o,
    input  logic         advance_i,
    input  logic  [31:0] read_data_i,
    input  logic         pause_i,
    input  logic         fail_i,
    output logic         completion_held_o,
    input  logic         opposite_drained_i,
    input  logic         opposite_write_waiting_i
);
  logic write_push, write_commit, write_valid, write_pop, write_last, write_next_last;
  entry_t write_entry, write_head, write_next;
  logic [WRITE_ADDR_LENGTH-1:0] write_level;

  logic read_push, read_commit, read_valid, read_pop, read_last, unused_read_next_last;
  completion_t read_entry;
  logic [READ_ADDR_LENGTH-1:0] read_level;

  pci_bridge_requester #(
      .WRITE_ADDR_LENGTH(WRITE_ADDR_LENGTH),
      .READ_ADDR_LENGTH (READ_ADDR_LENGTH),
      .DISCARD_CLOCKS   (DISCARD_CLOCKS)
  ) u_requester (
      .clk_i             (near_clk_i),
      .rst_ni            (near_rst_ni),
      .line_words_i,
      .start_i,
      .request_i,
      .byte_enables_i,
      .data_i,
      .accept_o,
      .beat_i,
      .more_o,
      .end_i,
      .opposite_completion_i,
      .drained_o,
      .write_waiting_o,
      .push_o            (write_push),
      .entry_o           (write_entry),
      .commit_o          (write_commit),
      .level_i           (write_level),
      .completion_valid_i(read_valid),
      .completion_last_i (read_last),
      .completion_pop_o  (read_pop)
  );

  async_packet_fifo #(
      .WIDTH      ($bits(entry_t)),
      .ADDR_LENGTH(WRITE_ADDR_LENGTH)
  ) u_write_fifo (
      .wr_clk_i      (near_clk_i),
      .wr_rst_ni     (near_rst_ni),
      .wr_push_i     (write_push),
      .wr_data_i     (write_entry),
      .wr_commit_i   (write_commit),
      .wr_level_o    (write_level),
      .rd_clk_i      (far_clk_i),
      .rd_rst_ni     (far_rst_ni),
      .rd_valid_o    (write_valid),
      .rd_pop_i      (write_pop),
      .rd_data_o     (write_head),
      .rd_last_o     (write_last),
      .rd_next_data_o(write_next),
      .rd_next_last_o(write_next_last)
  );

  async_packet_fifo #(
      .WIDTH      ($bits(completion_t)),
      .ADDR_LENGTH(READ_ADDR_LENGTH)
  ) u_read_fifo (
      .wr_clk_i      (far_clk_i),
      .wr_rst_ni     (far_rst_ni),
      .wr_push_i     (read_push),
      .wr_data_i     (read_entry),
      .wr_commit_i   (read_commit),
      .wr_level_o    (read_level),
      .rd_clk_i      (near_clk_i),
      .rd_rst_ni     (near_rst_ni),
      .rd_valid_o    (read_valid),
      .rd_pop_i      (read_pop),
      .rd_data_o     (completion_o),
      .rd_last_o     (read_last),
      .rd_next_data_o(next_completion_o),
      .rd_next_last_o(unused_read_next_last)
  );

  pci_bridge_executor u_executor (
      .clk_i              (far_clk_i),
      .rst_ni             (far_rst_ni),
      .valid_i            (write_valid),
      .entry_i            (write_head),
      .last_i             (write_last),
      .next_entry_i       (write_next),
      .next_last_i        (write_next_last),
      .pop_o              (write_pop),
      .job_o,
      .command_o,
      .address_o,
      .beat_o,
      .next_beat_o,
      .advance_i,
      .read_data_i,
      .pause_i,
      .fail_i,
      .opposite_drained_i,
      .opposite_write_waiting_i,
      .completion_push_o  (read_push),
      .completion_o       (read_entry),
      .completion_commit_o(read_commit),
      .completion_empty_i (read_level == '0),
      .completion_held_o
  );
endmodule
