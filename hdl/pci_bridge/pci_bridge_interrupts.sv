// The Interrupt Control and Interrupt Status registers.
module pci_bridge_interrupts
  import pci_bridge_pkg::*;
#(
    parameter bit HOST = 1
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  register_access_t        access_i,
    output logic             [31:0] data_o,
    input  logic                    request_i,         // asynchronous; the interrupt to pass on
    input  logic             [ 4:1] events_i,          // by ISR bit
    output logic                    interrupt_o,
    output logic                    software_reset_o
);
  localparam logic [11:0] Control = 12'h1EC;
  localparam logic [11:0] Status = 12'h1F0;
  localparam logic [31:0] ControlWritable = HOST ? 32'h8000_001F : 32'h8000_0007;

  logic [31:0] control_q, latched_q, status;
  logic request;

  synchronizer u_request (
      .clk_i,
      .rst_ni,
      .d_i(request_i),
      .q_o(request)
  );

  assign status = latched_q | 32'(request && control_q[0]);
  assign software_reset_o = control_q[31];
  assign data_o = access_i.offset == Control ? control_q : access_i.offset == Status ? status : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      control_q   <= '0;
      latched_q   <= '0;
      interrupt_o <= 1'b0;
    end else begin
      control_q <= updated(control_q, ControlWritable, access_i, Control);
      latched_q <= (latched_q & ~ones_written(access_i, Status)) |
          (control_q & 32'({events_i, 1'b0}));
      interrupt_o <= status != '0;
    end
  end
endmodule
