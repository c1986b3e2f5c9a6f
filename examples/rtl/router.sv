// Routes packets of bytes to output a, b, both or neither. The low two bits of a packet's first byte are its
// address, and a table gives each address its outputs: bit 0 for a, bit 1 for b. A reset clears the table.
module router (
    input logic clk_i,
    input logic rst_ni,

    input logic       route_write_i,
    input logic [1:0] route_address_i,
    input logic [1:0] route_outputs_i,

    input  logic       in_valid_i,
    output logic       in_ready_o,
    input  logic [7:0] in_data_i,
    input  logic       in_last_i,

    output logic       a_valid_o,
    input  logic       a_ready_i,
    output logic [7:0] a_data_o,
    output logic       a_last_o,

    output logic       b_valid_o,
    input  logic       b_ready_i,
    output logic [7:0] b_data_o,
    output logic       b_last_o
);

  logic [7:0] table_q;
  logic in_packet_q, taken;
  logic [1:0] outputs_q, outputs, room;

  assign outputs = in_packet_q ? outputs_q : table_q[2*in_data_i[1:0]+:2];
  assign in_ready_o = (outputs & ~room) == '0;
  assign taken = in_valid_i && in_ready_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      table_q <= '0;
      in_packet_q <= 1'b0;
      outputs_q <= '0;
    end else begin
      if (route_write_i) table_q[2*route_address_i+:2] <= route_outputs_i;
      if (taken) begin
        in_packet_q <= !in_last_i;
        outputs_q   <= outputs;
      end
    end
  end

  fifo #(
      .WIDTH(9)
  ) a_queue (
      .clk_i,
      .rst_ni,
      .in_valid_i (taken && outputs[0]),
      .in_ready_o (room[0]),
      .in_data_i  ({in_last_i, in_data_i}),
      .out_valid_o(a_valid_o),
      .out_ready_i(a_ready_i),
      .out_data_o ({a_last_o, a_data_o})
  );

  fifo #(
      .WIDTH(9)
  ) b_queue (
      .clk_i,
      .rst_ni,
      .in_valid_i (taken && outputs[1]),
      .in_ready_o (room[1]),
      .in_data_i  ({in_last_i, in_data_i}),
      .out_valid_o(b_valid_o),
      .out_ready_i(b_ready_i),
      .out_data_o ({b_last_o, b_data_o})
  );

endmodule
