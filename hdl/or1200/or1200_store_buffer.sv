// A queue of stores that have retired and wait for the bus.
module or1200_store_buffer #(
    parameter int DEPTH = 4
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic        push_i,
    input  logic [31:0] addr_i,
    input  logic [ 3:0] sel_i,
    input  logic [31:0] data_i,
    output logic        full_o,

    input  logic        pop_i,
    output logic [31:0] addr_o,
    output logic [ 3:0] sel_o,
    output logic [31:0] data_o,
    output logic        empty_o
);

  localparam int SLOT_BITS = $clog2(DEPTH);

  logic [31:0] addr_q[DEPTH], data_q[DEPTH];
  logic [3:0] sel_q[DEPTH];
  // The extra bit tells full from empty.
  logic [SLOT_BITS:0] head_q, tail_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      head_q <= '0;
      tail_q <= '0;
    end else begin
      if (pop_i) head_q <= head_q + 1'b1;
      if (push_i) tail_q <= tail_q + 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (push_i) begin
      addr_q[SLOT_BITS'(tail_q)] <= addr_i;
      sel_q[SLOT_BITS'(tail_q)]  <= sel_i;
      data_q[SLOT_BITS'(tail_q)] <= data_i;
    end
  end

  assign addr_o  = addr_q[SLOT_BITS'(head_q)];
  assign sel_o   = sel_q[SLOT_BITS'(head_q)];
  assign data_o  = data_q[SLOT_BITS'(head_q)];
  assign empty_o = head_q == tail_q;
  assign full_o  = (head_q ^ tail_q) == {1'b1, {SLOT_BITS{1'b0}}};

endmodule
