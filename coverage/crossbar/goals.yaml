sources: [hdl/crossbar, hdl/common/priority_round_robin.sv]
exclude: [hdl/crossbar/harness]
goals:
  functional: 100
  line: 100
  branch: 100
  plan: 100
suites:
  smoke:
    functional: 80
    line: 95
    branch: 95
    plan: 0
