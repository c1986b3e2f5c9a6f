// Puts a design with inout pins in a slot. This is a macro because the simulator can tell a driven net from a
// floating one only in the module that declares it.
//
// `PCI_INOUT_PINS(dut, others, drive) declares the nets dut_ad, dut_cbe_n, dut_par, dut_frame_n, dut_irdy_n,
// dut_trdy_n, dut_stop_n, dut_devsel_n, dut_perr_n, dut_lock_n, dut_serr_n, dut_req_n and dut_inta_n, with
// pull-ups. `others` is the pci_merge of every other slot, and `drive` gets what the design drives.
//
// While another slot drives a net, the design's own driver shows only if it drives a 1 against a 0.

// Release 5.006 counts the driven bits for 'z, so the count is compared with that of a net that always floats.
`define PCI_INOUT_NET(net, width, other, other_oe, seen, seen_oe) \
  tri1 [width-1:0] net, net``_floating; \
  assign net``_floating = {width{1'bz}}; \
  assign net = other_oe != '0 ? other : {width{1'bz}}; \
  assign seen = net; \
  assign seen_oe = {width{other_oe != '0 ? net != other : $countbits(net, 'z) != $countbits(net``_floating, 'z)}};

`define PCI_INOUT_PINS(name, others, drive) \
  `PCI_INOUT_NET(name``_ad, 32, others.ad, others.ad_oe, drive.ad, drive.ad_oe) \
  `PCI_INOUT_NET(name``_cbe_n, 4, others.cbe_n, others.cbe_oe, drive.cbe_n, drive.cbe_oe) \
  `PCI_INOUT_NET(name``_par, 1, others.par, others.par_oe, drive.par, drive.par_oe) \
  `PCI_INOUT_NET(name``_frame_n, 1, others.frame_n, others.frame_oe, drive.frame_n, drive.frame_oe) \
  `PCI_INOUT_NET(name``_irdy_n, 1, others.irdy_n, others.irdy_oe, drive.irdy_n, drive.irdy_oe) \
  `PCI_INOUT_NET(name``_trdy_n, 1, others.trdy_n, others.trdy_oe, drive.trdy_n, drive.trdy_oe) \
  `PCI_INOUT_NET(name``_stop_n, 1, others.stop_n, others.stop_oe, drive.stop_n, drive.stop_oe) \
  `PCI_INOUT_NET(name``_devsel_n, 1, others.devsel_n, others.devsel_oe, drive.devsel_n, drive.devsel_oe) \
  `PCI_INOUT_NET(name``_perr_n, 1, others.perr_n, others.perr_oe, drive.perr_n, drive.perr_oe) \
  `PCI_INOUT_NET(name``_lock_n, 1, others.lock_n, others.lock_oe, drive.lock_n, drive.lock_oe) \
  tri1 name``_serr_n, name``_req_n, name``_inta_n; \
  assign {drive.link, drive.gave_up} = '0; \
  assign {drive.req, drive.serr, drive.irq} = {!name``_req_n, !name``_serr_n, 3'b000, !name``_inta_n};
