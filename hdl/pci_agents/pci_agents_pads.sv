// Tri-state pads, which make a set of drivers look like a design with inout pins.
module pci_agents_pads
  import pci_vip_pkg::*;
(
    input  pci_drive_t drive_i,
    input  pci_lines_t slot_i,   // for GNT# and IDSEL, which are plain inputs
    output pci_lines_t lines_o,
    inout  wire [31:0] ad_io,
    inout  wire [3:0]  cbe_nio,
    inout  wire        par_io, frame_nio, irdy_nio, trdy_nio, stop_nio, devsel_nio, perr_nio, lock_nio,
    output wire        serr_no, req_no, inta_no
);
  // verilator coverage_off

  assign ad_io = drive_i.ad_oe[0] ? drive_i.ad : 'z;
  assign cbe_nio = drive_i.cbe_oe[0] ? drive_i.cbe_n : 'z;
  assign par_io = drive_i.par_oe ? drive_i.par : 'z;
  assign frame_nio = drive_i.frame_oe ? drive_i.frame_n : 'z;
  assign irdy_nio = drive_i.irdy_oe ? drive_i.irdy_n : 'z;
  assign trdy_nio = drive_i.trdy_oe ? drive_i.trdy_n : 'z;
  assign stop_nio = drive_i.stop_oe ? drive_i.stop_n : 'z;
  assign devsel_nio = drive_i.devsel_oe ? drive_i.devsel_n : 'z;
  assign perr_nio = drive_i.perr_oe ? drive_i.perr_n : 'z;
  assign lock_nio = drive_i.lock_oe ? drive_i.lock_n : 'z;
  assign serr_no = drive_i.serr ? 1'b0 : 'z;
  assign inta_no = drive_i.irq[0] ? 1'b0 : 'z;
  assign req_no = !drive_i.req;

  assign lines_o = {
    slot_i.req_n, slot_i.gnt_n, slot_i.idsel, slot_i.int_n, slot_i.serr_n,
    lock_nio, perr_nio, devsel_nio, stop_nio, trdy_nio, irdy_nio, frame_nio, par_io, cbe_nio, ad_io
  };

  logic unused;
  assign unused = ^{drive_i, slot_i};

endmodule
