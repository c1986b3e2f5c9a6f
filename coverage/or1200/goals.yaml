sources: [hdl/or1200]
exclude: [hdl/or1200/harness]
goals:
  functional: 100
  assertion: 100
  line: 98
  branch: 98
  plan: 100
suites:
  smoke:
    functional: 90
    assertion: 80
    line: 90
    branch: 90
    plan: 0
