- feature: Each master reaches each target, by the top bits of the address
  spec: Routing
  tests: ['*-anywhere', full-addresses]
  bins: ['*Routes.paths', '*Routes.nibble']

- feature: Every kind of cycle and every answer passes unchanged
  spec: Routing
  tests: ['*-anywhere', full-wait-states, small-bare-buses]
  bins: [crossbarBeats, '*Routes.answers']

- feature: An address with no target is answered with ERR
  spec: Routing
  tests: [shared-anywhere, small-anywhere, minimal-anywhere]
  bins: ['*Routes.answers.*,nowhere,err']

- feature: Unconnected ports are quiet, whatever the others do
  spec: Routing
  tests: '*-noise'
  bins: '*Connections.masters.0'

- feature: Masters with different slaves transfer at once, but not on a shared bus
  spec: Arbitration
  tests: '*-throughput'
  bins: '*Connections'

- feature: A grant costs one clock, and later beats none
  spec: Arbitration
  tests: '*-burst-timing'
  bins: '*Grants.handovers'

- feature: Round robin among equals
  spec: Arbitration
  tests: ['*-round-robin', '*-contention']
  bins: ['*Turns', '*Grants.contenders']

- feature: One, two and four levels of priority
  spec: Arbitration
  tests: [full-priorities, '*-contention']
  bins: [crossbarContests, '*Grants.wins']

- feature: Nothing pre-empts an owner
  spec: Arbitration
  tests: ['*-atomicity', '*-noise', full-hand-over]
  bins: crossbarHolds

- feature: A master changes its target within a cycle
  spec: Arbitration
  tests: ['*-boundaries', '*-anywhere', full-hand-over]
  bins: crossbarMoves

- feature: The registers, their lanes and their aliases
  spec: Priority registers
  tests: ['*-registers', full-addresses]
  bins: [crossbarRegisters, crossbarRegisterAccesses]

- feature: A new priority counts from the edge after its ACK
  spec: Priority registers
  tests: '*-contention'
  bins: crossbarUpdates

- feature: Reset in the middle of traffic
  spec: Ports
  tests: ['*-resets', '*-noise']
  bins: crossbarResets
