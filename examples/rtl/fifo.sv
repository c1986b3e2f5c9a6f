// A FIFO with a valid/ready port on each side. DEPTH is a power of two, and at least 2.
module fifo #(
    parameter int WIDTH = 8,
    parameter int DEPTH = 4
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [WIDTH-1:0] in_data_i,

    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [WIDTH-1:0] out_data_o
);

  localparam int IndexBits = $clog2(DEPTH);

  logic [DEPTH*WIDTH-1:0] entries_q;
  // One bit wider than an index, to tell full from empty.
  logic [IndexBits:0] write_q, read_q, used;

  assign used = write_q - read_q;
  assign in_ready_o = !used[IndexBits];
  assign out_valid_o = used != '0;
  assign out_data_o = entries_q[read_q[IndexBits-1:0]*WIDTH+:WIDTH];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      entries_q <= '0;
      write_q <= '0;
      read_q <= '0;
    end else begin
      if (in_valid_i && in_ready_o) begin
        entries_q[write_q[IndexBits-1:0]*WIDTH+:WIDTH] <= in_data_i;
        write_q <= write_q + 1'b1;
      end
      if (out_valid_o && out_ready_i) read_q <= read_q + 1'b1;
    end
  end

endmodule
