// A plug-in card: a GUEST bridge, a memory and an interrupt flag. The testbench is its processor.
module soc_card
  import pci_vip_pkg::*;
#(
    parameter int SLOT = 1
) (
    input  logic       pci_clk_i,
    input  logic       pci_rst_i,
    input  pci_lines_t lines,
    output pci_drive_t bridge_drive,

    input  logic wb_clk_i,
    input  logic ring_i,    // sets the interrupt; a write to the memory's last word clears it
    output logic ringing_o,

    input logic        wbs_cyc_i, wbs_stb_i, wbs_we_i,
    input logic [31:0] wbs_adr_i, wbs_dat_i,
    input logic [ 3:0] wbs_sel_i,
    input logic [ 2:0] wbs_cti_i,
    input logic [ 1:0] wbs_bte_i,
    output logic [31:0] wbs_dat_o,
    output logic        wbs_ack_o, wbs_rty_o, wbs_err_o,

    input  logic [15:0] plan_i,
    output logic        plan_taken_o
);
  // verilator coverage_off

  localparam logic [31:0] LastWord = 32'h000F_FFFC;

  `include "soc_bridge_slot.svh"

  logic wb_rst_o, wbm_cyc_o, wbm_stb_o, wbm_we_o, wbm_ack_i, wbm_rty_i, wbm_err_i;
  logic [31:0] wbm_adr_o, wbm_dat_o, wbm_dat_i;
  logic [3:0] wbm_sel_o;

  // verilator lint_off PINCONNECTEMPTY
  pci_bridge #(.HOST(1'b0)) u_bridge (
      .wb_rst_i(1'b0), .wb_int_i(ringing_o), .wbs_cab_i(1'b0), .pci_cpci_hs_es_i(1'b0),
      .wb_int_o(), .wbm_cti_o(), .wbm_bte_o(), .wbm_cab_o(), .pci_rst_o(), .pci_rst_oe_o(),
      .pci_cpci_hs_enum_o(), .pci_cpci_hs_enum_oe_o(), .pci_cpci_hs_led_o(), .pci_cpci_hs_led_oe_o(),
      .*);
  // verilator lint_on PINCONNECTEMPTY

  wishbone_responder #(.MEMORY(0)) u_memory (
      .clk_i(wb_clk_i), .rst_i(wb_rst_o), .plan_i, .plan_taken_o,
      .cyc_i(wbm_cyc_o), .stb_i(wbm_stb_o), .we_i(wbm_we_o), .adr_i(wbm_adr_o), .sel_i(wbm_sel_o),
      .dat_i(wbm_dat_o), .dat_o(wbm_dat_i), .ack_o(wbm_ack_i), .err_o(wbm_err_i), .rty_o(wbm_rty_i));

  always_ff @(posedge wb_clk_i) begin
    if (wb_rst_o || (wbm_ack_i && wbm_we_o && wbm_adr_o == LastWord)) ringing_o <= 1'b0;
    else if (ring_i) ringing_o <= 1'b1;
  end

  logic unused;
  assign unused = ^lines;
endmodule
