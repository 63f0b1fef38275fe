version: "2"
linters:
  default: none # nothing to do here
