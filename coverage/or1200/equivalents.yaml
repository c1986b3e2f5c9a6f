- file: hdl/or1200/or1200.sv
  line: assign {fetch_in_qmem, fetch_qmem_word, data_in_qmem, data_qmem_word} = '0;
  from: "'0"
  to: 1'b1
  reason: It changes a word that is used only for an access in QMEM, which that build lacks.

- file: hdl/or1200/or1200_cache_tags.sv
  line: else if (invalidate_i) entries_q[spr_i.wdata[OFFSET_BITS+:SET_BITS]] <= '0;
  from: "'0"
  to: 1'b1
  reason: The entry's valid bit is still 0, so its tag matches nothing.

- file: hdl/or1200/or1200_cache_tags.sv
  line: if (clear_i.active) entries_q[SET_BITS'(clear_i.index)] <= '0;
  from: "'0"
  to: 1'b1
  reason: The entry's valid bit is still 0, so its tag matches nothing.

- file: hdl/or1200/or1200_commit.sv
  line: assign {divided, quotient, by_zero} = '0;
  from: "'0"
  to: 1'b1
  reason: Without a divider no instruction decodes as a division, so nothing reads these.

- file: hdl/or1200/or1200_commit.sv
  line: begun_q <= 1'b0;
  from: 1'b0
  to: 1'b1
  reason: It is loaded again on the first clock after the reset, before there is an instruction.

- file: hdl/or1200/or1200_data_port.sv
  line: sel_o <= '0;
  from: sel_o <= '0;
  to: ;
  reason: SEL means nothing while CYC is low, and every access sets it.

- file: hdl/or1200/or1200_data_port.sv
  line: we_o <= 1'b0;
  from: we_o <= 1'b0;
  to: ;
  reason: WE means nothing while CYC is low, and every access sets it.

- file: hdl/or1200/or1200_data_port.sv
  line: dat_o <= '0;
  from: "'0"
  to: 1'b1
  reason: DAT means nothing while CYC is low, and every access sets it.

- file: hdl/or1200/or1200_data_port.sv
  line: "dat_o <= we_i ? wdata_i : '0;"
  from: "'0"
  to: 1'b1
  reason: The data output means nothing in a read.

- file: hdl/or1200/or1200_decode.sv
  line: 'assign operand_o = is_jump ? jump_pc_o : reads_b ? rb : immediate;'
  from: is_jump
  to: 1'b1
  reason: For an instruction that is no jump, jump_pc_o is also rB if it reads that, and else the immediate.

- file: hdl/or1200/or1200_fetch.sv
  line: "assign next_pc_o = (!occupied_q ? pc_q : jump_i ? jump_pc_i : pc_q + 32'd4) & ~32'd3;"
  from: 32'd4
  to: 32'd5
  reason: The two lowest bits are masked off.

- file: hdl/or1200/or1200_lsu.sv
  line: reserved_word_q <= '0;
  from: reserved_word_q <= '0;
  to: ;
  reason: It counts only while reserved_q is set, and what sets that also loads it.

- file: hdl/or1200/or1200_spr_port.sv
  line: "assign spr_o = halted_i ? debug_i : selected_i ? {write_i && may_write, addr_i, wdata_i} : '0;"
  from: selected_i
  to: 1'b1
  reason: Only l.mtspr can write and only l.mfspr takes what is read, so this choice only saves power.

- file: hdl/or1200/or1200_spr_port.sv
  line: "assign spr_o = halted_i ? debug_i : selected_i ? {write_i && may_write, addr_i, wdata_i} : '0;"
  from: "'0"
  to: 1'b1
  reason: The changed bit is write data, in an access that does not write.

- file: hdl/or1200/or1200_system.sv
  line: stall_q <= 1'b0;
  from: stall_q <= 1'b0;
  to: ;
  reason: It is loaded again on the first clock after the reset, long before there is an instruction to halt.

- file: hdl/or1200/or1200_system.sv
  line: access_q <= 1'b0;
  from: access_q <= 1'b0;
  to: ;
  reason: It is loaded again on the first clock after the reset, and acts only once the core has halted.

- file: hdl/or1200/or1200_system.sv
  line: request_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It is loaded again on the first clock after the reset, long before the core can halt for an access.

- file: hdl/or1200/or1200_wb_master.sv
  line: beats_left_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It counts only during an access, and each access loads it.

- file: hdl/or1200/or1200_wb_master.sv
  line: burst_q <= 1'b0;
  from: 1'b0
  to: 1'b1
  reason: It counts only during an access, and each access loads it.

- file: hdl/or1200/or1200_writeback.sv
  line: write_o <= '0;
  from: write_o <= '0;
  to: ;
  reason: It is loaded again on the first clock after the reset, in which clearing the registers overrides any write.
