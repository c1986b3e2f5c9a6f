// The far end of a channel: turns each packet into a job for the bus master, follows its progress
// through retries and errors, and stores the completion of a delayed request.
module pci_bridge_executor
  import pci_bridge_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  logic   valid_i,
    input  entry_t entry_i,
    input  logic   last_i,
    input  entry_t next_entry_i,
    input  logic   next_last_i,
    output logic   pop_o,

    output logic         job_o,
    output logic  [ 3:0] command_o,
    output logic  [31:0] address_o,
    output beat_t        beat_o,
    output beat_t        next_beat_o,
    input  logic         advance_i,    // beat_o was transferred
    input  logic  [31:0] read_data_i,
    input  logic         pause_i,      // the master has left the bus
    input  logic         fail_i,       // beat_o can never be transferred

    input logic opposite_drained_i,
    input logic opposite_write_waiting_i,

    output logic        completion_push_o,
    output completion_t completion_o,
    output logic        completion_commit_o,
    input  logic        completion_empty_i,
    output logic        completion_held_o     // from the end of a fetch until its data is gone
);
  typedef enum logic [1:0] {
    Load,
    Run,
    Drop,  // the rest of a failed write
    Done   // a fetch, whose request now leaves the write FIFO
  } state_e;

  state_e state_q, state_d;
  words_t fetched_q, left;
  logic holding_q;  // a completion, until the writes that it must not pass have finished
  logic posted, started, may_fetch, finished, holding;

  assign posted = is_posted(command_o);
  assign started = fetched_q != '0;
  assign left = command_o[0] ? words_t'(1) : words_t'(entry_i.word) - fetched_q;

  // A fetch may need the whole read FIFO, so it waits until the last completion has been flushed.
  // It also lets in a write that the completion kept out, which a polling reader would starve.
  assign may_fetch = completion_empty_i && !opposite_write_waiting_i;
  assign job_o = state_q == Run && (posted || started || may_fetch);
  assign beat_o = {posted ? last_i : left == 1, entry_i};
  assign next_beat_o = posted ? {next_last_i, next_entry_i} : {left == 2, entry_i};

  // A write resumes after a pause. A fetch that has any data settles for it.
  assign finished = (advance_i && beat_o.last) || (!posted && pause_i && (started || advance_i));

  assign completion_push_o = !posted && (advance_i || fail_i);
  assign completion_held_o = !completion_empty_i && !(state_q == Run && !posted && started);
  assign completion_o = {fail_i, read_data_i};
  assign holding = state_q == Done || holding_q;
  assign completion_commit_o = holding && opposite_drained_i;

  always_comb begin
    state_d = state_q;
    unique case (state_q)
      Load: begin
        // A Wishbone master that gives up before the first ACK leaves a packet with no data.
        pop_o = valid_i;
        if (valid_i && !last_i) state_d = Run;
      end
      Run: begin
        pop_o = posted && advance_i;
        if (fail_i) state_d = posted ? Drop : Done;
        else if (finished) state_d = posted ? Load : Done;
      end
      Drop: begin
        pop_o = 1'b1;
        if (last_i) state_d = Load;
      end
      default: begin
        pop_o   = 1'b1;
        state_d = Load;
      end
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Load;
      holding_q <= 1'b0;
      command_o <= '0;
      address_o <= '0;
      fetched_q <= '0;
    end else begin
      state_q <= state_d;
      holding_q <= holding && !opposite_drained_i;
      if (state_q == Load && valid_i) begin
        {command_o, address_o} <= entry_i;
        fetched_q <= '0;
      end else if (advance_i) begin
        address_o[11:2] <= address_o[11:2] + 1'b1;
        fetched_q <= fetched_q + 1'b1;
      end
    end
  end
endmodule
