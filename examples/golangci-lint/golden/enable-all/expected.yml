version: "2"

linters:
    default: all
    disable:
    - err113 # too strict
    settings:
        forbidigo:
            forbid:
            - pattern: ^println$ # use the logger
            - pattern: ^os\.Exit$
              msg: return an error
        staticcheck:
            checks:
            - all
            - -ST* # generated code trips it
        # gosimple is now a part of staticcheck: merge its settings into that linter's
        # gosimple:
        #     checks: [all]
    exclusions:
        generated: lax
        presets:
        - comments
        - common-false-positives
        - legacy
        - std-error-handling

output:
    # CI reads the second one.
    formats:
        text:
            path: stdout
            colors: false
        # For the dashboard
        checkstyle:
            path: report.xml # archived with the build

severity:
    default: warning # never block a merge

formatters:
    enable:
    - gofmt
    - gofumpt
    - goimports
    exclusions:
        generated: lax
