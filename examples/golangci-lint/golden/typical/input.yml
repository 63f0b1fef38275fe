# yaml-language-server: $schema=https://golangci-lint.run/jsonschema/golangci.jsonschema.json
run:
  timeout: 5m # the integration packages are slow to load

linters:
  # We opt in, so that a new release cannot break the build.
  disable-all: true
  enable:
    - errcheck
    - gofumpt # stricter than gofmt
    # Keeps our own imports in a group.
    - goimports
    - gomnd # no magic numbers
    - gosimple
    - misspell
    - staticcheck
    - deadcode # replaced by unused

linters-settings:
  goimports:
    local-prefixes: example.com/tidewatch # our module
  gomnd:
    # Powers of two explain themselves.
    ignored-numbers: ['2', '1024']
  misspell:
    locale: UK
    ignore-words:
      - color # a field of the API

issues:
  max-same-issues: 0
  exclude-rules:
    # Table tests are full of numbers.
    - path: _test\.go
      linters:
        - gomnd
