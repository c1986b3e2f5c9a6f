// PAR and PERR# for a transactor. Both trail the word they speak of: PAR by one clock, PERR# by two.
module pci_vip_parity (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [35:0] word_i,      // C/BE# and AD on the bus
    input  logic        par_i,
    input  logic        driving_i,   // this transactor drives AD now
    input  logic        corrupt_i,   // and its parity is to be wrong
    input  logic        received_i,  // this transactor takes a word now
    input  logic        reject_i,    // and is to report it whatever its parity
    input  logic        respond_i,   // parity error response is enabled
    output logic        mismatch_o,  // PAR is wrong for the word of the clock before
    output logic        error_o,     // and this transactor took that word
    output logic        par_o, par_oe_o,
    output logic        perr_no, perr_oe_o
);
  // verilator coverage_off

  logic expected_q, received_q, reject_q, report;

  assign mismatch_o = par_i != expected_q;
  assign error_o = received_q && mismatch_o;
  assign report = (error_o && respond_i) || (received_q && reject_q);

  always_ff @(posedge clk_i) begin
    expected_q <= ^word_i;
    par_o <= ^word_i ^ corrupt_i;
    reject_q <= reject_i;
    par_oe_o <= rst_ni && driving_i;
    received_q <= rst_ni && received_i;
    perr_no <= !(rst_ni && report);
    perr_oe_o <= rst_ni && (report || !perr_no);
  end

endmodule
