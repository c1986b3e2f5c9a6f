sources: [hdl/dma, hdl/common/priority_round_robin.sv]
exclude: [hdl/dma/harness]
goals:
  functional: 100
  assertion: 100
  line: 100
  branch: 100
  plan: 100
suites:
  smoke:
    functional: 90
    plan: 0
