// A Wishbone B3 slave on one of the simulator's memories. It makes no choice of its own: the testbench
// feeds it a plan for each access. With no waits it answers in the same cycle.
module wishbone_responder
  import tsuvm_memory_pkg::*;
#(
    parameter int unsigned MEMORY = 0
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        cyc_i,
    input  logic        stb_i,
    input  logic        we_i,
    input  logic [31:0] adr_i,
    input  logic [ 3:0] sel_i,
    input  logic [31:0] dat_i,
    output logic [31:0] dat_o,
    output logic        ack_o,
    output logic        err_o,
    output logic        rty_o,

    input  logic [15:0] plan_i,
    output logic        plan_taken_o
);
  // verilator coverage_off

  typedef enum logic [1:0] {
    Ack,
    Err,
    Rty,
    Silent
  } answer_e;

  typedef struct packed {
    answer_e     answer;
    logic [13:0] waits;
  } plan_t;

  // What a master gets if it samples read data outside its acknowledge.
  localparam logic [31:0] Junk = 32'hbad0_da7a;

  plan_t plan;
  logic [13:0] waited_q;
  logic refresh_q, requested, due;
  int unsigned word_address;

  assign plan = plan_i;
  assign word_address = adr_i >> 2;
  assign requested = cyc_i && stb_i && !rst_i;
  assign due = requested && waited_q >= plan.waits;

  always_comb begin
    {ack_o, err_o, rty_o} = '0;
    dat_o = Junk;
    if (due) begin
      unique case (plan.answer)
        Ack: begin
          err_o = tsuvm_memory_forbidden(MEMORY, word_address, refresh_q);
          ack_o = !err_o;
          if (ack_o && !we_i) dat_o = tsuvm_memory_read(MEMORY, word_address, refresh_q);
        end
        Err: err_o = 1'b1;
        Rty: rty_o = 1'b1;
        Silent: ;
      endcase
    end
  end

  // A master that gives up uses up the plan too.
  assign plan_taken_o = ack_o || err_o || rty_o || (!requested && !rst_i && waited_q != '0);

  always_ff @(posedge clk_i) begin
    refresh_q <= !refresh_q;
    if (!requested || plan_taken_o) waited_q <= '0;
    else if (waited_q != '1) waited_q <= waited_q + 1'b1;
    if (ack_o && we_i) tsuvm_memory_write(MEMORY, word_address, dat_i, 32'(sel_i));
  end

endmodule
