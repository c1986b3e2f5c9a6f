// One interface's slave, and its pass-through queue to the other interface's master.
// The queue holds up to two buffered writes. An access that waits for the far answer
// enters it only when it is empty.
module dma_slave
  import dma_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic        cyc_i,
    input  logic        stb_i,
    input  logic        we_i,
    input  logic [31:0] adr_i,
    input  logic [ 3:0] sel_i,
    input  logic [31:0] dat_i,
    // The access is for the registers, which act on its ACK and supply their own data.
    input  logic        csr_i,
    output logic [31:0] dat_o,
    output logic        ack_o,
    output logic        err_o,
    output logic        rty_o,

    input  logic           buffer_enable_i,
    output access_t        access_o,
    input  answer_t        far_answer_i,
    input  logic    [31:0] far_data_i,
    output logic           write_failed_o
);

  typedef struct packed {
    logic    buffered;
    access_t access;
  } entry_t;

  entry_t head_q, tail_q, arriving;
  answer_t answer_q, answer_d;
  logic forwarded_q;  // the strobe on the bus is in the queue and waits for the far answer
  logic buffering_q;  // the strobe on the bus enters the queue with its ACK
  logic strobe, fresh, whole_word, passes, bufferable, buffer, forward, answered, pop, push;

  assign strobe = cyc_i && stb_i && !rst_i;
  assign {ack_o, err_o, rty_o} = strobe ? answer_q : '0;

  assign fresh = strobe && answer_q == '0 && !forwarded_q;
  assign whole_word = sel_i == '1;
  assign passes = fresh && whole_word && !csr_i;
  assign bufferable = we_i && buffer_enable_i;
  assign buffer = passes && bufferable && !tail_q.access.valid;
  assign forward = passes && !bufferable && !head_q.access.valid;

  assign answered = far_answer_i != '0;
  assign pop = answered && !(head_q.buffered && far_answer_i.rty);
  assign push = forward || (buffering_q && strobe);
  assign arriving = '{buffered: buffering_q, access: '{valid: push, we: we_i, adr: adr_i, dat: dat_i}};
  assign access_o = head_q.access;
  assign write_failed_o = head_q.buffered && far_answer_i.err;

  always_comb begin
    answer_d = forwarded_q && strobe ? far_answer_i : '0;
    if (fresh && !whole_word) answer_d.err = 1'b1;
    else if ((fresh && csr_i) || buffer) answer_d.ack = 1'b1;
  end

  // Reset clears the first three through `strobe`.
  always_ff @(posedge clk_i) begin
    answer_q <= answer_d;
    buffering_q <= buffer;
    forwarded_q <= forward || (forwarded_q && strobe && !answered);
    if (answered) dat_o <= far_data_i;
  end

  // Nothing arrives while the tail is in use.
  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {head_q, tail_q} <= '0;
    end else if (pop && tail_q.access.valid) begin
      head_q <= tail_q;
      tail_q.access.valid <= 1'b0;
    end else if (pop || !head_q.access.valid) begin
      head_q <= arriving;
    end else if (push) begin
      tail_q <= arriving;
    end
  end

endmodule
