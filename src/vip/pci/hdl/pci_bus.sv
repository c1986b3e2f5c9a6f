// Resolves what the slots drive into one bus with pull-ups, and packs each clock into four words for the
// monitor (bus-state.ts reads them). The IDSEL of slot n is AD[IDSEL_BASE + n].
module pci_bus
  import pci_vip_pkg::*;
#(
    parameter int SLOTS      = 2,  // at most 8
    parameter int IDSEL_BASE = 11
) (
    input  logic        rst_ni,
    input  pci_drive_t  drive_i[SLOTS],
    input  logic [7:0]  gnt_ni,
    output pci_lines_t  lines_o,
    output logic [31:0] tap_ad_o,
    output logic [31:0] tap_lines_o,
    output logic [31:0] tap_owners_o,
    output logic [31:0] tap_slots_o
);
  // verilator coverage_off

  if (SLOTS < 1 || SLOTS > 8) begin : g_check_slots
    $error("pci_bus has 1 to 8 slots");
  end

  // Signals in the order AD, C/BE#, PAR, FRAME#, IRDY#, TRDY#, STOP#, DEVSEL#, PERR#, LOCK#, SERR#, a nibble each.
  localparam int Signals = 11;
  localparam logic [4*Signals-1:0] Serr = 44'hf << 40;

  logic [31:0] ad, ad_driven;
  logic [3:0] cbe_n, cbe_driven, irq;
  logic [8:0] low;  // SERR# down to PAR, in the order of pci_lines_t
  logic [7:0] req, contenders;
  logic gave_up, partial;
  logic [4*Signals-1:0] enables[SLOTS];
  logic [4*Signals-1:0] driven, clashes, owners;

  always_comb begin
    ad = '1;
    cbe_n = '1;
    {low, irq, req} = '0;
    for (int slot = 0; slot < SLOTS; slot++) begin
      ad &= drive_i[slot].ad | ~drive_i[slot].ad_oe;
      cbe_n &= drive_i[slot].cbe_n | ~drive_i[slot].cbe_oe;
      low |= {
        drive_i[slot].serr,
        drive_i[slot].lock_oe & ~drive_i[slot].lock_n,
        drive_i[slot].perr_oe & ~drive_i[slot].perr_n,
        drive_i[slot].devsel_oe & ~drive_i[slot].devsel_n,
        drive_i[slot].stop_oe & ~drive_i[slot].stop_n,
        drive_i[slot].trdy_oe & ~drive_i[slot].trdy_n,
        drive_i[slot].irdy_oe & ~drive_i[slot].irdy_n,
        drive_i[slot].frame_oe & ~drive_i[slot].frame_n,
        drive_i[slot].par_oe & ~drive_i[slot].par
      };
      irq |= drive_i[slot].irq;
      req[slot] = drive_i[slot].req;
    end
  end

  assign lines_o = {~req, gnt_ni, ad[IDSEL_BASE+:8], ~irq, ~low, cbe_n, ad};

  // An owner is 0 for nobody, the slot plus one, or 15 for several.
  always_comb begin
    {driven, clashes, owners, ad_driven, cbe_driven, gave_up, contenders} = '0;
    for (int slot = 0; slot < SLOTS; slot++) begin
      enables[slot] = {
        4'(drive_i[slot].serr),
        4'(drive_i[slot].lock_oe),
        4'(drive_i[slot].perr_oe),
        4'(drive_i[slot].devsel_oe),
        4'(drive_i[slot].stop_oe),
        4'(drive_i[slot].trdy_oe),
        4'(drive_i[slot].irdy_oe),
        4'(drive_i[slot].frame_oe),
        4'(drive_i[slot].par_oe),
        4'(drive_i[slot].cbe_oe != '0),
        4'(drive_i[slot].ad_oe != '0)
      };
      clashes |= driven & enables[slot];
      driven |= enables[slot];
      owners |= enables[slot] * (44'(slot) + 44'd1);
      ad_driven |= drive_i[slot].ad_oe;
      cbe_driven |= drive_i[slot].cbe_oe;
      gave_up |= drive_i[slot].gave_up;
    end
    owners |= clashes * 44'd15;
    // SERR# is open drain, so several slots may pull it.
    for (int slot = 0; slot < SLOTS; slot++) contenders[slot] = (enables[slot] & clashes & ~Serr) != '0;
  end

  assign partial = (|ad_driven && !(&ad_driven)) || (|cbe_driven && !(&cbe_driven));
  assign tap_ad_o = ad;
  assign tap_owners_o = owners[31:0];
  assign tap_slots_o = {ad[IDSEL_BASE+:8], contenders, req, ~gnt_ni};
  assign tap_lines_o = {owners[43:32], gave_up, partial, ~rst_ni, irq, low[8:1], ~low[0], cbe_n};

endmodule
