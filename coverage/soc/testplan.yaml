# Each spec is a section of docs/soc.md.
- feature: The firmware finds the devices, and sizes and places their BARs
  spec: The firmware
  tests: [short, traffic]
  bins: [bars]

- feature: Each master reads and writes each memory that it can reach
  spec: What is checked
  tests: [traffic]
  bins: [transfers.paths, clocks]

- feature: Bytes, halves and words keep their addresses across the bridge
  spec: Byte order
  tests: [byte-order]
  bins: [byteOrder]

- feature: DMA copies between any two memories
  spec: The firmware
  tests: [traffic, congestion]
  bins: [dmaRoutes]

- feature: Data that changes hands arrives before the interrupt that announces it is served
  spec: The firmware
  tests: [traffic, interrupts]
  bins: [transfers.handovers]
  assertions: ['env.blocks.*.scoreboard.completionAfterWrite']

- feature: Device, error and DMA interrupts are each served once
  spec: The firmware
  tests: [interrupts]
  bins: [interrupts]

- feature: Five masters share the RAM
  spec: The design
  tests: [congestion]
  bins: [contention]

- feature: Two bridges under load from both sides do not deadlock
  spec: Tests
  tests: [congestion, short-fetches]
  bins: [crossings]
  assertions: [env.blocks.host.scoreboard.progress, env.blocks.card.scoreboard.progress]
