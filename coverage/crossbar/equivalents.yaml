- file: hdl/common/priority_round_robin.sv
  line: for (int n = 0; n < N; n++) if (requests_i[n] && levels_i[n] > top_level) top_level = levels_i[n];
  from: levels_i[n] > top_level
  to: levels_i[n] >= top_level
  reason: Replacing the highest level so far by an equal one changes nothing.

- file: hdl/common/priority_round_robin.sv
  line: winner_o = '0;
  from: winner_o = '0;
  to: ;
  reason: With any request the loop below assigns the winner, and with none the arbiter does not use it.

- file: hdl/common/priority_round_robin.sv
  line: winner_o = '0;
  from: "'0"
  to: 1'b1
  reason: With any request the loop below assigns the winner, and with none the arbiter does not use it.
