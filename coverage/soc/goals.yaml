# The blocks answer for their own code and covergroups in their own benches.
sources: [hdl/soc]
exclude: [hdl/soc/harness]
goals:
  functional: 100
  line: 100
  plan: 100
suites:
  smoke:
    functional: 50
    plan: 0
