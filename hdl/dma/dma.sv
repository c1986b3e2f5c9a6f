// A DMA engine and bridge between two Wishbone interfaces. See docs/dma.md.
module dma
  import dma_pkg::*;
#(
    parameter int CHANNELS = 4
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        s0_cyc_i,
    input  logic        s0_stb_i,
    input  logic        s0_we_i,
    input  logic [31:0] s0_adr_i,
    input  logic [ 3:0] s0_sel_i,
    input  logic [31:0] s0_dat_i,
    input  logic        s0_csr_i,
    output logic [31:0] s0_dat_o,
    output logic        s0_ack_o,
    output logic        s0_err_o,
    output logic        s0_rty_o,

    output logic        m0_cyc_o,
    output logic        m0_stb_o,
    output logic        m0_we_o,
    output logic [31:0] m0_adr_o,
    output logic [ 3:0] m0_sel_o,
    output logic [31:0] m0_dat_o,
    input  logic [31:0] m0_dat_i,
    input  logic        m0_ack_i,
    input  logic        m0_err_i,
    input  logic        m0_rty_i,

    input  logic        s1_cyc_i,
    input  logic        s1_stb_i,
    input  logic        s1_we_i,
    input  logic [31:0] s1_adr_i,
    input  logic [ 3:0] s1_sel_i,
    input  logic [31:0] s1_dat_i,
    output logic [31:0] s1_dat_o,
    output logic        s1_ack_o,
    output logic        s1_err_o,
    output logic        s1_rty_o,

    output logic        m1_cyc_o,
    output logic        m1_stb_o,
    output logic        m1_we_o,
    output logic [31:0] m1_adr_o,
    output logic [ 3:0] m1_sel_o,
    output logic [31:0] m1_dat_o,
    input  logic [31:0] m1_dat_i,
    input  logic        m1_ack_i,
    input  logic        m1_err_i,
    input  logic        m1_rty_i,

    input  logic [CHANNELS-1:0] dma_req_i,
    output logic [CHANNELS-1:0] dma_ack_o,
    output logic                inta_o,
    output logic                intb_o
);

  if (CHANNELS < 1 || CHANNELS > 4) begin : g_bad_size
    $error("dma: CHANNELS must be 1 to 4");
  end

  logic register_access, engine_keep;
  logic [31:0] register_data, passed_data;

  // By the interface that a write comes from.
  logic [1:0] buffer_enable, write_failed;

  // By the interface whose master is meant.
  access_t [1:0] engine_access, pass_access;
  answer_t [1:0] pass_answer;
  logic [1:0] engine_waiting, engine_ack, engine_err;

  logic [CHANNELS-1:0] channel_write, ready, waiting, moved, bus_error;
  logic [CHANNELS-1:0][31:0] channel_data;
  logic [CHANNELS-1:0][1:0] levels, channel_events;
  word_t [CHANNELS-1:0] words;

  assign register_access = s0_ack_o && s0_csr_i;
  assign s0_dat_o = s0_csr_i ? register_data : passed_data;

  dma_registers #(
      .CHANNELS(CHANNELS)
  ) u_registers (
      .clk_i,
      .rst_i,
      .read_i         (register_access && !s0_we_i),
      .write_i        (register_access && s0_we_i),
      .address_i      (s0_adr_i[6:2]),
      .low_data_i     (s0_dat_i[9:0]),
      .high_data_i    (s0_dat_i[25:16]),
      .data_o         (register_data),
      .channel_write_o(channel_write),
      .channel_data_i (channel_data),
      .levels_o       (levels),
      .buffer_enable_o(buffer_enable),
      .events_i       ({write_failed, 8'(channel_events)}),
      .interrupt_o    ({intb_o, inta_o})
  );

  for (genvar n = 0; n < CHANNELS; n++) begin : g_channel
    dma_channel u_channel (
        .clk_i,
        .rst_i,
        .write_i      (channel_write[n]),
        .register_i   (s0_adr_i[3:2]),
        .data_i       (s0_dat_i),
        .data_o       (channel_data[n]),
        .dma_req_i    (dma_req_i[n]),
        .dma_ack_o    (dma_ack_o[n]),
        .ready_o      (ready[n]),
        .word_o       (words[n]),
        .waiting_i    (waiting[n]),
        .moved_i      (moved[n]),
        .bus_error_i  (bus_error[n]),
        .done_event_o (channel_events[n][1]),
        .error_event_o(channel_events[n][0])
    );
  end

  dma_engine #(
      .CHANNELS(CHANNELS)
  ) u_engine (
      .clk_i,
      .rst_i,
      .ready_i    (ready),
      .levels_i   (levels),
      .words_i    (words),
      .waiting_o  (waiting),
      .moved_o    (moved),
      .bus_error_o(bus_error),
      .access_o   (engine_access),
      .waiting_i  (engine_waiting),
      .ack_i      (engine_ack),
      .err_i      (engine_err),
      .data_i     ({m1_dat_i, m0_dat_i}),
      .keep_o     (engine_keep)
  );

  dma_slave u_slave0 (
      .clk_i,
      .rst_i,
      .cyc_i          (s0_cyc_i),
      .stb_i          (s0_stb_i),
      .we_i           (s0_we_i),
      .adr_i          (s0_adr_i),
      .sel_i          (s0_sel_i),
      .dat_i          (s0_dat_i),
      .csr_i          (s0_csr_i),
      .dat_o          (passed_data),
      .ack_o          (s0_ack_o),
      .err_o          (s0_err_o),
      .rty_o          (s0_rty_o),
      .buffer_enable_i(buffer_enable[0]),
      .access_o       (pass_access[1]),
      .far_answer_i   (pass_answer[1]),
      .far_data_i     (m1_dat_i),
      .write_failed_o (write_failed[0])
  );

  dma_master u_master0 (
      .clk_i,
      .rst_i,
      .engine_access_i (engine_access[0]),
      .engine_keep_i   (engine_keep),
      .engine_waiting_o(engine_waiting[0]),
      .engine_ack_o    (engine_ack[0]),
      .engine_err_o    (engine_err[0]),
      .pass_access_i   (pass_access[0]),
      .pass_answer_o   (pass_answer[0]),
      .cyc_o           (m0_cyc_o),
      .stb_o           (m0_stb_o),
      .we_o            (m0_we_o),
      .adr_o           (m0_adr_o),
      .sel_o           (m0_sel_o),
      .dat_o           (m0_dat_o),
      .ack_i           (m0_ack_i),
      .err_i           (m0_err_i),
      .rty_i           (m0_rty_i)
  );

  dma_slave u_slave1 (
      .clk_i,
      .rst_i,
      .cyc_i          (s1_cyc_i),
      .stb_i          (s1_stb_i),
      .we_i           (s1_we_i),
      .adr_i          (s1_adr_i),
      .sel_i          (s1_sel_i),
      .dat_i          (s1_dat_i),
      .csr_i          (1'b0),
      .dat_o          (s1_dat_o),
      .ack_o          (s1_ack_o),
      .err_o          (s1_err_o),
      .rty_o          (s1_rty_o),
      .buffer_enable_i(buffer_enable[1]),
      .access_o       (pass_access[0]),
      .far_answer_i   (pass_answer[0]),
      .far_data_i     (m0_dat_i),
      .write_failed_o (write_failed[1])
  );

  dma_master u_master1 (
      .clk_i,
      .rst_i,
      .engine_access_i (engine_access[1]),
      .engine_keep_i   (engine_keep),
      .engine_waiting_o(engine_waiting[1]),
      .engine_ack_o    (engine_ack[1]),
      .engine_err_o    (engine_err[1]),
      .pass_access_i   (pass_access[1]),
      .pass_answer_o   (pass_answer[1]),
      .cyc_o           (m1_cyc_o),
      .stb_o           (m1_stb_o),
      .we_o            (m1_we_o),
      .adr_o           (m1_adr_o),
      .sel_o           (m1_sel_o),
      .dat_o           (m1_dat_o),
      .ack_i           (m1_ack_i),
      .err_i           (m1_err_i),
      .rty_i           (m1_rty_i)
  );

endmodule
