sources: [hdl/pci_bridge, hdl/common]
exclude: [hdl/pci_bridge/harness]
goals:
  functional: 100
  assertion: 100
  line: 98
  branch: 98
  plan: 100
suites:
  smoke:
    functional: 80
    assertion: 80
    line: 95
    branch: 95
    plan: 0
