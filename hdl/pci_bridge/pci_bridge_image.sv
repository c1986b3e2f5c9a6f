// The four registers of one address image, from OFFSET up. Bits that are not writable keep their
// reset value, so an absent image costs nothing.
module pci_bridge_image
  import pci_bridge_pkg::*;
#(
    parameter logic [11:0] OFFSET = '0,
    parameter logic [11:0] BASE_ALIAS = OFFSET + 12'h4,  // a second offset that writes the base
    parameter image_t WRITABLE = '0,
    parameter image_t RESET = '0
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  register_access_t        access_i,
    output logic             [31:0] data_o,
    output image_t                  image_o
);
  image_t written_q;
  logic [11:0] relative;
  logic [1:0] index;
  logic selected;

  assign relative = access_i.offset - OFFSET;
  assign selected = relative < 12'h10;
  assign index = selected ? relative[3:2] : 2'd1;
  assign image_o = (written_q & WRITABLE) | (RESET & ~WRITABLE);
  assign data_o = selected ? image_o[32*index+:32] : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      written_q <= RESET;
    end else if (access_i.write && (selected || access_i.offset == BASE_ALIAS)) begin
      written_q[32*index+:32] <= updated(written_q[32*index+:32], '1, access_i, access_i.offset);
    end
  end
endmodule
