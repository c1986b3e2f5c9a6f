../common/priority_round_robin.sv
crossbar_pkg.sv
crossbar_decoder.sv
crossbar_arbiter.sv
crossbar_registers.sv
crossbar.sv
