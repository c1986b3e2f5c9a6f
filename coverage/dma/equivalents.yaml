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

- file: hdl/common/priority_round_robin.sv
  line: for (int n = 0; n < N; n++) if (requests_i[n] && levels_i[n] > top_level) top_level = levels_i[n];
  from: levels_i[n] > top_level
  to: levels_i[n] >= top_level
  reason: It also assigns a level that equals the one it has.

- file: hdl/common/priority_round_robin.sv
  line: winner_o = '0;
  from: winner_o = '0;
  to: ;
  reason: The engine takes the winner only when a channel is ready, and then the loop below sets it.

- file: hdl/common/priority_round_robin.sv
  line: winner_o = '0;
  from: "'0"
  to: 1'b1
  reason: The engine takes the winner only when a channel is ready, and then the loop below sets it.

- file: hdl/dma/dma_engine.sv
  line: "{channel_q, first_q, data_q} <= '0;"
  from: "'0"
  to: 1'b1
  reason: It sets a bit of data_q, which a read loads before any write uses it.

- file: hdl/dma/dma_engine.sv
  line: if (acked && !writing) data_q <= data_i[side];
  from: acked && !writing
  to: (acked || !writing)
  reason: The last load before a write is still at the read's ACK, and DAT has no meaning during a read.

- file: hdl/dma/dma_slave.sv
  line: if (answered) dat_o <= far_data_i;
  from: answered
  to: 1'b1
  reason: DAT has a meaning only with ACK, one edge after the far answer, when both have the same value.

- file: hdl/dma/dma_master.sv
  line: access_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It sets a bit of DAT, which has no meaning until a strobe loads it.
