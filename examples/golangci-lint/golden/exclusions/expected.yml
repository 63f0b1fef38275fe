version: '2'

linters:
  enable:
    - revive
  exclusions:
    generated: strict # only files with the standard header

    rules:
      # Fixtures hold made-up secrets.
      - path: testdata/
        linters: [gosec]
      # Noise from the old client
      - text: 'SA1019: client.Dial is deprecated' # until v3 is out
        path: (.+)\.go$
      # Our packages are small.
      - text: should have a package comment
        path: (.+)\.go$

    # Not ours
    paths:
      - third_party
      # Written by protoc
      - \.pb\.go$ # both messages and services

formatters:
  enable:
    - gofmt
  exclusions:
    generated: strict

    paths:
      - third_party
      - \.pb\.go$
