# "Manual" is the OpenRISC 1000 architecture manual 1.4, and "OR1200" the OR1200 specification.
- feature: Every instruction, in each mode and with each register
  spec: Manual, Instruction Set
  tests: [random]
  bins: [instructions]

- feature: Results and flags at the edges of the operands
  spec: Manual, ORBIS32
  tests: [operands, random]
  bins: [operands]

- feature: Forwarding and interlocks
  spec: OR1200, Integer Execution Pipeline
  tests: [pipeline]
  bins: [hazards]

- feature: Jumps, branches and delay slots
  spec: Manual, Particular delay slot issues
  tests: [pipeline, exceptions]
  bins: [delay_slots]

- feature: Loads, stores, atomics, the store buffer and embedded memory
  spec: Manual, Memory Model
  tests: [caches]
  bins: [accesses]

- feature: Data cache
  spec: OR1200, Data Cache Operation
  tests: [caches]
  bins: [data_cache]

- feature: Instruction cache, and code that changes
  spec: OR1200, Instruction Cache Operation
  tests: [caches]
  bins: [fetches]

- feature: Address translation and protection
  spec: Manual, Memory Management
  tests: [translation, sweep, compiled-tasks]
  bins: [data_tlb, instruction_tlb]

- feature: Precise exceptions, ticks and interrupts
  spec: Manual, Exception Model
  tests: [exceptions, system]
  bins: [exceptions]

- feature: Special-purpose registers and privilege
  spec: Manual, Special-Purpose Registers
  tests: [system]
  bins: [special_registers]

- feature: Doze, sleep and slow-down
  spec: OR1200, Power Management
  tests: [system]
  bins: [special_registers.power, special_registers.slowDown]
  assertions: ['*pins.rules.*']

- feature: Debug stalls, accesses, breaks and steps
  spec: OR1200, Debug Unit
  tests: [debug]
  bins: [debug_stops, debug_actions]
  assertions: ['*debugger.rules.*']

- feature: Wishbone ports under waits, retries and errors
  spec: OR1200, WISHBONE Interfaces
  tests: [bus-errors]
  bins: [instruction_bus, data_bus]

- feature: Reset at any moment
  spec: OR1200, Reset
  tests: [reset, reset-values]

- feature: The clocks that each instruction and each retry takes
  tests: [timing*, reset-values]
  assertions: ['retries.*']

- feature: Compiled C at each optimisation level
  tests: [compiled-*]

- feature: The smallest and the largest configuration
  tests: [smallest*, largest*]

- feature: The reference model agrees with QEMU
  tests: [qemu-*]
