// The bridge in slot 0 of a PCI bus with two initiators (host, host2) and two targets (ram, ram2).
// The testbench drives its Wishbone slave (wbs); a memory answers its Wishbone master (wbm).
module pci_bridge_harness
  import pci_vip_pkg::*;
#(
    parameter int unsigned HOST = 1,
    parameter int unsigned WBW_ADDR_LENGTH = 6,
    parameter int unsigned WBR_ADDR_LENGTH = 6,
    parameter int unsigned PCIW_ADDR_LENGTH = 6,
    parameter int unsigned PCIR_ADDR_LENGTH = 6,
    parameter int unsigned CONFIG_IMAGE = 1,
    parameter int unsigned PCI_IMAGES = 'b111111,
    parameter int unsigned WB_IMAGES = 'b111110,
    parameter int unsigned PCI_AM0 = 0,
    parameter int unsigned PCI_AM1 = 32'hFFF0_0000,
    parameter int unsigned PCI_AM2 = 0,
    parameter int unsigned PCI_AM3 = 0,
    parameter int unsigned PCI_AM4 = 0,
    parameter int unsigned PCI_AM5 = 0,
    parameter int unsigned PCI_IO = 0,
    parameter int unsigned PCI_DECODE_BITS = 20,
    parameter int unsigned WB_DECODE_BITS = 20,
    parameter int unsigned ADDRESS_TRANSLATION = 1,
    parameter int unsigned WB_CONFIG_BASE = 32'hF000_0000,
    parameter int unsigned WB_RETRY_LIMIT = 255,
    parameter int unsigned WB_NO_RESPONSE_TIMER = 1,
    parameter int unsigned WB_SLAVE_RETRY = 1,
    parameter int unsigned DISCARD_CLOCKS = 32768,
    parameter int unsigned OE_ACTIVE_HIGH = 1,
    parameter int unsigned PCI66 = 0,
    parameter int unsigned HOT_SWAP = 0,
    parameter int unsigned DEBOUNCE_CLOCKS = 65536,
    parameter int unsigned SUBSYSTEM_VENDOR_ID = 0,
    parameter int unsigned SUBSYSTEM_ID = 0,
    parameter int unsigned MIN_GNT = 0,
    parameter int unsigned MAX_LAT = 0,
    parameter int unsigned WBS_TIMEOUT_CLOCKS = 256
) (
    input  logic pci_clk_i,
    input  logic wb_clk_i,
    input  logic reset_i,     // a HOST's wb_rst_i; a GUEST's RST#, inverted
    output logic pci_rst_no,
    output logic wb_rst_o,
    output logic wbm_rst_o,   // wb_rst_o, or a HOST's software reset, which cuts wbm cycles short

    input  logic wb_int_i,
    output logic wb_int_o,
    output logic inta_driven_o,  // by the bridge itself
    output logic inta_o,    // these three are high while the pin is asserted
    output logic enum_o,
    output logic led_o,
    input  logic handle_i,

    output logic drives_data_o,     // the bridge enables AD, C/BE# or PAR, at either level
    output logic drives_control_o,  // likewise any other shared PCI signal
    output logic drives_req_o,

    input  logic        wbs_cyc_i,
    input  logic        wbs_stb_i,
    input  logic        wbs_we_i,
    input  logic [31:0] wbs_adr_i,
    input  logic [ 3:0] wbs_sel_i,
    input  logic [31:0] wbs_dat_i,
    input  logic [ 2:0] wbs_cti_i,
    input  logic [ 1:0] wbs_bte_i,
    output logic [31:0] wbs_dat_o,
    output logic        wbs_ack_o,
    output logic        wbs_rty_o,
    output logic        wbs_err_o,
    input  logic        wbs_use_cab_i,  // linear bursts reach the bridge as CAB instead of CTI
    output logic        wbs_timeout_o,  // this ERR is the harness's, as the bridge did not answer

    output logic        wbm_cyc_o,
    output logic        wbm_stb_o,
    output logic        wbm_we_o,
    output logic [31:0] wbm_adr_o,
    output logic [ 3:0] wbm_sel_o,
    output logic [31:0] wbm_dat_w_o,
    output logic [31:0] wbm_dat_r_o,
    output logic [ 2:0] wbm_cti_o,
    output logic [ 1:0] wbm_bte_o,
    output logic        wbm_cab_o,
    output logic        wbm_ack_o,
    output logic        wbm_rty_o,
    output logic        wbm_err_o,
    input  logic [15:0] wbm_plan_i,
    output logic        wbm_plan_taken_o,

    input  logic [31:0] pci_arbiter,
    output logic [31:0] pci_ad, pci_lines, pci_owners, pci_slots,

    input  logic        host_valid, host2_valid,
    output logic        host_ready, host2_ready,
    input  logic [31:0] host_control, host2_control,
    input  logic [31:0] host_data, host2_data,
    output logic [31:0] host_status, host2_status,
    output logic [31:0] host_rdata, host2_rdata,

    input  logic        ram_valid, ram2_valid,
    output logic        ram_ready, ram2_ready,
    input  logic [31:0] ram_control, ram2_control,
    input  logic [31:0] ram_waits, ram2_waits
);
  // verilator coverage_off

  localparam logic On = 1'(OE_ACTIVE_HIGH);

  pci_drive_t bridge, host, host2, ram, ram2;
  pci_drive_t drive[5];
  pci_lines_t lines;
  logic [7:0] gnt_n;

  logic [31:0] ad, ad_oe;
  logic [3:0] cbe_n, cbe_oe;
  logic par, par_oe, frame_n, frame_oe, irdy_n, irdy_oe, trdy_n, trdy_oe, stop_n, stop_oe;
  logic devsel_n, devsel_oe, perr_n, perr_oe, serr_n, serr_oe, req_n, req_oe, inta_n, inta_oe;
  logic rst_n, rst_oe, enum_n, enum_oe, led_n, led_oe, bridge_wb_rst, bridge_err;
  logic cab, unanswered;
  int unsigned waited_q;
  logic [31:0] noise_q, seen_ad;
  logic [3:0] seen_cbe_n;
  logic seen_par;

  assign pci_rst_no = !(HOST == 0 && reset_i) && (rst_n || rst_oe != On);
  assign wb_rst_o = (HOST != 0 && reset_i) || bridge_wb_rst;
  assign wbm_rst_o = wb_rst_o || !pci_rst_no;
  assign inta_driven_o = inta_oe == On;
  assign inta_o = !lines.int_n[0];
  assign enum_o = !enum_n && enum_oe == On;
  assign led_o = !led_n && led_oe == On;
  assign drives_data_o = |{bridge.ad_oe, bridge.cbe_oe, bridge.par_oe};
  assign drives_control_o = {frame_oe, irdy_oe, trdy_oe, stop_oe, devsel_oe, perr_oe, serr_oe} != {7{!On}};
  assign drives_req_o = req_oe == On;

  assign cab = wbs_use_cab_i && wbs_cti_i == 3'b010 && wbs_bte_i == 2'b00;
  assign unanswered = wbs_cyc_i && wbs_stb_i && !wbs_ack_o && !wbs_rty_o && !bridge_err;
  assign wbs_timeout_o = unanswered && !wb_rst_o && waited_q == WBS_TIMEOUT_CLOCKS;
  assign wbs_err_o = bridge_err || wbs_timeout_o;

  always_ff @(posedge wb_clk_i) waited_q <= unanswered && !wbs_timeout_o && !wb_rst_o ? waited_q + 1 : 0;

  // A real bus has no pull-ups on AD, C/BE# and PAR, so the bridge reads noise while they have no owner.
  always_ff @(posedge pci_clk_i) noise_q <= noise_q * 32'h2c92_77b5 + 32'hac56_4b05;
  assign seen_ad = pci_owners[3:0] == '0 ? noise_q : lines.ad;
  assign seen_cbe_n = pci_owners[7:4] == '0 ? noise_q[31:28] : lines.cbe_n;
  assign seen_par = pci_owners[11:8] == '0 ? noise_q[27] : lines.par;

  pci_bridge #(
      .HOST(1'(HOST)),
      .WBW_ADDR_LENGTH(WBW_ADDR_LENGTH),
      .WBR_ADDR_LENGTH(WBR_ADDR_LENGTH),
      .PCIW_ADDR_LENGTH(PCIW_ADDR_LENGTH),
      .PCIR_ADDR_LENGTH(PCIR_ADDR_LENGTH),
      .CONFIG_IMAGE(1'(CONFIG_IMAGE)),
      .PCI_IMAGES(6'(PCI_IMAGES)),
      .WB_IMAGES(6'(WB_IMAGES)),
      .PCI_AM0(PCI_AM0),
      .PCI_AM1(PCI_AM1),
      .PCI_AM2(PCI_AM2),
      .PCI_AM3(PCI_AM3),
      .PCI_AM4(PCI_AM4),
      .PCI_AM5(PCI_AM5),
      .PCI_IO(6'(PCI_IO)),
      .PCI_DECODE_BITS(PCI_DECODE_BITS),
      .WB_DECODE_BITS(WB_DECODE_BITS),
      .ADDRESS_TRANSLATION(1'(ADDRESS_TRANSLATION)),
      .WB_CONFIG_BASE(WB_CONFIG_BASE),
      .WB_RETRY_LIMIT(WB_RETRY_LIMIT),
      .WB_NO_RESPONSE_TIMER(1'(WB_NO_RESPONSE_TIMER)),
      .WB_SLAVE_RETRY(1'(WB_SLAVE_RETRY)),
      .DISCARD_CLOCKS(DISCARD_CLOCKS),
      .OE_ACTIVE_HIGH(On),
      .PCI66(1'(PCI66)),
      .HOT_SWAP(1'(HOT_SWAP)),
      .DEBOUNCE_CLOCKS(DEBOUNCE_CLOCKS),
      .SUBSYSTEM_VENDOR_ID(16'(SUBSYSTEM_VENDOR_ID)),
      .SUBSYSTEM_ID(16'(SUBSYSTEM_ID)),
      .MIN_GNT(8'(MIN_GNT)),
      .MAX_LAT(8'(MAX_LAT))
  ) u_bridge (
      .pci_rst_i(!(HOST == 0 && reset_i)), .pci_rst_o(rst_n), .pci_rst_oe_o(rst_oe),
      .wb_rst_i(HOST != 0 && reset_i), .wb_rst_o(bridge_wb_rst),
      .pci_inta_i(lines.int_n[0]), .pci_inta_o(inta_n), .pci_inta_oe_o(inta_oe),
      .pci_req_o(req_n), .pci_req_oe_o(req_oe),
      .pci_gnt_i(lines.gnt_n[0]), .pci_idsel_i(lines.idsel[0]),
      .pci_frame_i(lines.frame_n), .pci_frame_o(frame_n), .pci_frame_oe_o(frame_oe),
      .pci_irdy_i(lines.irdy_n), .pci_irdy_o(irdy_n), .pci_irdy_oe_o(irdy_oe),
      .pci_devsel_i(lines.devsel_n), .pci_devsel_o(devsel_n), .pci_devsel_oe_o(devsel_oe),
      .pci_trdy_i(lines.trdy_n), .pci_trdy_o(trdy_n), .pci_trdy_oe_o(trdy_oe),
      .pci_stop_i(lines.stop_n), .pci_stop_o(stop_n), .pci_stop_oe_o(stop_oe),
      .pci_ad_i(seen_ad), .pci_ad_o(ad), .pci_ad_oe_o(ad_oe),
      .pci_cbe_i(seen_cbe_n), .pci_cbe_o(cbe_n), .pci_cbe_oe_o(cbe_oe),
      .pci_par_i(seen_par), .pci_par_o(par), .pci_par_oe_o(par_oe),
      .pci_perr_i(lines.perr_n), .pci_perr_o(perr_n), .pci_perr_oe_o(perr_oe),
      .pci_serr_o(serr_n), .pci_serr_oe_o(serr_oe),
      .pci_cpci_hs_enum_o(enum_n), .pci_cpci_hs_enum_oe_o(enum_oe),
      .pci_cpci_hs_led_o(led_n), .pci_cpci_hs_led_oe_o(led_oe), .pci_cpci_hs_es_i(handle_i),
      .wbs_cti_i(cab ? 3'b000 : wbs_cti_i), .wbs_cab_i(cab), .wbs_err_o(bridge_err),
      .wbm_dat_o(wbm_dat_w_o), .wbm_dat_i(wbm_dat_r_o),
      .wbm_ack_i(wbm_ack_o), .wbm_rty_i(wbm_rty_o), .wbm_err_i(wbm_err_o),
      .*
  );

  pci_split_pins #(.ENABLE_LEVEL(On)) u_pins (
      .ad_i(ad), .ad_oe_i(ad_oe), .cbe_ni(cbe_n), .cbe_oe_i(cbe_oe), .par_i(par), .par_oe_i(par_oe),
      .frame_ni(frame_n), .frame_oe_i(frame_oe), .irdy_ni(irdy_n), .irdy_oe_i(irdy_oe),
      .trdy_ni(trdy_n), .trdy_oe_i(trdy_oe), .stop_ni(stop_n), .stop_oe_i(stop_oe),
      .devsel_ni(devsel_n), .devsel_oe_i(devsel_oe), .perr_ni(perr_n), .perr_oe_i(perr_oe),
      .lock_ni(1'b1), .lock_oe_i(!On), .serr_ni(serr_n), .serr_oe_i(serr_oe),
      .req_ni(req_n), .req_oe_i(req_oe), .inta_ni(inta_n), .inta_oe_i(inta_oe), .drive_o(bridge));

  wishbone_responder #(.MEMORY(0)) u_wb_memory (
      .clk_i(wb_clk_i), .rst_i(wbm_rst_o),
      .cyc_i(wbm_cyc_o), .stb_i(wbm_stb_o), .we_i(wbm_we_o), .adr_i(wbm_adr_o), .sel_i(wbm_sel_o),
      .dat_i(wbm_dat_w_o), .dat_o(wbm_dat_r_o), .ack_o(wbm_ack_o), .err_o(wbm_err_o), .rty_o(wbm_rty_o),
      .plan_i(wbm_plan_i), .plan_taken_o(wbm_plan_taken_o));

  assign drive = '{bridge, host, host2, ram, ram2};

  pci_bus #(.SLOTS(5)) u_bus (
      .rst_ni(pci_rst_no), .drive_i(drive), .gnt_ni(gnt_n), .lines_o(lines),
      .tap_ad_o(pci_ad), .tap_lines_o(pci_lines), .tap_owners_o(pci_owners), .tap_slots_o(pci_slots));

  pci_arbiter u_arbiter (
      .clk_i(pci_clk_i), .rst_ni(pci_rst_no), .settings_i(pci_arbiter), .lines_i(lines), .gnt_no(gnt_n));

  pci_initiator #(.SLOT(1)) u_host (
      .clk_i(pci_clk_i), .rst_ni(pci_rst_no), .lines_i(lines), .link_i('0), .drive_o(host),
      .valid_i(host_valid), .ready_o(host_ready), .control_i(host_control), .data_i(host_data),
      .status_o(host_status), .rdata_o(host_rdata));

  pci_initiator #(.SLOT(2)) u_host2 (
      .clk_i(pci_clk_i), .rst_ni(pci_rst_no), .lines_i(lines), .link_i('0), .drive_o(host2),
      .valid_i(host2_valid), .ready_o(host2_ready), .control_i(host2_control), .data_i(host2_data),
      .status_o(host2_status), .rdata_o(host2_rdata));

  pci_target #(.SLOT(3), .MEMORY(4)) u_ram (
      .clk_i(pci_clk_i), .rst_ni(pci_rst_no), .lines_i(lines), .link_i('0), .drive_o(ram),
      .valid_i(ram_valid), .ready_o(ram_ready), .control_i(ram_control), .waits_i(ram_waits));

  pci_target #(.SLOT(4), .MEMORY(7)) u_ram2 (
      .clk_i(pci_clk_i), .rst_ni(pci_rst_no), .lines_i(lines), .link_i('0), .drive_o(ram2),
      .valid_i(ram2_valid), .ready_o(ram2_ready), .control_i(ram2_control), .waits_i(ram2_waits));
endmodule
