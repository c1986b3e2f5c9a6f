// A bridge between a 32-bit PCI 2.2 bus and a 32-bit Wishbone B3 bus. See docs/pci-bridge.md.
module pci_bridge
  import pci_bridge_pkg::*;
#(
    parameter bit HOST = 1,
    parameter int WBW_ADDR_LENGTH = 6,
    parameter int WBR_ADDR_LENGTH = 6,
    parameter int PCIW_ADDR_LENGTH = 6,
    parameter int PCIR_ADDR_LENGTH = 6,
    parameter bit CONFIG_IMAGE = 1,
    parameter logic [5:0] PCI_IMAGES = 6'b111111,
    parameter logic [5:0] WB_IMAGES = 6'b111110,
    parameter logic [31:0] PCI_AM0 = '0,
    parameter logic [31:0] PCI_AM1 = 32'hFFF0_0000,
    parameter logic [31:0] PCI_AM2 = '0,
    parameter logic [31:0] PCI_AM3 = '0,
    parameter logic [31:0] PCI_AM4 = '0,
    parameter logic [31:0] PCI_AM5 = '0,
    parameter logic [5:0] PCI_IO = '0,
    parameter int PCI_DECODE_BITS = 20,
    parameter int WB_DECODE_BITS = 20,
    parameter bit ADDRESS_TRANSLATION = 1,
    parameter logic [31:0] WB_CONFIG_BASE = 32'hF000_0000,
    parameter int WB_RETRY_LIMIT = 255,
    parameter bit WB_NO_RESPONSE_TIMER = 1,
    parameter bit WB_SLAVE_RETRY = 1,
    parameter int DISCARD_CLOCKS = 32768,
    parameter bit OE_ACTIVE_HIGH = 1,
    parameter bit PCI66 = 0,
    parameter bit HOT_SWAP = 0,
    parameter int DEBOUNCE_CLOCKS = PCI66 ? 2 ** 17 : 2 ** 16,
    parameter logic [15:0] VENDOR_ID = 16'h1234,
    parameter logic [15:0] DEVICE_ID = 16'h0001,
    parameter logic [7:0] REVISION_ID = 8'h01,
    parameter logic [23:0] CLASS_CODE = HOST ? 24'h060000 : 24'h068000,
    parameter logic [15:0] SUBSYSTEM_VENDOR_ID = '0,
    parameter logic [15:0] SUBSYSTEM_ID = '0,
    parameter logic [7:0] MIN_GNT = '0,
    parameter logic [7:0] MAX_LAT = '0
) (
    input  logic        pci_clk_i,
    input  logic        pci_rst_i,
    output logic        pci_rst_o,
    output logic        pci_rst_oe_o,
    input  logic        pci_inta_i,
    output logic        pci_inta_o,
    output logic        pci_inta_oe_o,
    output logic        pci_req_o,
    output logic        pci_req_oe_o,
    input  logic        pci_gnt_i,
    input  logic        pci_idsel_i,
    input  logic        pci_frame_i,
    output logic        pci_frame_o,
    output logic        pci_frame_oe_o,
    input  logic        pci_irdy_i,
    output logic        pci_irdy_o,
    output logic        pci_irdy_oe_o,
    input  logic        pci_devsel_i,
    output logic        pci_devsel_o,
    output logic        pci_devsel_oe_o,
    input  logic        pci_trdy_i,
    output logic        pci_trdy_o,
    output logic        pci_trdy_oe_o,
    input  logic        pci_stop_i,
    output logic        pci_stop_o,
    output logic        pci_stop_oe_o,
    input  logic [31:0] pci_ad_i,
    output logic [31:0] pci_ad_o,
    output logic [31:0] pci_ad_oe_o,
    input  logic [ 3:0] pci_cbe_i,
    output logic [ 3:0] pci_cbe_o,
    output logic [ 3:0] pci_cbe_oe_o,
    input  logic        pci_par_i,
    output logic        pci_par_o,
    output logic        pci_par_oe_o,
    input  logic        pci_perr_i,
    output logic        pci_perr_o,
    output logic        pci_perr_oe_o,
    output logic        pci_serr_o,
    output logic        pci_serr_oe_o,

    output logic pci_cpci_hs_enum_o,
    output logic pci_cpci_hs_enum_oe_o,
    output logic pci_cpci_hs_led_o,
    output logic pci_cpci_hs_led_oe_o,
    input  logic pci_cpci_hs_es_i,

    input  logic wb_clk_i,
    input  logic wb_rst_i,
    output logic wb_rst_o,
    input  logic wb_int_i,
    output logic wb_int_o,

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
  localparam bit PciWindow = !HOST || CONFIG_IMAGE;
  localparam logic [31:0] PciMasks[6] = '{PCI_AM0, PCI_AM1, PCI_AM2, PCI_AM3, PCI_AM4, PCI_AM5};

  if (!(WBW_ADDR_LENGTH inside {[3 : 10]} && WBR_ADDR_LENGTH inside {[3 : 10]} &&
        PCIW_ADDR_LENGTH inside {[3 : 10]} && PCIR_ADDR_LENGTH inside {[3 : 10]}))
    $error("pci_bridge: each FIFO's ADDR_LENGTH must be 3 to 10");
  if (!(PCI_DECODE_BITS inside {[1 : 20]} && WB_DECODE_BITS inside {[1 : 20]}))
    $error("pci_bridge: PCI_DECODE_BITS and WB_DECODE_BITS must be 1 to 20");
  if (WB_RETRY_LIMIT < 2 || DISCARD_CLOCKS < 2 || DEBOUNCE_CLOCKS < 2)
    $error("pci_bridge: WB_RETRY_LIMIT, DISCARD_CLOCKS and DEBOUNCE_CLOCKS must be at least 2");
  if (HOST && HOT_SWAP) $error("pci_bridge: HOT_SWAP needs a GUEST");

  // Resets. The bus that does not own the registers follows the software reset.
  logic software_reset, pci_hard_n, pci_channel_n, pci_bus_n, wb_hard_n, wb_channel_n, wb_bus_n;

  pci_bridge_resets u_resets (
      .pci_clk_i,
      .wb_clk_i,
      .rst_ni(HOST ? !wb_rst_i : pci_rst_i),
      .software_reset_i(software_reset),
      .pci_hard_no(pci_hard_n),
      .pci_channel_no(pci_channel_n),
      .wb_hard_no(wb_hard_n),
      .wb_channel_no(wb_channel_n)
  );

  assign pci_bus_n = HOST ? pci_channel_n : pci_hard_n;
  assign wb_bus_n  = HOST ? wb_hard_n : wb_channel_n;
  assign wb_rst_o  = !HOST && !wb_bus_n;

  // Registers.
  register_access_t access, pci_access, wb_access;
  logic [31:0] register_data, wb_register_data;
  logic pci_register_busy, wb_register_start, wb_register_idle;
  enables_t enables;
  events_t events;
  logic [7:0] latency_timer;
  image_t [5:0] pci_images;
  wb_settings_t settings, wb_settings;
  write_error_t pci_error, wb_error;
  logic pci_error_valid, wb_error_valid, interrupt, hot_swap_enum, hot_swap_led;

  pci_bridge_registers #(
      .HOST(HOST),
      .PCI_WINDOW(PciWindow),
      .PCI_IMAGES(PCI_IMAGES),
      .WB_IMAGES(WB_IMAGES),
      .PCI_MASKS(PciMasks),
      .PCI_IO(PCI_IO),
      .PCI_DECODE_BITS(PCI_DECODE_BITS),
      .WB_DECODE_BITS(WB_DECODE_BITS),
      .ADDRESS_TRANSLATION(ADDRESS_TRANSLATION),
      .WB_CONFIG_BASE(WB_CONFIG_BASE),
      .PCI66(PCI66),
      .HOT_SWAP(HOT_SWAP),
      .DEBOUNCE_CLOCKS(DEBOUNCE_CLOCKS),
      .ID({DEVICE_ID, VENDOR_ID}),
      .CLASS_REVISION({CLASS_CODE, REVISION_ID}),
      .SUBSYSTEM({SUBSYSTEM_ID, SUBSYSTEM_VENDOR_ID}),
      .LATENCY_NEEDS({MAX_LAT, MIN_GNT})
  ) u_registers (
      .clk_i(pci_clk_i),
      .rst_ni(pci_hard_n),
      .access_i(access),
      .data_o(register_data),
      .enables_o(enables),
      .latency_timer_o(latency_timer),
      .pci_images_o(pci_images),
      .wb_settings_o(settings),
      .software_reset_o(software_reset),
      .events_i(events),
      .pci_error_valid_i(pci_error_valid),
      .pci_error_i(pci_error),
      .wb_error_valid_i(wb_error_valid),
      .wb_error_i(wb_error),
      .interrupt_i(HOST ? !pci_inta_i : wb_int_i),
      .interrupt_o(interrupt),
      .handle_i(pci_cpci_hs_es_i),
      .enum_o(hot_swap_enum),
      .led_o(hot_swap_led)
  );

  pci_bridge_register_port #(
      .HOST(HOST)
  ) u_register_port (
      .pci_clk_i,
      .pci_rst_ni(pci_hard_n),
      .pci_access_rst_ni(HOST ? pci_hard_n : pci_channel_n),
      .pci_busy_i(pci_register_busy),
      .pci_access_i(pci_access),
      .access_o(access),
      .data_i(register_data),
      .settings_i(settings),
      .wb_clk_i,
      .wb_rst_ni(wb_hard_n),
      .wb_access_rst_ni(wb_bus_n),
      .wb_start_i(wb_register_start),
      .wb_access_i(wb_access),
      .wb_idle_o(wb_register_idle),
      .wb_data_o(wb_register_data),
      .wb_settings_o(wb_settings)
  );

  synchronizer u_wb_interrupt (
      .clk_i(wb_clk_i),
      .rst_ni(wb_hard_n),
      .d_i(HOST && interrupt),
      .q_o(wb_int_o)
  );

  // The two directions. Each one's completions are ordered against the other's posted writes.
  logic wb_drained, wb_completion, wb_write_waiting, pci_drained, pci_completion, pci_write_waiting;
  logic frame_oe, irdy_oe, cbe_oe, master_ad_oe, target_ad_oe, target_oe;
  logic address_phase, target_received, master_received, master_sent;
  logic [31:0] master_ad, target_ad;

  pci_bridge_wb_unit #(
      .HOST(HOST),
      .REGISTER_WINDOW(HOST || CONFIG_IMAGE),
      .CONFIG_BASE(WB_CONFIG_BASE),
      .SIGNAL_RETRY(WB_SLAVE_RETRY),
      .WRITE_ADDR_LENGTH(WBW_ADDR_LENGTH),
      .READ_ADDR_LENGTH(WBR_ADDR_LENGTH),
      .DISCARD_CLOCKS(DISCARD_CLOCKS)
  ) u_wb_unit (
      .wb_bus_rst_ni(wb_bus_n),
      .wb_channel_rst_ni(wb_channel_n),
      .pci_bus_rst_ni(pci_bus_n),
      .pci_channel_rst_ni(pci_channel_n),
      .settings_i(wb_settings),
      .bus_master_i(enables.bus_master),
      .latency_timer_i(latency_timer),
      .register_start_o(wb_register_start),
      .register_o(wb_access),
      .register_idle_i(wb_register_idle),
      .register_data_i(wb_register_data),
      .drained_o(wb_drained),
      .write_waiting_o(wb_write_waiting),
      .completion_held_o(wb_completion),
      .opposite_drained_i(pci_drained),
      .opposite_write_waiting_i(pci_write_waiting),
      .opposite_completion_i(pci_completion),
      .error_valid_o(wb_error_valid),
      .error_o(wb_error),
      .master_abort_o(events.received_master_abort),
      .target_abort_o(events.received_target_abort),
      .data_sent_o(master_sent),
      .data_received_o(master_received),
      .req_no(pci_req_o),
      .gnt_ni(pci_gnt_i),
      .frame_ni(pci_frame_i),
      .frame_no(pci_frame_o),
      .frame_oe_o(frame_oe),
      .irdy_ni(pci_irdy_i),
      .irdy_no(pci_irdy_o),
      .irdy_oe_o(irdy_oe),
      .devsel_ni(pci_devsel_i),
      .trdy_ni(pci_trdy_i),
      .stop_ni(pci_stop_i),
      .ad_i(pci_ad_i),
      .ad_o(master_ad),
      .ad_oe_o(master_ad_oe),
      .cbe_no(pci_cbe_o),
      .cbe_oe_o(cbe_oe),
      .*
  );

  pci_bridge_pci_unit #(
      .REGISTER_WINDOW(PciWindow),
      .WRITE_ADDR_LENGTH(PCIW_ADDR_LENGTH),
      .READ_ADDR_LENGTH(PCIR_ADDR_LENGTH),
      .DISCARD_CLOCKS(DISCARD_CLOCKS),
      .RETRY_LIMIT(WB_RETRY_LIMIT),
      .NO_RESPONSE_TIMER(WB_NO_RESPONSE_TIMER)
  ) u_pci_unit (
      .pci_bus_rst_ni(pci_bus_n),
      .pci_channel_rst_ni(pci_channel_n),
      .wb_channel_rst_ni(wb_channel_n),
      .images_i(pci_images),
      .memory_space_i(enables.memory_space),
      .io_space_i(enables.io_space),
      .line_words_i(settings.line_words),
      .register_busy_o(pci_register_busy),
      .register_o(pci_access),
      .register_data_i(register_data),
      .drained_o(pci_drained),
      .write_waiting_o(pci_write_waiting),
      .completion_held_o(pci_completion),
      .opposite_drained_i(wb_drained),
      .opposite_write_waiting_i(wb_write_waiting),
      .opposite_completion_i(wb_completion),
      .error_valid_o(pci_error_valid),
      .error_o(pci_error),
      .target_abort_o(events.signalled_target_abort),
      .address_phase_o(address_phase),
      .data_received_o(target_received),
      .own_frame_i(frame_oe),
      .frame_ni(pci_frame_i),
      .irdy_ni(pci_irdy_i),
      .idsel_i(pci_idsel_i),
      .ad_i(pci_ad_i),
      .cbe_ni(pci_cbe_i),
      .devsel_no(pci_devsel_o),
      .trdy_no(pci_trdy_o),
      .stop_no(pci_stop_o),
      .control_oe_o(target_oe),
      .ad_o(target_ad),
      .ad_oe_o(target_ad_oe),
      .*
  );

  // Parity and pads.
  logic ad_oe, par_oe, perr_oe;

  assign ad_oe = master_ad_oe || target_ad_oe;
  assign pci_ad_o = target_ad_oe ? target_ad : master_ad;

  pci_bridge_parity u_parity (
      .clk_i(pci_clk_i),
      .rst_ni(pci_bus_n),
      .parity_response_i(enables.parity_response),
      .serr_enable_i(enables.serr_enable),
      .driven_ad_i(pci_ad_o),
      .driving_ad_i(ad_oe),
      .ad_i(pci_ad_i),
      .cbe_ni(pci_cbe_i),
      .address_phase_i(address_phase),
      .target_received_i(target_received),
      .master_received_i(master_received),
      .master_sent_i(master_sent),
      .par_i(pci_par_i),
      .par_o(pci_par_o),
      .par_oe_o(par_oe),
      .perr_ni(pci_perr_i),
      .perr_no(pci_perr_o),
      .perr_oe_o(perr_oe),
      .serr_o(events.signalled_system_error),
      .address_error_o(events.address_parity_error),
      .data_error_o(events.data_parity_error),
      .master_error_o(events.master_parity_error)
  );

  // Gating by reset floats the bus at once, even at power-up before any clock edge.
  logic on, off;

  assign off = !OE_ACTIVE_HIGH;
  assign on = pci_bus_n ? !off : off;

  assign pci_req_oe_o = on;
  assign pci_frame_oe_o = frame_oe ? on : off;
  assign pci_irdy_oe_o = irdy_oe ? on : off;
  assign {pci_devsel_oe_o, pci_trdy_oe_o, pci_stop_oe_o} = {3{target_oe ? on : off}};
  assign pci_ad_oe_o = {32{ad_oe ? on : off}};
  assign pci_cbe_oe_o = {4{cbe_oe ? on : off}};
  assign pci_par_oe_o = par_oe ? on : off;
  assign pci_perr_oe_o = perr_oe ? on : off;

  // Open-drain pins only ever pull low.
  assign {pci_rst_o, pci_inta_o, pci_serr_o, pci_cpci_hs_enum_o, pci_cpci_hs_led_o} = '0;
  assign pci_serr_oe_o = events.signalled_system_error ? on : off;
  assign pci_inta_oe_o = !HOST && interrupt ? on : off;
  assign pci_cpci_hs_enum_oe_o = hot_swap_enum ? on : off;
  assign pci_cpci_hs_led_oe_o = hot_swap_led == OE_ACTIVE_HIGH;
  assign pci_rst_oe_o = (HOST && !pci_bus_n) == OE_ACTIVE_HIGH;
endmodule
