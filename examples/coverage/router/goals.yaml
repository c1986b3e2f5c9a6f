goals:
  functional: 100
  line: 100
  branch: 100
  plan: 100
