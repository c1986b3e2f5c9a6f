- feature: Reset values, access types and decoding of the registers
  spec: '4'
  tests: ['*-register-bits', '*-register-status']
  bins: [dma*_registers, 'dma_slaves.answers.register,*']
  assertions: '*.register-data'

- feature: An access without all four byte lanes gets ERR and does nothing
  spec: '5.1'
  tests: [four-register-lanes, '*-bridging']
  bins: [dma_slaves.lanes, 'dma_slaves.answers.partial,*']

- feature: Copies between and within the interfaces, with fixed or growing addresses
  spec: '3.2.1'
  tests: ['*-copies', four-carries, '*-mixed']
  bins: [dma_starts.settings, dma_starts.*Offset, dma_moves.wrapping, dma_master_bus]
  assertions: ['*.master-access', '*.master-timing']

- feature: Sizes and chunks, from none to the largest
  spec: '4.4.2'
  tests: [four-largest, '*-mixed']
  bins: [dma_starts.chunk*, dma_starts.sizes, 'dma_endings.byChannel.empty,*']

- feature: Priorities, and round robin within each
  spec: '3.1'
  tests: ['*-priorities', '*-contention']
  bins: dma_arbitration

- feature: Hardware handshake
  spec: '3.2.2'
  tests: '*-handshake'
  bins: ['dma_starts.chunks.*,handshake', 'dma_endings.byChannel.*,handshake']
  assertions: '*.handshake'

- feature: Auto-restart, with the values last written
  spec: '3.2.1'
  tests: [four-auto-restart, four-write-races]
  bins: [dma_starts.restarts, dma_endings.byRepeat]

- feature: STOP, and other writes to a busy channel
  spec: '4.4.1'
  tests: [four-write-races, '*-endings']
  bins: [dma_stops, dma_control_writes]

- feature: ERR ends a transfer, and RTY repeats an access
  spec: '5.1'
  tests: [four-bus-errors, '*-endings']
  bins: [dma_moves.answers, 'dma_endings.byChannel.*-error,*']

- feature: Interrupt masks, sources and outputs
  spec: '4.2, 4.3'
  tests: ['*-register-status', four-interrupt-races]
  bins: dma_interrupts
  assertions: '*.interrupts'

- feature: Pass-through without a buffer
  spec: '3.3'
  tests: [four-pass-through, '*-bridging']
  bins: ['dma_slaves.answers.direct,*', 'dma_slaves.queueing.direct,*']
  assertions: ['*.pass-through-data', '*.slave-answer']

- feature: Buffered writes
  spec: '3.3'
  tests: [four-pass-through, '*-bridging']
  bins: [dma_buffered_writes, 'dma_slaves.queueing.buffered,*']

- feature: The engine and pass-through share the masters
  tests: '*-mixed'
  bins: dma_masters

- feature: Strobes that are withdrawn
  tests: '*-withdrawals'
  bins: dma_slaves.answers.*,withdrawn

- feature: Reset at any moment
  tests: ['*-resets', four-reset-races]
  bins: dma_resets
  assertions: '*.quiet-in-reset'
