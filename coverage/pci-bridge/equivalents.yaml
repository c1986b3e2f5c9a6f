- file: hdl/pci_bridge/pci_bridge_decoder.sv
  line: "assign replaced = images_i[winner].control[ControlTranslate] ? images_i[winner].mask : '0;"
  from: "'0"
  to: 1'b1
  reason: It can only clear bit 0 of the address. From Wishbone that is 0 already, and to Wishbone it is not sent.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: address_o <= '0;
  from: "'0"
  to: 1'b1
  reason: Each job loads the address before it is used.

- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: address_o <= '0;
  from: address_o <= '0;
  to: ;
  reason: Each job loads the address before it is used.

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

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: framing = 1'b0;
  from: framing = 1'b0;
  to: ;
  reason: Only Turn uses this default. It follows a last data phase, in which the value is 0 already.

- file: hdl/pci_bridge/pci_bridge_pci_master.sv
  line: "{cbe_no, ad_o} <= '0;"
  from: "'0"
  to: 1'b1
  reason: Only parking shows this value, and then AD may hold anything, with PAR to match.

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

- file: hdl/pci_bridge/pci_bridge_requester.sv
  line: 'assign length = fitting < page_left ? fitting : page_left;'
  from: fitting < page_left
  to: fitting <= page_left
  reason: Where the two are equal, either choice gives the same.

- file: hdl/pci_bridge/pci_bridge_requester.sv
  line: age_q <= '0;
  from: "'0"
  to: 1'b1
  reason: It is cleared on the first clock after the reset, before a request can be held.

- file: hdl/pci_bridge/pci_bridge_wb_slave.sv
  line: request_o.key_command = {3'b000, we_i};
  from: 3'b000
  to: 3'b001
  reason: The constant is only ever compared with a stored copy of itself.

- file: hdl/pci_bridge/pci_bridge_wb_slave.sv
  line: request_o.key_address = {adr_i[31:2], 2'b00};
  from: 2'b00
  to: 2'b01
  reason: The constant is only ever compared with a stored copy of itself.
