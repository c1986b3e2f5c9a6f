// PCI to Wishbone: the PCI target, its channel and the Wishbone master.
module pci_bridge_pci_unit
  import pci_bridge_pkg::*;
#(
    parameter bit REGISTER_WINDOW = 1,
    parameter int WRITE_ADDR_LENGTH = 6,
    parameter int READ_ADDR_LENGTH = 6,
    parameter int DISCARD_CLOCKS = 32768,
    parameter int RETRY_LIMIT = 255,
    parameter bit NO_RESPONSE_TIMER = 1
) (
    input logic         pci_clk_i,
    input logic         pci_bus_rst_ni,
    input logic         pci_channel_rst_ni,
    input image_t [5:0] images_i,
    input logic         memory_space_i,
    input logic         io_space_i,
    input logic   [7:0] line_words_i,

    input  logic        own_frame_i,
    input  logic        frame_ni,
    input  logic        irdy_ni,
    input  logic        idsel_i,
    input  logic [31:0] ad_i,
    input  logic [ 3:0] cbe_ni,
    output logic        devsel_no,
    output logic        trdy_no,
    output logic        stop_no,
    output logic        control_oe_o,
    output logic [31:0] ad_o,
    output logic        ad_oe_o,

    output logic         address_phase_o,
    output logic         data_received_o,
    output logic         target_abort_o,
    output logic         error_valid_o,
    output write_error_t error_o,

    output logic                    register_busy_o,
    output register_access_t        register_o,
    input  logic             [31:0] register_data_i,
    input  logic                    opposite_completion_i,
    output logic                    drained_o,
    output logic                    write_waiting_o,

    input  logic wb_clk_i,
    input  logic wb_channel_rst_ni,
    output logic completion_held_o,
    input  logic opposite_drained_i,
    input  logic opposite_write_waiting_i,

    output logic        wbm_cyc_o,
    output logic        wbm_stb_o,
    output logic        wbm_we_o,
    output logic [31:0] wbm_adr_o,
    output logic [ 3:0] wbm_sel_o,
    output logic [31:0] wbm_dat_o,
    output logic [ 2:0] wbm_cti_o,
    output logic [ 1:0] wbm_bte_o,
    output logic        wbm_cab_o,
    input  logic [31:0] wbm_dat_i,
    input  logic        wbm_ack_i,
    input  logic        wbm_rty_i,
    input  logic        wbm_err_i
);
  logic start, accept, beat, more, finish;
  request_t request;
  completion_t completion, next_completion;

  logic job, advance, pause, fail, wb_error_valid, wb_error_ready, unused_job;
  logic [3:0] command;
  logic [31:0] address;
  beat_t job_beat, next_job_beat;
  write_error_t wb_error;

  assign wbm_stb_o  = wbm_cyc_o;
  assign wbm_bte_o  = 2'b00;
  assign unused_job = ^{address[1:0], next_job_beat.last, next_job_beat.data};

  pci_bridge_pci_target u_target (
      .clk_i(pci_clk_i),
      .rst_ni(pci_bus_rst_ni),
      .registers_visible_i(REGISTER_WINDOW),
      .window_base_i(images_i[0].base[31:12]),
      .may_prefetch_i(line_words_i != '0),
      .start_o(start),
      .request_o(request),
      .accept_i(accept),
      .beat_o(beat),
      .more_i(more),
      .end_o(finish),
      .completion_i(completion),
      .next_completion_i(next_completion),
      .*
  );

  pci_bridge_channel #(
      .WRITE_ADDR_LENGTH(WRITE_ADDR_LENGTH),
      .READ_ADDR_LENGTH(READ_ADDR_LENGTH),
      .DISCARD_CLOCKS(DISCARD_CLOCKS)
  ) u_channel (
      .near_clk_i(pci_clk_i),
      .near_rst_ni(pci_channel_rst_ni),
      .line_words_i,
      .start_i(start),
      .request_i(request),
      .byte_enables_i(~cbe_ni),
      .data_i(ad_i),
      .accept_o(accept),
      .beat_i(beat),
      .more_o(more),
      .end_i(finish),
      .completion_o(completion),
      .next_completion_o(next_completion),
      .opposite_completion_i,
      .drained_o,
      .write_waiting_o,
      .far_clk_i(wb_clk_i),
      .far_rst_ni(wb_channel_rst_ni),
      .job_o(job),
      .command_o(command),
      .address_o(address),
      .beat_o(job_beat),
      .next_beat_o(next_job_beat),
      .advance_i(advance),
      .read_data_i(wbm_dat_i),
      .pause_i(pause),
      .fail_i(fail),
      .completion_held_o,
      .opposite_drained_i,
      .opposite_write_waiting_i
  );

  pci_bridge_wb_master #(
      .RETRY_LIMIT(RETRY_LIMIT),
      .NO_RESPONSE_TIMER(NO_RESPONSE_TIMER)
  ) u_master (
      .clk_i(wb_clk_i),
      .rst_ni(wb_channel_rst_ni),
      .job_i(job),
      .command_i(command),
      .address_i(address[31:2]),
      .beat_i(job_beat),
      .next_byte_enables_i(next_job_beat.byte_enables),
      .advance_o(advance),
      .pause_o(pause),
      .fail_o(fail),
      .error_valid_o(wb_error_valid),
      .error_ready_i(wb_error_ready),
      .error_o(wb_error),
      .cyc_o(wbm_cyc_o),
      .we_o(wbm_we_o),
      .adr_o(wbm_adr_o),
      .sel_o(wbm_sel_o),
      .dat_o(wbm_dat_o),
      .cti_o(wbm_cti_o),
      .cab_o(wbm_cab_o),
      .ack_i(wbm_ack_i),
      .rty_i(wbm_rty_i),
      .err_i(wbm_err_i)
  );

  cdc_handshake #(
      .WIDTH($bits(write_error_t))
  ) u_error (
      .src_clk_i  (wb_clk_i),
      .src_rst_ni (wb_channel_rst_ni),
      .src_valid_i(wb_error_valid),
      .src_ready_o(wb_error_ready),
      .src_data_i (wb_error),
      .dst_clk_i  (pci_clk_i),
      .dst_rst_ni (pci_channel_rst_ni),
      .dst_valid_o(error_valid_o),
      .dst_ready_i(1'b1),
      .dst_data_o (error_o)
  );
endmodule
