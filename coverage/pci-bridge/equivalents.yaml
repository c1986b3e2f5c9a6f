- file: hdl/pci_bridge/pci_bridge_executor.sv
  line: address_o <= '0;
  from: "'0"
  to: 1'b1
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
