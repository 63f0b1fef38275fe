version: 1

replicas: 3  # one for each zone

checks:
  - lint
  # Takes ten minutes, and has saved us twice.
  - load-test
  - unit-test  # never skip

notify:
  - '#releases'  # muted at night
