# The worked example of the PCISIM User's Manual (Robin Sharp, Technical University of Denmark, 1999).
format: 1
title: Four masters on a 33 MHz bus
clocks: 10_000_000
loads: 5
bus: { mhz: 33, bits: 32, arbitration: fixed }
masters:
  - { direction: read, priority: 6, buffer: 48, rate: 4800, latency-timer: 48 }
  - { direction: read, priority: 5, buffer: 4096, rate: 25e6, latency-timer: 128, waits: 0-2 }
  - { direction: write, priority: 4, buffer: 1024, rate: 25e6, latency-timer: 128 }
  - { direction: write, priority: 3, buffer: 65536, rate: 1.15e6, latency-timer: 64, waits: 0-2 }
