// Two resets in each clock domain. The hard reset clears everything. The channel reset also follows
// the software reset, and clears the FIFOs and whatever faces the bus that the software resets.
module pci_bridge_resets (
    input logic pci_clk_i,
    input logic wb_clk_i,
    input logic rst_ni,
    input logic software_reset_i,

    output logic pci_hard_no,
    output logic pci_channel_no,
    output logic wb_hard_no,
    output logic wb_channel_no
);
  logic either_n;

  assign either_n = rst_ni && !software_reset_i;

  reset_synchronizer u_pci_hard (
      .clk_i (pci_clk_i),
      .rst_ni,
      .rst_no(pci_hard_no)
  );

  reset_synchronizer u_pci_channel (
      .clk_i (pci_clk_i),
      .rst_ni(either_n),
      .rst_no(pci_channel_no)
  );

  reset_synchronizer u_wb_hard (
      .clk_i (wb_clk_i),
      .rst_ni,
      .rst_no(wb_hard_no)
  );

  reset_synchronizer u_wb_channel (
      .clk_i (wb_clk_i),
      .rst_ni(either_n),
      .rst_no(wb_channel_no)
  );
endmodule
