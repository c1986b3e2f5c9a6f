- feature: Any address goes to a, b, both or neither
  tests: [broadcast, congested]
  bins: routing.*ByOutputs

- feature: A full output holds the input back
  tests: congested
  bins: input_timing.waits

- feature: The table changes only on a write
  tests: noisy-table
