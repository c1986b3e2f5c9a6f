- bins: ['data_bus.directionByKind.write,wrap4']
  reason: The data cache writes through, so every write is a single access.
