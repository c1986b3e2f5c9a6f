# The transactors count no lines, so this bench answers only for the traffic that it makes.
suites:
  full:
    functional: 100
