- file: hdl/dma/dma_engine.sv
  line: state_q <= Arbitrate;
  from: Arbitrate
  to: ~Arbitrate
  reason: That is Rest, which becomes Arbitrate one edge later. No channel can be started so soon after a reset.

- file: hdl/dma/dma_slave.sv
  line: "{head_q, tail_q} <= '0;"
  from: "'0"
  to: 1'b1
  reason: It sets a data bit of an entry that is not valid, and the whole entry is written when it becomes so.
