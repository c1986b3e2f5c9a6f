// The system in slot 0 of a PCI bus, a card with a second bridge in slot 1, and two devices in slots 2 and 4.
// Only stimulus goes through these ports. The checks reach each block's own ports as internals.
module soc_harness
  import pci_vip_pkg::*;
(
    input logic clk_i,
    input logic pci_clk_i,
    input logic card_clk_i,
    input logic rst_ni,

    input  logic [3:0] dma_req_i,
    output logic [3:0] dma_ack_o,

    input  logic [31:0] pci_arbiter,
    output logic [31:0] pci_ad, pci_lines, pci_owners, pci_slots,

    input  logic        card_ring_i,
    output logic        card_ringing_o,
    input  logic        wbs_cyc_i, wbs_stb_i, wbs_we_i,
    input  logic [31:0] wbs_adr_i, wbs_dat_i,
    input  logic [ 3:0] wbs_sel_i,
    input  logic [ 2:0] wbs_cti_i,
    input  logic [ 1:0] wbs_bte_i,
    output logic [31:0] wbs_dat_o,
    output logic        wbs_ack_o, wbs_rty_o, wbs_err_o,
    input  logic [15:0] card_plan_i,
    output logic        card_plan_taken_o,

    // An element for each device.
    input  logic        initiator_valid[2], target_valid[2],
    output logic        initiator_ready[2], target_ready[2], device_ringing_o[2],
    input  logic [31:0] initiator_control[2], initiator_data[2], target_control[2], target_waits[2],
    output logic [31:0] initiator_status[2], initiator_rdata[2]
);
  // verilator coverage_off

  localparam int SLOT = 0;

  pci_drive_t bridge_drive, card, devices[2], drive[5];
  pci_lines_t lines;
  logic [7:0] gnt_n;
  logic pci_rst_o, pci_rst_oe_o;
  // The card takes RST# asynchronously, and the transactors at the clock.
  // verilator lint_off SYNCASYNCNET
  logic pci_rst_n;
  // verilator lint_on SYNCASYNCNET

  `include "soc_bridge_slot.svh"

  soc u_soc (.*);
  assign {pci_inta_o, pci_inta_oe_o} = 2'b10;
  assign pci_rst_n = pci_rst_o || !pci_rst_oe_o;

  soc_card #(.SLOT(1)) u_card (
      .pci_rst_i(pci_rst_n), .bridge_drive(card), .wb_clk_i(card_clk_i),
      .ring_i(card_ring_i), .ringing_o(card_ringing_o), .plan_i(card_plan_i), .plan_taken_o(card_plan_taken_o),
      .*);

  for (genvar n = 0; n < 2; n++) begin : g_devices
    pci_drive_t initiator, target;

    pci_initiator #(.SLOT(2 + 2 * n)) u_initiator (
        .clk_i(pci_clk_i), .rst_ni(pci_rst_n), .lines_i(lines), .link_i(target.link), .drive_o(initiator),
        .valid_i(initiator_valid[n]), .ready_o(initiator_ready[n]), .control_i(initiator_control[n]),
        .data_i(initiator_data[n]), .status_o(initiator_status[n]), .rdata_o(initiator_rdata[n]));
    pci_target #(.SLOT(2 + 2 * n), .MEMORY(1 + 3 * n)) u_target (
        .clk_i(pci_clk_i), .rst_ni(pci_rst_n), .lines_i(lines), .link_i(initiator.link), .drive_o(target),
        .valid_i(target_valid[n]), .ready_o(target_ready[n]), .control_i(target_control[n]),
        .waits_i(target_waits[n]));

    assign devices[n] = pci_merge(initiator, target);
    assign device_ringing_o[n] = target.irq[0];
  end

  assign drive = '{bridge_drive, card, devices[0], '0, devices[1]};

  pci_bus #(.SLOTS(5)) u_bus (
      .rst_ni(pci_rst_n), .drive_i(drive), .gnt_ni(gnt_n), .lines_o(lines),
      .tap_ad_o(pci_ad), .tap_lines_o(pci_lines), .tap_owners_o(pci_owners), .tap_slots_o(pci_slots));

  pci_arbiter u_arbiter (
      .clk_i(pci_clk_i), .rst_ni(pci_rst_n), .settings_i(pci_arbiter), .lines_i(lines), .gnt_no(gnt_n));
endmodule
