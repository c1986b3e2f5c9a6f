- feature: Classic reads and writes
  tests: classic
  bins: ram_bus.kindBy*.single,*

- feature: Byte lanes
  tests: mixed
  bins: ram_bus.select*

- feature: Block cycles and bursts
  description: Constant, incrementing and wrapping bursts take one clock a beat after the first.
  tests: mixed
  bins: [ram_bus.kind, ram_bus.waits]

- feature: Read-modify-write
  tests: read-modify-write
  bins: ram_bus.kind.rmw

- feature: An address beyond the last word is answered with ERR
  tests: mixed
  bins: ram_bus.kindByTermination.*,err
