// Says which mutant of an instrumented design acts in this run. 0 is none.
package tsuvm_mutation_pkg;

  import "DPI-C" function void tsuvm_probes_start(bit enabled);

  function automatic int start();
    int number;
    if (!$value$plusargs("tsuvm_mutant=%d", number)) number = 0;
    tsuvm_probes_start(number == 0);
    return number;
  endfunction

  int selected = start();

endpackage
