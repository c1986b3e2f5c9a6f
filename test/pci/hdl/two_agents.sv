// The least harness: an initiator in slot 0 and a target in slot 1.
module two_agents
  import pci_vip_pkg::*;
(
    input  logic        clk, rst_n,
    input  logic [31:0] pci_arbiter,
    output logic [31:0] pci_ad, pci_lines, pci_owners, pci_slots,
    input  logic        host_valid,
    output logic        host_ready,
    input  logic [31:0] host_control, host_data,
    output logic [31:0] host_status, host_rdata,
    input  logic        ram_valid,
    output logic        ram_ready,
    input  logic [31:0] ram_control, ram_waits
);

  pci_drive_t drive[2];
  pci_lines_t lines;
  logic [7:0] gnt_n;

  pci_bus #(.SLOTS(2)) u_bus (
      .rst_ni(rst_n), .drive_i(drive), .gnt_ni(gnt_n), .lines_o(lines),
      .tap_ad_o(pci_ad), .tap_lines_o(pci_lines), .tap_owners_o(pci_owners), .tap_slots_o(pci_slots));
  pci_arbiter u_arbiter (.clk_i(clk), .rst_ni(rst_n), .settings_i(pci_arbiter), .lines_i(lines), .gnt_no(gnt_n));
  pci_initiator #(.SLOT(0)) u_host (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(lines), .link_i('0), .drive_o(drive[0]),
      .valid_i(host_valid), .ready_o(host_ready), .control_i(host_control), .data_i(host_data),
      .status_o(host_status), .rdata_o(host_rdata));
  pci_target #(.SLOT(1), .MEMORY(0)) u_ram (
      .clk_i(clk), .rst_ni(rst_n), .lines_i(lines), .link_i('0), .drive_o(drive[1]),
      .valid_i(ram_valid), .ready_o(ram_ready), .control_i(ram_control), .waits_i(ram_waits));

endmodule
