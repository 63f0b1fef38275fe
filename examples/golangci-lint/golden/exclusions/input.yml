linters:
  enable:
    - gofmt
    - revive

issues:
  exclude-use-default: false
  exclude-generated: strict # only files with the standard header

  # Noise from the old client
  exclude:
    - 'SA1019: client.Dial is deprecated' # until v3 is out
    # Our packages are small.
    - should have a package comment

  exclude-rules:
    - path: cmd/
      linters: [golint]
    # Fixtures hold made-up secrets.
    - path: testdata/
      linters: [gas, varcheck]

  # Not ours
  exclude-dirs:
    - third_party
  # Written by protoc
  exclude-files:
    - \.pb\.go$ # both messages and services
