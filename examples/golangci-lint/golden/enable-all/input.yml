linters:
    enable-all: true
    disable:
    - goerr113 # too strict
    - gci # fights with goimports
    - stylecheck # generated code trips it
    - tenv

linters-settings:
    forbidigo:
        forbid:
        - ^println$ # use the logger
        - p: ^os\.Exit$
          msg: return an error
    gosimple:
        checks: [all]
    golint:
        min-confidence: 0

output:
    # CI reads the second one.
    formats:
    - format: line-number
    # For the dashboard
    - format: checkstyle
      path: report.xml # archived with the build
    sort-results: true

severity:
    default-severity: warning # never block a merge
