// The simulator's sparse memories, as bus responders reach them. An address counts 32-bit words.
package tsuvm_memory_pkg;

  // A function is called again only when an argument changes. In combinational logic, pass a
  // bit that flips every clock as `refresh`, so that a write by someone else is seen.
  import "DPI-C" function int unsigned tsuvm_memory_read(
    int unsigned id, int unsigned word_address, bit refresh = 1'b0);

  import "DPI-C" function void tsuvm_memory_write(
    int unsigned id, int unsigned word_address, int unsigned data, int unsigned byte_mask);

  // Whether the testbench has marked the word as one that answers with a bus error.
  import "DPI-C" function bit tsuvm_memory_forbidden(
    int unsigned id, int unsigned word_address, bit refresh = 1'b0);

endpackage
