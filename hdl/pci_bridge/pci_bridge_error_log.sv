// ERR_CS, ERR_ADDR and ERR_DATA, from OFFSET up: the first failed posted write of one direction.
module pci_bridge_error_log
  import pci_bridge_pkg::*;
#(
    parameter logic [11:0] OFFSET = '0
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  register_access_t        access_i,
    output logic             [31:0] data_o,
    input  logic                    error_valid_i,
    input  write_error_t            error_i,
    output logic                    recorded_o
);
  write_error_t error_q;
  logic enable_q, logged_q, enabled, kept;
  logic [31:0] status;

  // A write at the same edge as an error comes first, in both of its bits.
  assign enabled = updated(32'(enable_q), 32'h1, access_i, OFFSET) != '0;
  assign kept = logged_q && (ones_written(access_i, OFFSET) & 32'h100) == '0;
  assign recorded_o = error_valid_i && enabled && !kept;

  assign status = {
    error_q.byte_enables,
    error_q.command,
    13'b0,
    error_q.expired,
    error_q.source,
    logged_q,
    7'b0,
    enable_q
  };
  assign data_o = access_i.offset == OFFSET ? status :
      access_i.offset == OFFSET + 12'h4 ? error_q.address :
      access_i.offset == OFFSET + 12'h8 ? error_q.data : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      enable_q <= 1'b0;
      logged_q <= 1'b0;
      error_q  <= '0;
    end else begin
      logged_q <= kept || recorded_o;
      enable_q <= enabled;
      if (recorded_o) error_q <= error_i;
    end
  end
endmodule
