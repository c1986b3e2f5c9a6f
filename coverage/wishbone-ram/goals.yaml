sources: hdl/wishbone_ram
goals:
  functional: 100
  line: 100
  branch: 100
  toggle: 100
  plan: 100
