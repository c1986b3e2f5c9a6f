// Finds the lowest-numbered image that holds an address, and translates the address.
module pci_bridge_decoder
  import pci_bridge_pkg::*;
(
    input image_t [ 5:0] images_i,
    input logic   [31:0] address_i,
    input logic          memory_i,   // memory images are candidates
    input logic          io_i,       // I/O images are candidates

    output logic        hit_o,
    output logic        io_o,
    output logic        prefetch_o,
    output logic        read_line_o,
    output logic [31:0] address_o
);
  logic [5:0] hits;
  logic [2:0] winner;
  logic [31:0] replaced;

  for (genvar n = 0; n < 6; n++) begin : g_match
    assign hits[n] = images_i[n].mask[31] && (images_i[n].base[0] ? io_i : memory_i) &&
        ((address_i ^ images_i[n].base) & images_i[n].mask) == '0;
  end

  assign winner = hits[0] ? 0 : hits[1] ? 1 : hits[2] ? 2 : hits[3] ? 3 : hits[4] ? 4 : 5;
  assign replaced = images_i[winner].control[ControlTranslate] ? images_i[winner].mask : '0;

  assign hit_o = |hits;
  assign io_o = images_i[winner].base[0];
  assign prefetch_o = images_i[winner].control[ControlPrefetch];
  assign read_line_o = images_i[winner].control[ControlReadLine];
  assign address_o = (address_i & ~replaced) | (images_i[winner].translation & replaced);
endmodule
