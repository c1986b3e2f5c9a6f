# Sections are those of the OpenCores PCI IP Core Specification.
- feature: Clock domains
  spec: '2.4'
  description: Wishbone from four times as fast as PCI to four times as slow, in each build.
  tests: ['*-traffic']
  bins: [clocks]

- feature: FIFO depths
  spec: 2.5, appendix A
  tests: ['*-fifo-limits', '*-congestion', host-burst-room]
  bins: [postedWords, bursts, refusals]
  assertions: [env.bridge.scoreboard.refusal]

- feature: Images and address translation
  spec: 2.6, 3.3.2, 3.4.2
  tests: ['*-reconfiguration', '*-unclaimed']
  bins: [images, misses]
  assertions: [env.bridge.scoreboard.decode]

- feature: Enumeration
  spec: '3.1'
  tests: ['*-enumeration']

- feature: Registers, from both sides
  spec: 3.2.1 to 3.2.3, 4.1
  tests: ['*-register-*', '*-settings-crossing']
  bins: ['*Registers', registerAccesses]
  assertions: [env.bridge.scoreboard.register, env.bridge.scoreboard.busMaster]

- feature: Configuration and interrupt acknowledge cycles
  spec: 3.2.4, 3.2.5
  tests: [host-enumeration, '*-generated-endings']
  bins: [configCycles]

- feature: Posted writes
  spec: 3.3.3, 3.4.3
  tests: ['*-traffic', '*-write-read-pairs']
  bins: [postedWords.lanes, burstStops]
  assertions:
    [
      env.bridge.scoreboard.postedWrite,
      env.bridge.scoreboard.storeAndForward,
      env.bridge.scoreboard.leftovers,
    ]

- feature: I/O byte lanes
  spec: tables 3.2 and 3.5
  tests: ['*-io-lanes']
  bins: [wishboneAccesses.ioLanes, pciAccesses.ioLanes]

- feature: Delayed reads and prefetch
  spec: 3.3.4, 3.4.4
  tests:
    [
      '*-fresh-data',
      '*-prefetch-errors',
      '*-polling',
      host-fairness,
      host-repeats,
      host-discard-timer,
      host-patience-timer,
    ]
  bins: [prefetch, fetches, completions]
  assertions:
    [env.bridge.scoreboard.request, env.bridge.scoreboard.prefetch, env.bridge.scoreboard.completion]

- feature: Wishbone B3 cycles
  spec: 3.3.5, 3.4.5
  tests: [guest-broken-bursts]
  bins: [wishboneAccesses, wishboneReplies]
  assertions: ['env.bridge.masterPort.*', env.bridge.scoreboard.retryLimit]

- feature: Ordering
  spec: '3.5'
  tests: ['*-producer-consumer', '*-polling', host-cross-traffic]
  bins: [fetches.ordering, refusals.reasons]
  assertions:
    - env.bridge.scoreboard.readAfterWrite
    - env.bridge.scoreboard.completionAfterWrite
    - env.bridge.scoreboard.admission
    - env.bridge.scoreboard.completionOffered
    - env.bridge.scoreboard.progress

- feature: Parity
  spec: '3.6'
  tests: ['*-errors']
  bins: [parity]
  assertions: [env.bridge.scoreboard.parity]

- feature: Interrupts
  spec: 3.7, 4.1.4
  tests: ['*-errors']
  bins: ['registerValues.interrupt_*']
  assertions: [env.bridge.scoreboard.pin]

- feature: Hot swap
  spec: '3.8'
  tests: [guest-hot-swap]
  bins: [handle, 'registerValues.hotSwap_*']
  assertions: [env.bridge.resets.ledLit]

- feature: Error logs
  spec: 4.1.3
  tests: ['*-errors', host-log-races]
  bins: [errors, drops, 'registerValues.status_*']

- feature: Hardware and software reset
  spec: 4.1.4, 5.1, 5.2
  tests: ['*-reset', '*-reset-while-*', host-first-access]
  bins: [resets]
  assertions: [env.bridge.scoreboard.reset, 'env.bridge.resets.*']

- feature: PCI terminations
  spec: 6.1.4, 6.2
  tests: [host-initiator-timers]
  bins: [pciAccesses, pciReplies]
  assertions:
    [env.bridge.scoreboard.termination, env.bridge.scoreboard.latencyTimer, env.bridge.scoreboard.busRequest]

- feature: Build options that leave parts out
  spec: appendix A
  tests: [lean-options]

- feature: Burst throughput
  tests: [host-throughput]
  assertions: [env.bridge.scoreboard.waitStates]
