// Shares the registers between the buses. Wishbone accesses cross to the PCI clock and use the
// clocks that the PCI target leaves free; the settings that the Wishbone slave needs cross back.
module pci_bridge_register_port
  import pci_bridge_pkg::*;
#(
    parameter bit HOST = 1
) (
    input  logic                    pci_clk_i,
    input  logic                    pci_rst_ni,
    input  logic                    pci_access_rst_ni,  // asserted together with wb_access_rst_ni
    input  logic                    pci_busy_i,
    input  register_access_t        pci_access_i,
    output register_access_t        access_o,
    input  logic             [31:0] data_i,
    input  wb_settings_t            settings_i,

    input  logic                    wb_clk_i,
    input  logic                    wb_rst_ni,
    input  logic                    wb_access_rst_ni,
    input  logic                    wb_start_i,
    input  register_access_t        wb_access_i,
    output logic                    wb_idle_o,
    output logic             [31:0] wb_data_o,         // stable while wb_idle_o
    output wb_settings_t            wb_settings_o
);
  register_access_t wb_access;
  wb_settings_t settings;
  logic wb_waiting, wb_turn, wb_served_q, wb_finish;
  logic stale_q, settings_idle, settings_valid;

  assign wb_turn = wb_waiting && !wb_served_q && !pci_busy_i;
  // A Wishbone write ends only once its effect has reached the Wishbone side.
  assign wb_finish = wb_served_q && (!HOST || (!stale_q && settings_idle));

  always_comb begin
    access_o = wb_turn ? wb_access : pci_access_i;
    access_o.write = HOST ? wb_turn && wb_access.write : pci_access_i.write;
  end

  always_ff @(posedge pci_clk_i or negedge pci_access_rst_ni) begin
    if (!pci_access_rst_ni) wb_served_q <= 1'b0;
    else wb_served_q <= wb_turn || (wb_served_q && !wb_finish);
  end

  always_ff @(posedge pci_clk_i) begin
    if (wb_turn) wb_data_o <= data_i;
  end

  cdc_handshake #(
      .WIDTH($bits(register_access_t))
  ) u_access (
      .src_clk_i  (wb_clk_i),
      .src_rst_ni (wb_access_rst_ni),
      .src_valid_i(wb_start_i),
      .src_ready_o(wb_idle_o),
      .src_data_i (wb_access_i),
      .dst_clk_i  (pci_clk_i),
      .dst_rst_ni (pci_access_rst_ni),
      .dst_valid_o(wb_waiting),
      .dst_ready_i(wb_finish),
      .dst_data_o (wb_access)
  );

  always_ff @(posedge pci_clk_i or negedge pci_rst_ni) begin
    if (!pci_rst_ni) stale_q <= 1'b0;
    else stale_q <= access_o.write || (stale_q && !settings_idle);
  end

  cdc_handshake #(
      .WIDTH($bits(wb_settings_t))
  ) u_settings (
      .src_clk_i  (pci_clk_i),
      .src_rst_ni (pci_rst_ni),
      .src_valid_i(stale_q),
      .src_ready_o(settings_idle),
      .src_data_i (settings_i),
      .dst_clk_i  (wb_clk_i),
      .dst_rst_ni (wb_rst_ni),
      .dst_valid_o(settings_valid),
      .dst_ready_i(1'b1),
      .dst_data_o (settings)
  );

  always_ff @(posedge wb_clk_i or negedge wb_rst_ni) begin
    if (!wb_rst_ni) wb_settings_o <= '0;
    else if (settings_valid) wb_settings_o <= settings;
  end
endmodule
