// Puts a design with separate output and enable pins in a slot. Its inputs come straight from the bus's lines.
// Tie the enable of a pin that the design lacks to its inactive level.
module pci_split_pins
  import pci_vip_pkg::*;
#(
    parameter logic ENABLE_LEVEL = 1'b1  // the value of an enable pin that turns the driver on
) (
    input  logic [31:0] ad_i, ad_oe_i,
    input  logic [3:0]  cbe_ni, cbe_oe_i,
    input  logic        par_i, par_oe_i,
    input  logic        frame_ni, frame_oe_i,
    input  logic        irdy_ni, irdy_oe_i,
    input  logic        trdy_ni, trdy_oe_i,
    input  logic        stop_ni, stop_oe_i,
    input  logic        devsel_ni, devsel_oe_i,
    input  logic        perr_ni, perr_oe_i,
    input  logic        lock_ni, lock_oe_i,
    input  logic        serr_ni, serr_oe_i,
    input  logic        req_ni, req_oe_i,
    input  logic        inta_ni, inta_oe_i,
    output pci_drive_t  drive_o
);
  // verilator coverage_off

  assign drive_o = '{
    link: '0,
    gave_up: 1'b0,
    req: !req_ni && req_oe_i == ENABLE_LEVEL,
    serr: !serr_ni && serr_oe_i == ENABLE_LEVEL,
    irq: {3'b000, !inta_ni && inta_oe_i == ENABLE_LEVEL},
    par: par_i, par_oe: par_oe_i == ENABLE_LEVEL,
    frame_n: frame_ni, frame_oe: frame_oe_i == ENABLE_LEVEL,
    irdy_n: irdy_ni, irdy_oe: irdy_oe_i == ENABLE_LEVEL,
    trdy_n: trdy_ni, trdy_oe: trdy_oe_i == ENABLE_LEVEL,
    stop_n: stop_ni, stop_oe: stop_oe_i == ENABLE_LEVEL,
    devsel_n: devsel_ni, devsel_oe: devsel_oe_i == ENABLE_LEVEL,
    perr_n: perr_ni, perr_oe: perr_oe_i == ENABLE_LEVEL,
    lock_n: lock_ni, lock_oe: lock_oe_i == ENABLE_LEVEL,
    cbe_n: cbe_ni, cbe_oe: ENABLE_LEVEL ? cbe_oe_i : ~cbe_oe_i,
    ad: ad_i, ad_oe: ENABLE_LEVEL ? ad_oe_i : ~ad_oe_i
  };

endmodule
