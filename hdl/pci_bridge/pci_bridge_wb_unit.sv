// Wishbone to PCI: the Wishbone slave, its channel and the PCI initiator.
module pci_bridge_wb_unit
  import pci_bridge_pkg::*;
#(
    parameter bit HOST = 1,
    parameter bit REGISTER_WINDOW = 1,
    parameter logic [31:0] CONFIG_BASE = 32'hF000_0000,
    parameter bit SIGNAL_RETRY = 1,
    parameter int WRITE_ADDR_LENGTH = 6,
    parameter int READ_ADDR_LENGTH = 6,
    parameter int DISCARD_CLOCKS = 32768
) (
    input logic         wb_clk_i,
    input logic         wb_bus_rst_ni,
    input logic         wb_channel_rst_ni,
    input wb_settings_t settings_i,

    input  logic        wbs_cyc_i,
    input  logic        wbs_stb_i,
    input  logic        wbs_we_i,
    input  logic [31:0] wbs_adr_i,
    input  logic [ 3:0] wbs_sel_i,
    input  logic [31:0] wbs_dat_i,
    input  logic [ 2:0] wbs_cti_i,
    input  logic [ 1:0] wbs_bte_i,
    input  logic        wbs_cab_i,
    output logic [31:0] wbs_dat_o,
    output logic        wbs_ack_o,
    output logic        wbs_rty_o,
    output logic        wbs_err_o,

    output logic                    register_start_o,
    output register_access_t        register_o,
    input  logic                    register_idle_i,
    input  logic             [31:0] register_data_i,
    input  logic                    opposite_completion_i,
    output logic                    drained_o,
    output logic                    write_waiting_o,

    input  logic       pci_clk_i,
    input  logic       pci_bus_rst_ni,
    input  logic       pci_channel_rst_ni,
    input  logic       bus_master_i,
    input  logic [7:0] latency_timer_i,
    output logic       completion_held_o,
    input  logic       opposite_drained_i,
    input  logic       opposite_write_waiting_i,

    output logic         error_valid_o,
    output write_error_t error_o,
    output logic         master_abort_o,
    output logic         target_abort_o,
    output logic         data_sent_o,
    output logic         data_received_o,

    output logic        req_no,
    input  logic        gnt_ni,
    input  logic        frame_ni,
    output logic        frame_no,
    output logic        frame_oe_o,
    input  logic        irdy_ni,
    output logic        irdy_no,
    output logic        irdy_oe_o,
    input  logic        devsel_ni,
    input  logic        trdy_ni,
    input  logic        stop_ni,
    input  logic [31:0] ad_i,
    output logic [31:0] ad_o,
    output logic        ad_oe_o,
    output logic [ 3:0] cbe_no,
    output logic        cbe_oe_o
);
  logic start, accept, beat, more, finish;
  request_t request;
  completion_t completion, unused_next_completion;

  logic job, advance, pause, fail;
  logic [3:0] command;
  logic [31:0] address, read_data;
  beat_t job_beat, next_job_beat;

  assign register_o = '{
          write: wbs_we_i,
          offset: {wbs_adr_i[11:2], 2'b00},
          byte_enables: wbs_sel_i,
          data: wbs_dat_i
      };

  pci_bridge_wb_slave #(
      .HOST(HOST),
      .REGISTER_WINDOW(REGISTER_WINDOW),
      .CONFIG_BASE(CONFIG_BASE),
      .SIGNAL_RETRY(SIGNAL_RETRY)
  ) u_slave (
      .clk_i(wb_clk_i),
      .rst_ni(wb_bus_rst_ni),
      .images_i(settings_i.images),
      .config_address_i(settings_i.config_address),
      .may_prefetch_i(settings_i.line_words != '0),
      .cyc_i(wbs_cyc_i),
      .stb_i(wbs_stb_i),
      .we_i(wbs_we_i),
      .adr_i(wbs_adr_i),
      .sel_i(wbs_sel_i),
      .cti_i(wbs_cti_i),
      .bte_i(wbs_bte_i),
      .cab_i(wbs_cab_i),
      .dat_o(wbs_dat_o),
      .ack_o(wbs_ack_o),
      .rty_o(wbs_rty_o),
      .err_o(wbs_err_o),
      .register_start_o,
      .register_idle_i,
      .register_data_i,
      .start_o(start),
      .request_o(request),
      .accept_i(accept),
      .beat_o(beat),
      .more_i(more),
      .end_o(finish),
      .completion_i(completion)
  );

  pci_bridge_channel #(
      .WRITE_ADDR_LENGTH(WRITE_ADDR_LENGTH),
      .READ_ADDR_LENGTH(READ_ADDR_LENGTH),
      .DISCARD_CLOCKS(DISCARD_CLOCKS)
  ) u_channel (
      .near_clk_i(wb_clk_i),
      .near_rst_ni(wb_channel_rst_ni),
      .line_words_i(settings_i.line_words),
      .start_i(start),
      .request_i(request),
      .byte_enables_i(wbs_sel_i),
      .data_i(wbs_dat_i),
      .accept_o(accept),
      .beat_i(beat),
      .more_o(more),
      .end_i(finish),
      .completion_o(completion),
      .next_completion_o(unused_next_completion),
      .opposite_completion_i,
      .drained_o,
      .write_waiting_o,
      .far_clk_i(pci_clk_i),
      .far_rst_ni(pci_channel_rst_ni),
      .job_o(job),
      .command_o(command),
      .address_o(address),
      .beat_o(job_beat),
      .next_beat_o(next_job_beat),
      .advance_i(advance),
      .read_data_i(read_data),
      .pause_i(pause),
      .fail_i(fail),
      .completion_held_o,
      .opposite_drained_i,
      .opposite_write_waiting_i
  );

  pci_bridge_pci_master u_master (
      .clk_i(pci_clk_i),
      .rst_ni(pci_bus_rst_ni),
      .enable_i(bus_master_i),
      .job_i(job),
      .command_i(command),
      .address_i(address),
      .beat_i(job_beat),
      .next_beat_i(next_job_beat),
      .advance_o(advance),
      .read_data_o(read_data),
      .pause_o(pause),
      .fail_o(fail),
      .*
  );
endmodule
