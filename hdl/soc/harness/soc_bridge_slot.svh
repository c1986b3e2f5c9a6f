// Declares a wire for each PCI pin of a bridge, under the port's own name so that `.*` connects it, and puts
// those pins in slot SLOT. The including module has `lines` and `bridge_drive`.
logic [31:0] pci_ad_i, pci_ad_o, pci_ad_oe_o;
logic [3:0] pci_cbe_i, pci_cbe_o, pci_cbe_oe_o;
logic pci_frame_i, pci_frame_o, pci_frame_oe_o, pci_irdy_i, pci_irdy_o, pci_irdy_oe_o;
logic pci_trdy_i, pci_trdy_o, pci_trdy_oe_o, pci_stop_i, pci_stop_o, pci_stop_oe_o;
logic pci_devsel_i, pci_devsel_o, pci_devsel_oe_o, pci_par_i, pci_par_o, pci_par_oe_o;
logic pci_perr_i, pci_perr_o, pci_perr_oe_o, pci_serr_o, pci_serr_oe_o;
logic pci_req_o, pci_req_oe_o, pci_gnt_i, pci_idsel_i, pci_inta_i, pci_inta_o, pci_inta_oe_o;

assign {pci_ad_i, pci_cbe_i, pci_par_i, pci_perr_i} = {lines.ad, lines.cbe_n, lines.par, lines.perr_n};
assign {pci_frame_i, pci_irdy_i} = {lines.frame_n, lines.irdy_n};
assign {pci_devsel_i, pci_trdy_i, pci_stop_i} = {lines.devsel_n, lines.trdy_n, lines.stop_n};
assign {pci_gnt_i, pci_idsel_i, pci_inta_i} = {lines.gnt_n[SLOT], lines.idsel[SLOT], lines.int_n[0]};

pci_split_pins u_pins (
    .ad_i(pci_ad_o), .ad_oe_i(pci_ad_oe_o), .cbe_ni(pci_cbe_o), .cbe_oe_i(pci_cbe_oe_o),
    .frame_ni(pci_frame_o), .frame_oe_i(pci_frame_oe_o), .irdy_ni(pci_irdy_o), .irdy_oe_i(pci_irdy_oe_o),
    .trdy_ni(pci_trdy_o), .trdy_oe_i(pci_trdy_oe_o), .stop_ni(pci_stop_o), .stop_oe_i(pci_stop_oe_o),
    .devsel_ni(pci_devsel_o), .devsel_oe_i(pci_devsel_oe_o), .par_i(pci_par_o), .par_oe_i(pci_par_oe_o),
    .perr_ni(pci_perr_o), .perr_oe_i(pci_perr_oe_o), .serr_ni(pci_serr_o), .serr_oe_i(pci_serr_oe_o),
    .req_ni(pci_req_o), .req_oe_i(pci_req_oe_o), .inta_ni(pci_inta_o), .inta_oe_i(pci_inta_oe_o),
    .lock_ni(1'b1), .lock_oe_i(1'b0), .drive_o(bridge_drive));
