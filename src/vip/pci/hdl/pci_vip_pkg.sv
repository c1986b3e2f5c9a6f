// What the PCI bus model and the transactors on it exchange.
package pci_vip_pkg;
  // verilator coverage_off

  // Joins an initiator and a target into one device, with the target's configuration space.
  typedef struct packed {
    logic       configures;       // from the target: the next three fields apply
    logic       bus_master;
    logic       parity_response;
    logic [7:0] latency_timer;
    logic       master_abort;     // from the initiator: pulses that set status bits
    logic       target_abort;
    logic       parity_detected;
    logic       data_parity;
  } pci_link_t;

  // What one slot puts on the bus. Enables, req, serr and irq are active high, so '0 is an empty slot.
  typedef struct packed {
    pci_link_t   link;
    logic        gave_up;  // an initiator reached its retry limit and will not repeat the access
    logic        req;
    logic        serr;
    logic [3:0]  irq;
    logic        par, par_oe;
    logic        frame_n, frame_oe;
    logic        irdy_n, irdy_oe;
    logic        trdy_n, trdy_oe;
    logic        stop_n, stop_oe;
    logic        devsel_n, devsel_oe;
    logic        perr_n, perr_oe;
    logic        lock_n, lock_oe;
    logic [3:0]  cbe_n, cbe_oe;
    logic [31:0] ad, ad_oe;
  } pci_drive_t;

  // The resolved bus. req_n, gnt_n and idsel have a bit for each slot.
  typedef struct packed {
    logic [7:0]  req_n, gnt_n, idsel;
    logic [3:0]  int_n;
    logic        serr_n, lock_n, perr_n, devsel_n, stop_n, trdy_n, irdy_n, frame_n, par;
    logic [3:0]  cbe_n;
    logic [31:0] ad;
  } pci_lines_t;

  typedef enum logic [3:0] {
    PciInterruptAck    = 4'h0,
    PciSpecialCycle    = 4'h1,
    PciIoRead          = 4'h2,
    PciIoWrite         = 4'h3,
    PciMemoryRead      = 4'h6,
    PciMemoryWrite     = 4'h7,
    PciConfigRead      = 4'ha,
    PciConfigWrite     = 4'hb,
    PciReadMultiple    = 4'hc,
    PciDualAddress     = 4'hd,
    PciReadLine        = 4'he,
    PciWriteInvalidate = 4'hf
  } pci_command_e;

  // Two sets of drivers as one: a device's initiator and target, or all the slots around an inout design.
  function automatic pci_drive_t pci_merge(pci_drive_t a, pci_drive_t b);
    return pci_masked(a) | pci_masked(b);
  endfunction

  // The same drivers, with 0 on every pin that is not enabled.
  function automatic pci_drive_t pci_masked(pci_drive_t drive);
    drive.ad &= drive.ad_oe;
    drive.cbe_n &= drive.cbe_oe;
    drive.par &= drive.par_oe;
    drive.frame_n &= drive.frame_oe;
    drive.irdy_n &= drive.irdy_oe;
    drive.trdy_n &= drive.trdy_oe;
    drive.stop_n &= drive.stop_oe;
    drive.devsel_n &= drive.devsel_oe;
    drive.perr_n &= drive.perr_oe;
    drive.lock_n &= drive.lock_oe;
    return drive;
  endfunction

  // The lowest enabled byte, which is what AD[1:0] of an I/O access must name.
  function automatic logic [1:0] pci_first_lane(logic [3:0] enables);
    return enables[0] ? 2'd0 : enables[1] ? 2'd1 : enables[2] ? 2'd2 : enables[3] ? 2'd3 : 2'd0;
  endfunction

endpackage
