linters:
  enable: [vet, gofmt, stylecheck, typecheck] # the basics
issues: { exclude-use-default: true, max-same-issues: 0 }
