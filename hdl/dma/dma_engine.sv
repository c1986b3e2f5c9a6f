// Chooses a channel and moves one chunk for it, reading and writing a word at a time.
module dma_engine
  import dma_pkg::*;
#(
    parameter int CHANNELS = 4
) (
    input logic clk_i,
    input logic rst_i,

    input  logic  [CHANNELS-1:0]      ready_i,
    input  logic  [CHANNELS-1:0][1:0] levels_i,
    input  word_t [CHANNELS-1:0]      words_i,
    output logic  [CHANNELS-1:0]      waiting_o,
    output logic  [CHANNELS-1:0]      moved_o,
    output logic  [CHANNELS-1:0]      bus_error_o,

    // An element for each interface's master.
    output access_t [1:0]       access_o,
    input  logic    [1:0]       waiting_i,
    input  logic    [1:0]       ack_i,
    input  logic    [1:0]       err_i,
    input  logic    [1:0][31:0] data_i,
    // The chunk's next access is on the same master.
    output logic                keep_o
);

  localparam int IndexBits = CHANNELS > 1 ? $clog2(CHANNELS) : 1;

  typedef enum logic [1:0] {
    Arbitrate,
    Read,
    Write,
    Rest  // gives a device the clock that it needs to lower its request
  } state_e;

  state_e state_q, state_d;
  logic [IndexBits-1:0] channel_q, winner;
  logic [3:0][IndexBits-1:0] first_q;
  logic [31:0] data_q;
  word_t word;
  logic writing, moving, side, waiting, acked, failed, chunk_ends;

  priority_round_robin #(
      .N(CHANNELS)
  ) u_pick (
      .requests_i(ready_i),
      .levels_i,
      .first_i   (first_q),
      .winner_o  (winner)
  );

  assign word = words_i[channel_q];
  assign writing = state_q == Write;
  assign moving = state_q == Read || writing;
  assign side = writing ? word.destination_interface : word.source_interface;
  assign {waiting, acked, failed} = {waiting_i[side], ack_i[side], err_i[side]};
  assign chunk_ends = failed || (word.stopping && !waiting) || (writing && acked && word.ends_chunk);
  assign keep_o = word.source_interface == word.destination_interface && !chunk_ends;

  for (genvar n = 0; n < 2; n++) begin : g_access
    assign access_o[n] = '{
            valid: moving && !word.stopping && side == 1'(n),
            we: writing,
            adr: {writing ? word.destination : word.source, 2'b00},
            dat: data_q
        };
  end

  assign waiting_o = CHANNELS'(waiting) << channel_q;
  assign moved_o = CHANNELS'(writing && acked) << channel_q;
  assign bus_error_o = CHANNELS'(failed) << channel_q;

  always_comb begin
    state_d = state_q;
    unique case (state_q)
      Arbitrate: if (ready_i != '0) state_d = Read;
      Read, Write: begin
        if (chunk_ends) state_d = Rest;
        else if (acked) state_d = writing ? Read : Write;
      end
      Rest: state_d = Arbitrate;
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      state_q <= Arbitrate;
      {channel_q, first_q, data_q} <= '0;
    end else begin
      state_q <= state_d;
      if (state_q == Arbitrate && ready_i != '0) begin
        channel_q <= winner;
        first_q[levels_i[winner]] <= winner + 1'b1;
      end
      if (acked && !writing) data_q <= data_i[side];
    end
  end

endmodule
