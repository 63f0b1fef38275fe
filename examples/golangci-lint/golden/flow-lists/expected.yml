version: "2"
linters:
  enable: [govet, staticcheck] # the basics
  exclusions:
    generated: lax
    presets:
      - comments
      - common-false-positives
      - legacy
      - std-error-handling
issues: { max-same-issues: 0 }
formatters:
  enable: [gofmt]
  exclusions:
    generated: lax
