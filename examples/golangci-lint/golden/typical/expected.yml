# yaml-language-server: $schema=https://golangci-lint.run/jsonschema/golangci.jsonschema.json
version: "2"

run:
  timeout: 5m # the integration packages are slow to load

linters:
  # We opt in, so that a new release cannot break the build.
  default: none
  enable:
    - errcheck
    - mnd # no magic numbers
    - misspell
    - staticcheck
  settings:
    mnd:
      # Powers of two explain themselves.
      ignored-numbers: ['2', '1024']
    misspell:
      locale: UK
      ignore-rules:
        - color # a field of the API
  exclusions:
    generated: lax
    presets:
      - comments
      - common-false-positives
      - legacy
      - std-error-handling
    rules:
      # Table tests are full of numbers.
      - path: _test\.go
        linters:
          - mnd

issues:
  max-same-issues: 0

formatters:
  enable:
    - gofumpt # stricter than gofmt
    # Keeps our own imports in a group.
    - goimports
  settings:
    goimports:
      local-prefixes: # our module
        - example.com/tidewatch
  exclusions:
    generated: lax
