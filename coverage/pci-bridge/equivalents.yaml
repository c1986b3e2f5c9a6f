- file: hdl/common/async_packet_fifo.sv
  line: if (wr_push_i) words_q[wr_pointer_q] <= wr_data_i;
  from: wr_push_i
  to: 1'b1
  reason: The entry at the write pointer is always free, and the push that takes it writes it again.

- file: hdl/pci_bridge/pci_bridge_decoder.sv
  line: "assign replaced = images_i[winner].control[ControlTranslate] ? images_i[winner].mask : '0;"
  from: "'0"
  to: 1'b1
  reason: It can only clear bit 0 of the address. From Wishbone that is 0 already, and to Wishbone it is not sent.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: command_o <= '0;
  from: command_o <= '0;
  to: ;
  reason: Each job loads it before it is used.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: command_o <= '0;
  from: "'0"
  to: 1'b1
  reason: Each job loads it before it is used.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: address_o <= '0;
  from: address_o <= '0;
  to: ;
  reason: Each job loads the address before it is used.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: address_o <= '0;
  from: "'0"
  to: 1'b1
  reason: Each job loads the address before it is used.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: fetched_q <= '0;
  from: fetched_q <= '0;
  to: ;
  nth: 1
  reason: Each job loads it before it is used.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: fetched_q <= '0;
  from: "'0"
  to: 1'b1
  nth: 1
  reason: Each job loads it before it is used.

- file: hdl/pci_bridge/pci_bridge_header.sv
  line: 2'b00,
  from: 2'b00
  to: 2'b01
  reason: It sets Status bit 25, which always reads 1.

- file: hdl/pci_bridge/pci_bridge_header.sv
  line: if (access_i.write) begin
  from: access_i.write
  to: 1'b1
  reason: updated() changes nothing in an access that does not write.

- file: hdl/pci_bridge/pci_bridge_hot_swap.sv
  line: differing_q <= '0;
  from: differing_q <= '0;
  to: ;
  nth: '1'
  reason: The synchroniser also resets to 0, so the first clock after the reset clears the count.

- file: hdl/pci_bridge/pci_bridge_hot_swap.sv
  line: differing_q <= '0;
  from: "'0"
  to: 1'b1
  nth: '1'
  reason: The synchroniser also resets to 0, so the first clock after the reset clears the count.

- file: hdl/pci_bridge/pci_bridge_parity.sv
  line: "{address_phase_q, target_received_q, master_received_q, master_sent_q} <= '0;"
  from: "'0"
  to: 1'b1
  reason: It heeds PERR# on the second clock after the reset. PERR# follows a data phase by two clocks, and there has been none.

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: framing = 1'b0;
  from: framing = 1'b0;
  to: ;
  reason: Only Turn uses this default. It follows a last data phase, in which the value is 0 already.

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: state_q <= Idle;
  from: Idle
  to: ~Idle
  reason: Turn drives nothing and leads to Idle a clock later, before a job can have crossed the FIFO.

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: "{req_no, frame_no, irdy_no} <= '1;"
  from: "'1"
  to: ~1'b1
  reason: IRDY# is not driven then, and its level is set again on the first clock after the reset.

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: "{cbe_no, ad_o} <= '0;"
  from: "{cbe_no, ad_o} <= '0;"
  to: ;
  reason: Only parking shows this value, and then AD may hold anything, with PAR to match.

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: "{cbe_no, ad_o} <= '0;"
  from: "'0"
  to: 1'b1
  reason: Only parking shows this value, and then AD may hold anything, with PAR to match.

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: "decode_q <= state_q == Data ? decode_q - 3'(decode_q != 0) : DecodeClocks;"
  from: '0'
  to: '1'
  reason: It differs only if DEVSEL# first comes on the fifth clock after the address phase, which PCI forbids.

- file: hdl/pci_bridge/pci_bridge_pci_target.sv
  line: frame_was_idle_q <= 1'b1;
  from: frame_was_idle_q <= 1'b1;
  to: ;
  reason: It counts only for an address phase on the first clock after the reset, and PCI allows none for five.

- file: hdl/pci_bridge/pci_bridge_pci_target.sv
  line: frame_was_idle_q <= 1'b1;
  from: 1'b1
  to: 1'b0
  reason: It counts only for an address phase on the first clock after the reset, and PCI allows none for five.

- file: hdl/pci_bridge/pci_bridge_pci_target.sv
  line: "ad_o <= register ? register_data_i : accept_i ? completion_i.data : '0;"
  from: accept_i
  to: 1'b1
  reason: AD carries no data in a retry, and PAR follows whatever it holds.

- file: hdl/pci_bridge/pci_bridge_pci_target.sv
  line: "ad_o <= register ? register_data_i : accept_i ? completion_i.data : '0;"
  from: "'0"
  to: 1'b1
  reason: AD carries no data in a retry, and PAR follows whatever it holds.

- file: hdl/pci_bridge/pci_bridge_pkg.sv
  line: return updated('0, '1, access, offset);
  from: "'0"
  to: 1'b1
  reason: It changes only bit 0 of the result, and no register has a write-1-to-clear bit there.

- file: hdl/pci_bridge/pci_bridge_pkg.sv
  line: return updated('0, '1, access, offset);
  from: "'1"
  to: ~1'b1
  reason: It changes only bit 0 of the result, and no register has a write-1-to-clear bit there.

- file: hdl/pci_bridge/pci_bridge_register_port.sv
  line: if (!pci_access_rst_ni) wb_served_q <= 1'b0;
  from: wb_served_q <= 1'b0;
  to: ;
  reason: With no access waiting it acknowledges nothing, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_register_port.sv
  line: if (!pci_access_rst_ni) wb_served_q <= 1'b0;
  from: 1'b0
  to: 1'b1
  reason: With no access waiting it acknowledges nothing, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_register_port.sv
  line: if (!wb_rst_ni) wb_settings_o <= '0;
  from: "'0"
  to: 1'b1
  reason: It sets a control bit of image 0, which is never enabled.

- file: hdl/pci_bridge/pci_bridge_registers.sv
  line: assign wb_images[0] = '0;
  from: "'0"
  to: 1'b1
  reason: It sets a control bit of image 0, which is never enabled.

- file: hdl/pci_bridge/pci_bridge_requester.sv
  line: 'assign fitting = wanted < ReadCapacity ? wanted : ReadCapacity;'
  from: wanted < ReadCapacity
  to: wanted <= ReadCapacity
  reason: Where the two are equal, either choice gives the same.

- file: hdl/pci_bridge/pci_bridge_requester.sv
  line: 'assign length = fitting < page_left ? fitting : page_left;'
  from: fitting < page_left
  to: fitting <= page_left
  reason: Where the two are equal, either choice gives the same.

- file: hdl/pci_bridge/pci_bridge_requester.sv
  line: age_q <= '0;
  from: age_q <= '0;
  to: ;
  reason: It is cleared on the first clock after the reset, before a request can be held.

- file: hdl/pci_bridge/pci_bridge_requester.sv
  line: age_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It is cleared on the first clock after the reset, before a request can be held.

- file: hdl/pci_bridge/pci_bridge_requester.sv
  line: patience_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It runs out on the first clock after the reset, before a request can have crossed the FIFO.

- file: hdl/pci_bridge/pci_bridge_wb_master.sv
  line: continued_q <= 1'b0;
  from: continued_q <= 1'b0;
  to: ;
  reason: It counts only while CYC is high, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_wb_master.sv
  line: continued_q <= 1'b0;
  from: 1'b0
  to: 1'b1
  reason: It counts only while CYC is high, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_wb_master.sv
  line: retries_q <= '0;
  from: retries_q <= '0;
  to: ;
  reason: It counts only while CYC is high, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_wb_master.sv
  line: retries_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It counts only while CYC is high, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_wb_master.sv
  line: silence_q <= '0;
  from: silence_q <= '0;
  to: ;
  reason: It counts only while CYC is high, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_wb_master.sv
  line: silence_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It counts only while CYC is high, and the first clock after the reset clears it.

- file: hdl/pci_bridge/pci_bridge_wb_slave.sv
  line: request_o.key_address = {adr_i[31:2], 2'b00};
  from: 2'b00
  to: 2'b01
  reason: The constant is only ever compared with a stored copy of itself.

- file: hdl/pci_bridge/pci_bridge_wb_slave.sv
  line: request_o.key_command = {3'b000, we_i};
  from: 3'b000
  to: 3'b001
  reason: The constant is only ever compared with a stored copy of itself.
