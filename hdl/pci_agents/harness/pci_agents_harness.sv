// The PCI agents against each other. Slot 0 stands in for a design: an initiator and a target that share a
// configuration space, behind the kind of pins that `pins` chooses.
module pci_agents_harness
  import pci_vip_pkg::*;
(
    input  logic        clk, rst_n,
    input  logic [1:0]  pins,  // split with enables active low, split with enables active high, or inout
    input  logic [31:0] pci_arbiter,
    output logic [31:0] pci_ad, pci_lines, pci_owners, pci_slots,
    input  logic        device_initiator_valid,
    output logic        device_initiator_ready,
    input  logic [31:0] device_initiator_control, device_initiator_data,
    output logic [31:0] device_initiator_status, device_initiator_rdata,
    input  logic        host_valid,
    output logic        host_ready,
    input  logic [31:0] host_control, host_data,
    output logic [31:0] host_status, host_rdata,
    input  logic        host2_valid,
    output logic        host2_ready,
    input  logic [31:0] host2_control, host2_data,
    output logic [31:0] host2_status, host2_rdata,
    input  logic        device_target_valid,
    output logic        device_target_ready,
    input  logic [31:0] device_target_control, device_target_waits,
    input  logic        ram_valid,
    output logic        ram_ready,
    input  logic [31:0] ram_control, ram_waits,
    input  logic        ram2_valid,
    output logic        ram2_ready,
    input  logic [31:0] ram2_control, ram2_waits
);
  // verilator coverage_off

  pci_drive_t device, host, host2, ram, ram2;
  pci_drive_t drive[5];
  pci_lines_t lines;
  logic [7:0] gnt_n;

  assign drive = '{device, host, host2, ram, ram2};
  pci_bus #(.SLOTS(5)) u_bus (
      .rst_ni(rst_n), .drive_i(drive), .gnt_ni(gnt_n), .lines_o(lines),
      .tap_ad_o(pci_ad), .tap_lines_o(pci_lines), .tap_owners_o(pci_owners), .tap_slots_o(pci_slots));
  pci_arbiter u_arbiter (
      .clk_i(clk), .rst_ni(rst_n), .settings_i(pci_arbiter), .lines_i(lines), .gnt_no(gnt_n));
  pci_initiator #(.SLOT(1)) u_host (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(lines), .link_i('0), .drive_o(host),
      .valid_i(host_valid), .ready_o(host_ready),
      .control_i(host_control), .data_i(host_data),
      .status_o(host_status), .rdata_o(host_rdata));
  pci_target #(.SLOT(3), .MEMORY(4)) u_ram (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(lines), .link_i('0), .drive_o(ram),
      .valid_i(ram_valid), .ready_o(ram_ready),
      .control_i(ram_control), .waits_i(ram_waits));
  pci_initiator #(.SLOT(2)) u_host2 (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(lines), .link_i('0), .drive_o(host2),
      .valid_i(host2_valid), .ready_o(host2_ready),
      .control_i(host2_control), .data_i(host2_data),
      .status_o(host2_status), .rdata_o(host2_rdata));
  pci_target #(.SLOT(4), .MEMORY(7)) u_ram2 (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(lines), .link_i('0), .drive_o(ram2),
      .valid_i(ram2_valid), .ready_o(ram2_ready),
      .control_i(ram2_control), .waits_i(ram2_waits));

  pci_drive_t initiator, target, both, split[2], others, padded;
  pci_lines_t device_lines, pad_lines;

  pci_initiator #(.SLOT(0)) u_device_initiator (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(device_lines), .link_i(target.link), .drive_o(initiator),
      .valid_i(device_initiator_valid), .ready_o(device_initiator_ready),
      .control_i(device_initiator_control), .data_i(device_initiator_data),
      .status_o(device_initiator_status), .rdata_o(device_initiator_rdata));
  pci_target #(.SLOT(0), .MEMORY(10)) u_device_target (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(device_lines), .link_i(initiator.link), .drive_o(target),
      .valid_i(device_target_valid), .ready_o(device_target_ready),
      .control_i(device_target_control), .waits_i(device_target_waits));

  assign both = pci_merge(initiator, target);
  assign device = pins[1] ? padded : split[pins[0]];
  assign device_lines = pins[1] ? pad_lines : lines;

  for (genvar level = 0; level < 2; level++) begin : g_split
    localparam logic Flip = level == 0;
    pci_split_pins #(.ENABLE_LEVEL(1'(level))) u_pins (
        .ad_i(both.ad), .ad_oe_i(both.ad_oe ^ {32{Flip}}),
        .cbe_ni(both.cbe_n), .cbe_oe_i(both.cbe_oe ^ {4{Flip}}),
        .par_i(both.par), .par_oe_i(both.par_oe ^ Flip),
        .frame_ni(both.frame_n), .frame_oe_i(both.frame_oe ^ Flip),
        .irdy_ni(both.irdy_n), .irdy_oe_i(both.irdy_oe ^ Flip),
        .trdy_ni(both.trdy_n), .trdy_oe_i(both.trdy_oe ^ Flip),
        .stop_ni(both.stop_n), .stop_oe_i(both.stop_oe ^ Flip),
        .devsel_ni(both.devsel_n), .devsel_oe_i(both.devsel_oe ^ Flip),
        .perr_ni(both.perr_n), .perr_oe_i(both.perr_oe ^ Flip),
        .lock_ni(both.lock_n), .lock_oe_i(both.lock_oe ^ Flip),
        .serr_ni(1'b0), .serr_oe_i(both.serr ^ Flip),
        .inta_ni(1'b0), .inta_oe_i(both.irq[0] ^ Flip),
        .req_ni(!both.req), .req_oe_i(!Flip),
        .drive_o(split[level]));
  end

  assign others = pci_merge(pci_merge(host, host2), pci_merge(ram, ram2));
  `PCI_INOUT_PINS(pad, others, padded)
  pci_agents_pads u_pads (
      .drive_i(both), .slot_i(lines), .lines_o(pad_lines),
      .ad_io(pad_ad), .cbe_nio(pad_cbe_n), .par_io(pad_par), .frame_nio(pad_frame_n), .irdy_nio(pad_irdy_n),
      .trdy_nio(pad_trdy_n), .stop_nio(pad_stop_n), .devsel_nio(pad_devsel_n), .perr_nio(pad_perr_n),
      .lock_nio(pad_lock_n), .serr_no(pad_serr_n), .req_no(pad_req_n), .inta_no(pad_inta_n));

  logic unused;
  assign unused = ^others;

endmodule
