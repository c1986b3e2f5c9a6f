- bins: ram_bus.kindByTermination.rmw,err
  reason: >
    The RAM answers ERR by address alone, so the read of such a cycle fails first,
    and the master ends its bus cycle at an ERR before it comes to the write.

- file: hdl/wishbone_ram/wishbone_ram.sv
  toggles: ['wb_adr_i[0]', 'wb_adr_i[1]', '*_address[0]', '*_address[1]']
  reason: On a 32-bit port SEL picks the bytes, so a master holds the two lowest address bits at 0.
