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
  logic [31:0] control_q, base_q, mask_q, translation_q;
  logic [11:0] base_offset;

  assign base_offset = access_i.offset == BASE_ALIAS ? BASE_ALIAS : OFFSET + 12'h4;
  assign image_o = {translation_q, mask_q, base_q, control_q};

  assign data_o = access_i.offset == OFFSET ? control_q :
      access_i.offset == OFFSET + 12'h4 ? base_q :
      access_i.offset == OFFSET + 12'h8 ? mask_q :
      access_i.offset == OFFSET + 12'hC ? translation_q : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {translation_q, mask_q, base_q, control_q} <= RESET;
    end else if (access_i.write) begin
      control_q <= updated(control_q, WRITABLE.control, access_i, OFFSET);
      base_q <= updated(base_q, WRITABLE.base, access_i, base_offset);
      mask_q <= updated(mask_q, WRITABLE.mask, access_i, OFFSET + 12'h8);
      translation_q <= updated(translation_q, WRITABLE.translation, access_i, OFFSET + 12'hC);
    end
  end
endmodule
