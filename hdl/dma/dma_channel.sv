// One channel: its four registers, and the working copies that count through a transfer.
module dma_channel
  import dma_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic        write_i,
    input  logic [ 1:0] register_i,
    input  logic [31:0] data_i,
    output logic [31:0] data_o,

    input  logic dma_req_i,
    output logic dma_ack_o,

    output logic  ready_o,
    output word_t word_o,
    // A strobe of this channel stays unanswered past this edge.
    input  logic  waiting_i,
    input  logic  moved_i,
    input  logic  bus_error_i,

    output logic done_event_o,
    output logic error_event_o
);

  localparam logic [1:0] Csr = 2'd0, Size = 2'd1, Source = 2'd2, Destination = 2'd3;
  localparam int RestartBit = 5, StopBit = 7;

  control_t control_q;
  logic busy_q, done_q, error_q, stopping_q;
  logic [11:0] total_size_q, words_left_q;
  logic [10:0] chunk_size_q, chunk_words_q, chunk_left_q;
  logic [31:0] source_q, destination_q;
  logic [31:2] next_source_q, next_destination_q;
  logic csr_write, start, empty, last_word, restart, ends;

  assign csr_write = write_i && register_i == Csr;
  assign start = csr_write && !busy_q && !data_i[StopBit];
  assign empty = words_left_q == '0;
  assign last_word = words_left_q == 12'd1;

  assign error_event_o = bus_error_i || (stopping_q && !waiting_i);
  assign done_event_o = busy_q && !stopping_q && (empty || (moved_i && last_word));
  assign restart = done_event_o && control_q.restart && !empty;
  assign ends = error_event_o || (done_event_o && !restart);

  assign ready_o = busy_q && !empty && !stopping_q && (dma_req_i || !control_q.handshake);
  assign word_o = '{
          source_interface: control_q.source_interface,
          destination_interface: control_q.destination_interface,
          source: next_source_q,
          destination: next_destination_q,
          ends_chunk: last_word || (chunk_words_q != '0 && chunk_left_q == 11'd1),
          stopping: stopping_q
      };

  always_comb begin
    unique case (register_i)
      Csr: data_o = 32'({error_q, done_q, busy_q, 2'b00, control_q});
      Size: data_o = {5'b0, chunk_size_q, 4'b0, total_size_q};
      Source: data_o = source_q;
      Destination: data_o = destination_q;
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {control_q, chunk_size_q, total_size_q, source_q, destination_q} <= '0;
    end else if (write_i) begin
      unique case (register_i)
        Csr: begin
          if (busy_q) control_q.restart <= data_i[RestartBit];
          else control_q <= data_i[5:0];
        end
        Size: {chunk_size_q, total_size_q} <= {data_i[26:16], data_i[11:0]};
        Source: source_q <= data_i;
        Destination: destination_q <= data_i;
      endcase
    end
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) {busy_q, done_q, error_q, stopping_q} <= '0;
    else if (start) {busy_q, done_q, error_q} <= 3'b100;
    else if (ends) {busy_q, done_q, error_q, stopping_q} <= {1'b0, done_event_o, error_event_o, 1'b0};
    else if (csr_write && busy_q && data_i[StopBit]) stopping_q <= 1'b1;
  end

  always_ff @(posedge clk_i) begin
    dma_ack_o <= !rst_i && control_q.handshake && moved_i && word_o.ends_chunk && !stopping_q;
    if (start || restart) begin
      words_left_q <= total_size_q;
      chunk_words_q <= chunk_size_q;
      chunk_left_q <= chunk_size_q;
      next_source_q <= source_q[31:2];
      next_destination_q <= destination_q[31:2];
    end else if (moved_i) begin
      words_left_q <= words_left_q - 1'b1;
      chunk_left_q <= word_o.ends_chunk ? chunk_words_q : chunk_left_q - 1'b1;
      next_source_q <= next_source_q + 30'(control_q.increment_source);
      next_destination_q <= next_destination_q + 30'(control_q.increment_destination);
    end
  end

endmodule
