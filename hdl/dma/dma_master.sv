// One interface's master, shared access by access between the engine and pass-through.
// It never repeats an access itself: after RTY its client asks again.
module dma_master
  import dma_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  access_t engine_access_i,
    input  logic    engine_keep_i,
    output logic    engine_waiting_o,
    output logic    engine_ack_o,
    output logic    engine_err_o,

    input  access_t pass_access_i,
    output answer_t pass_answer_o,

    output logic        cyc_o,
    output logic        stb_o,
    output logic        we_o,
    output logic [31:0] adr_o,
    output logic [ 3:0] sel_o,
    output logic [31:0] dat_o,
    input  logic        ack_i,
    input  logic        err_i,
    input  logic        rty_i
);

  access_t access_q;
  logic engine_q;  // the engine made the current or last access
  logic kept_q;  // the clock between two accesses of one cycle
  logic answered, for_engine, engine_goes;

  assign stb_o = access_q.valid && !rst_i;
  assign cyc_o = (access_q.valid || kept_q) && !rst_i;
  assign {we_o, adr_o, dat_o} = {access_q.we, access_q.adr, access_q.dat};
  assign sel_o = '1;

  assign answered = ack_i || err_i || rty_i;
  assign for_engine = access_q.valid && engine_q;
  assign engine_waiting_o = for_engine && !answered;
  assign engine_ack_o = for_engine && ack_i;
  assign engine_err_o = for_engine && err_i;
  assign pass_answer_o = access_q.valid && !engine_q ? {ack_i, err_i, rty_i} : '0;

  assign engine_goes = kept_q || (engine_access_i.valid && !(pass_access_i.valid && engine_q));

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      access_q <= '0;
      engine_q <= 1'b1;
      kept_q   <= 1'b0;
    end else begin
      kept_q <= engine_ack_o && engine_keep_i;
      if (access_q.valid) begin
        access_q.valid <= !answered;
      end else if (engine_goes || pass_access_i.valid) begin
        access_q <= engine_goes ? engine_access_i : pass_access_i;
        engine_q <= engine_goes;
      end
    end
  end

endmodule
