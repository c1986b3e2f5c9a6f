// The Type 0 configuration header, without the base address registers.
module pci_bridge_header
  import pci_bridge_pkg::*;
#(
    parameter bit HOST = 1,
    parameter bit PCI66 = 0,
    parameter bit HOT_SWAP = 0,
    parameter logic [31:0] ID = '0,
    parameter logic [31:0] CLASS_REVISION = '0,
    parameter logic [31:0] SUBSYSTEM = '0,
    parameter logic [15:0] LATENCY_NEEDS = '0
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  register_access_t        access_i,
    output logic             [31:0] data_o,
    input  events_t                 events_i,
    output enables_t                enables_o,
    output logic             [ 7:0] latency_timer_o,
    output logic             [ 7:0] line_words_o      // 0 unless the cache line size allows bursts
);
  localparam logic [11:0] CommandStatus = 12'h004;
  localparam logic [11:0] Timing = 12'h00C;
  localparam logic [11:0] Interrupt = 12'h03C;
  // Medium DEVSEL# timing, fast back-to-back, 66 MHz, capability list.
  localparam logic [31:0] FixedStatus = {5'b0, 2'b01, 1'b0, 1'b1, 1'b0, PCI66, HOT_SWAP, 20'b0};

  logic [31:0] command_q, status_q, timing_q, interrupt_q, raised;

  assign enables_o = {command_q[8], command_q[6], command_q[2:0]};
  assign latency_timer_o = timing_q[15:8];
  assign line_words_o = timing_q[1:0] == 2'b00 ? timing_q[7:0] : '0;

  assign raised = {
    events_i.address_parity_error || events_i.data_parity_error,
    events_i.signalled_system_error,
    events_i.received_master_abort,
    events_i.received_target_abort,
    events_i.signalled_target_abort,
    2'b00,
    events_i.master_parity_error && enables_o.parity_response,
    24'b0
  };

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      command_q <= '0;
      status_q <= '0;
      timing_q <= '0;
      interrupt_q <= '0;
    end else begin
      status_q <= (status_q & ~ones_written(access_i, CommandStatus)) | raised;
      if (access_i.write) begin
        command_q <= updated(command_q, 32'h0147, access_i, CommandStatus);
        timing_q <= updated(timing_q, 32'hFFFF, access_i, Timing);
        interrupt_q <= updated(interrupt_q, 32'h00FF, access_i, Interrupt);
      end
    end
  end

  always_comb begin
    unique case (access_i.offset)
      12'h000: data_o = ID;
      CommandStatus: data_o = FixedStatus | status_q | command_q;
      12'h008: data_o = CLASS_REVISION;
      Timing: data_o = timing_q;
      12'h02C: data_o = SUBSYSTEM;
      12'h034: data_o = HOT_SWAP ? 32'h80 : '0;
      Interrupt: data_o = {LATENCY_NEEDS, 8'(!HOST), 8'h00} | interrupt_q;
      default: data_o = '0;
    endcase
  end
endmodule
