// Generates PAR a clock after AD, checks it a clock after AD, and reports a clock after that.
module pci_bridge_parity (
    input logic clk_i,
    input logic rst_ni,
    input logic parity_response_i,
    input logic serr_enable_i,

    input logic [31:0] driven_ad_i,
    input logic        driving_ad_i,
    input logic [31:0] ad_i,
    input logic [ 3:0] cbe_ni,

    // What AD holds on this clock.
    input logic address_phase_i,
    input logic target_received_i,
    input logic master_received_i,
    input logic master_sent_i,

    input  logic par_i,
    output logic par_o,
    output logic par_oe_o,
    input  logic perr_ni,
    output logic perr_no,
    output logic perr_oe_o,
    output logic serr_o,

    output logic address_error_o,
    output logic data_error_o,
    output logic master_error_o
);
  logic expected_q, address_phase_q, target_received_q, master_received_q;
  logic [1:0] master_sent_q;
  logic wrong, report;

  assign wrong = par_i != expected_q;
  assign address_error_o = wrong && address_phase_q;
  assign data_error_o = wrong && (target_received_q || master_received_q);
  assign master_error_o = (wrong && master_received_q) || (!perr_ni && master_sent_q[1]);
  assign report = data_error_o && parity_response_i;

  always_ff @(posedge clk_i) begin
    par_o <= ^{driven_ad_i, cbe_ni};
    expected_q <= ^{ad_i, cbe_ni};
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {address_phase_q, target_received_q, master_received_q, master_sent_q} <= '0;
      {par_oe_o, perr_oe_o, serr_o} <= '0;
      perr_no <= 1'b1;
    end else begin
      address_phase_q <= address_phase_i;
      target_received_q <= target_received_i;
      master_received_q <= master_received_i;
      master_sent_q <= {master_sent_q[0], master_sent_i};
      par_oe_o <= driving_ad_i;
      perr_no <= !report;
      perr_oe_o <= report || !perr_no;
      serr_o <= address_error_o && parity_response_i && serr_enable_i;
    end
  end
endmodule
