// The core, a DMA engine, RAM and a PCI host bridge around a crossbar. See docs/soc.md.
module soc
  import soc_pkg::*;
#(
    parameter int RAM_BYTES = 256 * 1024
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic [3:0] dma_req_i,
    output logic [3:0] dma_ack_o,

    // As on the bridge.
    input  logic        pci_clk_i, pci_gnt_i, pci_idsel_i, pci_inta_i,
    output logic        pci_rst_o, pci_rst_oe_o, pci_req_o, pci_req_oe_o, pci_serr_o, pci_serr_oe_o,
    input  logic        pci_frame_i, pci_irdy_i, pci_devsel_i, pci_trdy_i, pci_stop_i, pci_par_i, pci_perr_i,
    output logic        pci_frame_o, pci_irdy_o, pci_devsel_o, pci_trdy_o, pci_stop_o, pci_par_o, pci_perr_o,
    output logic        pci_frame_oe_o, pci_irdy_oe_o, pci_devsel_oe_o, pci_trdy_oe_o, pci_stop_oe_o,
    output logic        pci_par_oe_o, pci_perr_oe_o,
    input  logic [31:0] pci_ad_i,
    output logic [31:0] pci_ad_o, pci_ad_oe_o,
    input  logic [ 3:0] pci_cbe_i,
    output logic [ 3:0] pci_cbe_o, pci_cbe_oe_o
);
  logic [Masters-1:0] m_cyc, m_stb, m_we, m_ack, m_err, m_rty;
  logic [Masters-1:0][31:0] m_adr, m_dat_w, m_dat_r;
  logic [Masters-1:0][3:0] m_sel;
  logic [Masters-1:0][2:0] m_cti;
  logic [Masters-1:0][1:0] m_bte;

  logic [Slaves-1:0] s_cyc, s_stb, s_we, s_ack, s_err, s_rty;
  logic [Slaves-1:0][31:0] s_adr, s_dat_w, s_dat_r;
  logic [Slaves-1:0][3:0] s_sel;
  logic [Slaves-1:0][2:0] s_cti;
  logic [Slaves-1:0][1:0] s_bte;

  logic running, bridge_interrupt, dma_interrupt_a, dma_interrupt_b, store_lost;
  logic [31:0] irq, pci_read_data, pci_write_data;
  logic [3:0] pci_select;

  // The crossbar, the DMA engine and the RAM reset synchronously.
  reset_synchronizer u_reset (.clk_i, .rst_ni, .rst_no(running));

  always_comb begin
    irq = '0;
    irq[IrqBridge] = bridge_interrupt;
    irq[IrqDmaA] = dma_interrupt_a;
    irq[IrqDmaB] = dma_interrupt_b;
    irq[IrqStoreLost] = store_lost;
  end

  crossbar #(.MASTERS(Masters), .SLAVES(Slaves), .SLAVE_MAP(SlaveMap)) u_crossbar (
      .clk_i, .rst_i(!running),
      .m_cyc_i(m_cyc), .m_stb_i(m_stb), .m_we_i(m_we), .m_adr_i(m_adr), .m_sel_i(m_sel),
      .m_cti_i(m_cti), .m_bte_i(m_bte), .m_dat_i(m_dat_w), .m_dat_o(m_dat_r),
      .m_ack_o(m_ack), .m_err_o(m_err), .m_rty_o(m_rty),
      .s_cyc_o(s_cyc), .s_stb_o(s_stb), .s_we_o(s_we), .s_adr_o(s_adr), .s_sel_o(s_sel),
      .s_cti_o(s_cti), .s_bte_o(s_bte), .s_dat_o(s_dat_w), .s_dat_i(s_dat_r),
      .s_ack_i(s_ack), .s_err_i(s_err), .s_rty_i(s_rty));

  wishbone_ram #(.WORDS(RAM_BYTES / 4)) u_ram (
      .clk_i, .rst_i(!running),
      .wb_cyc_i(s_cyc[Ram]), .wb_stb_i(s_stb[Ram]), .wb_we_i(s_we[Ram]), .wb_adr_i(s_adr[Ram]),
      .wb_sel_i(s_sel[Ram]), .wb_cti_i(s_cti[Ram]), .wb_bte_i(s_bte[Ram]), .wb_dat_i(s_dat_w[Ram]),
      .wb_dat_o(s_dat_r[Ram]), .wb_ack_o(s_ack[Ram]), .wb_err_o(s_err[Ram]));
  assign s_rty[Ram] = 1'b0;

  // The system has no debugger or power manager, no use for pass-through, and no hot swap.
  // verilator lint_off PINMISSING
  or1200 u_core (
      .clk_i, .rst_ni, .irq_i(irq), .store_lost_o(store_lost),
      .iwb_cyc_o(m_cyc[Fetch]), .iwb_stb_o(m_stb[Fetch]), .iwb_adr_o(m_adr[Fetch]),
      .iwb_cti_o(m_cti[Fetch]), .iwb_bte_o(m_bte[Fetch]), .iwb_dat_i(m_dat_r[Fetch]),
      .iwb_ack_i(m_ack[Fetch]), .iwb_err_i(m_err[Fetch]), .iwb_rty_i(m_rty[Fetch]),
      .dwb_cyc_o(m_cyc[Data]), .dwb_stb_o(m_stb[Data]), .dwb_we_o(m_we[Data]), .dwb_adr_o(m_adr[Data]),
      .dwb_sel_o(m_sel[Data]), .dwb_cti_o(m_cti[Data]), .dwb_bte_o(m_bte[Data]),
      .dwb_dat_o(m_dat_w[Data]), .dwb_dat_i(m_dat_r[Data]),
      .dwb_ack_i(m_ack[Data]), .dwb_err_i(m_err[Data]), .dwb_rty_i(m_rty[Data]),
      .dbg_stall_i(1'b0), .dbg_stb_i(1'b0), .dbg_we_i(1'b0), .dbg_adr_i('0), .dbg_dat_i('0),
      .pm_cpustall_i(1'b0));
  assign {m_we[Fetch], m_sel[Fetch], m_dat_w[Fetch]} = {1'b0, 4'b1111, 32'b0};

  dma u_dma (
      .clk_i, .rst_i(!running), .dma_req_i, .dma_ack_o, .inta_o(dma_interrupt_a), .intb_o(dma_interrupt_b),
      .s0_cyc_i(s_cyc[DmaRegisters]), .s0_stb_i(s_stb[DmaRegisters]), .s0_we_i(s_we[DmaRegisters]),
      .s0_adr_i(s_adr[DmaRegisters]), .s0_sel_i(s_sel[DmaRegisters]), .s0_csr_i(1'b1),
      .s0_dat_i(s_dat_w[DmaRegisters]), .s0_dat_o(s_dat_r[DmaRegisters]),
      .s0_ack_o(s_ack[DmaRegisters]), .s0_err_o(s_err[DmaRegisters]), .s0_rty_o(s_rty[DmaRegisters]),
      .s1_cyc_i(1'b0), .s1_stb_i(1'b0), .s1_we_i(1'b0), .s1_adr_i('0), .s1_sel_i('0), .s1_dat_i('0),
      .m0_cyc_o(m_cyc[Dma0]), .m0_stb_o(m_stb[Dma0]), .m0_we_o(m_we[Dma0]), .m0_adr_o(m_adr[Dma0]),
      .m0_sel_o(m_sel[Dma0]), .m0_dat_o(m_dat_w[Dma0]), .m0_dat_i(m_dat_r[Dma0]),
      .m0_ack_i(m_ack[Dma0]), .m0_err_i(m_err[Dma0]), .m0_rty_i(m_rty[Dma0]),
      .m1_cyc_o(m_cyc[Dma1]), .m1_stb_o(m_stb[Dma1]), .m1_we_o(m_we[Dma1]), .m1_adr_o(m_adr[Dma1]),
      .m1_sel_o(m_sel[Dma1]), .m1_dat_o(m_dat_w[Dma1]), .m1_dat_i(m_dat_r[Dma1]),
      .m1_ack_i(m_ack[Dma1]), .m1_err_i(m_err[Dma1]), .m1_rty_i(m_rty[Dma1]));
  assign {m_cti[Dma0], m_bte[Dma0], m_cti[Dma1], m_bte[Dma1]} = '0;

  pci_bridge #(.HOST(1'b1)) u_bridge (
      .wb_clk_i(clk_i), .wb_rst_i(!rst_ni), .wb_int_o(bridge_interrupt),
      .pci_rst_i(1'b1), .wb_int_i(1'b0), .pci_cpci_hs_es_i(1'b0),
      .wbs_cyc_i(s_cyc[ToPci]), .wbs_stb_i(s_stb[ToPci]), .wbs_we_i(s_we[ToPci]), .wbs_adr_i(s_adr[ToPci]),
      .wbs_cti_i(s_cti[ToPci]), .wbs_bte_i(s_bte[ToPci]), .wbs_cab_i(1'b0),
      .wbs_sel_i(swap_lanes(s_sel[ToPci])), .wbs_dat_i(swap_bytes(s_dat_w[ToPci])), .wbs_dat_o(pci_read_data),
      .wbs_ack_o(s_ack[ToPci]), .wbs_err_o(s_err[ToPci]), .wbs_rty_o(s_rty[ToPci]),
      .wbm_cyc_o(m_cyc[FromPci]), .wbm_stb_o(m_stb[FromPci]), .wbm_we_o(m_we[FromPci]),
      .wbm_adr_o(m_adr[FromPci]), .wbm_cti_o(m_cti[FromPci]), .wbm_bte_o(m_bte[FromPci]),
      .wbm_sel_o(pci_select), .wbm_dat_o(pci_write_data), .wbm_dat_i(swap_bytes(m_dat_r[FromPci])),
      .wbm_ack_i(m_ack[FromPci]), .wbm_err_i(m_err[FromPci]), .wbm_rty_i(m_rty[FromPci]),
      .pci_clk_i, .pci_gnt_i, .pci_idsel_i, .pci_inta_i,
      .pci_rst_o, .pci_rst_oe_o, .pci_req_o, .pci_req_oe_o, .pci_serr_o, .pci_serr_oe_o,
      .pci_frame_i, .pci_irdy_i, .pci_devsel_i, .pci_trdy_i, .pci_stop_i, .pci_par_i, .pci_perr_i,
      .pci_frame_o, .pci_irdy_o, .pci_devsel_o, .pci_trdy_o, .pci_stop_o, .pci_par_o, .pci_perr_o,
      .pci_frame_oe_o, .pci_irdy_oe_o, .pci_devsel_oe_o, .pci_trdy_oe_o, .pci_stop_oe_o,
      .pci_par_oe_o, .pci_perr_oe_o, .pci_ad_i, .pci_ad_o, .pci_ad_oe_o, .pci_cbe_i, .pci_cbe_o, .pci_cbe_oe_o);
  // verilator lint_on PINMISSING
  assign s_dat_r[ToPci] = swap_bytes(pci_read_data);
  assign m_dat_w[FromPci] = swap_bytes(pci_write_data);
  assign m_sel[FromPci] = swap_lanes(pci_select);

  logic unused;
  assign unused = ^{s_cti[DmaRegisters], s_bte[DmaRegisters]};
endmodule
