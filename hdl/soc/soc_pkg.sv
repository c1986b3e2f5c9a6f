// The system's wiring plan and byte order. See docs/soc.md.
package soc_pkg;
  // The crossbar's ports.
  localparam int Fetch = 0, Data = 1, Dma0 = 2, Dma1 = 3, FromPci = 4, Masters = 5;
  localparam int Ram = 0, DmaRegisters = 1, ToPci = 2, Slaves = 3;

  // By an address's top nibble, from F down to 0. F means no slave.
  localparam logic [63:0] SlaveMap = 64'h2FFF_221F_FFFF_FFF0;

  // The core's interrupt lines. Lines 0 and 1 cannot be masked, and are not used.
  localparam int IrqBridge = 2, IrqDmaA = 3, IrqDmaB = 4, IrqStoreLost = 5;

  // The lowest address is in the top lane for the core, and in the bottom lane for PCI.
  function automatic logic [31:0] swap_bytes(logic [31:0] word);
    return {word[7:0], word[15:8], word[23:16], word[31:24]};
  endfunction

  function automatic logic [3:0] swap_lanes(logic [3:0] select);
    return {select[0], select[1], select[2], select[3]};
  endfunction
endpackage
