# yaml-language-server: $schema=../../../schemas/migration.json

description: Leave retired runners and commands behind

operations:
  - op: set_value
    description: The ubuntu-20.04 runner is retired
    path: jobs[runs-on=ubuntu-20.04].runs-on
    value: ubuntu-24.04

  - op: set_value
    description: The ubuntu-20.04 runner is retired
    path: jobs.*.strategy.matrix.os[=ubuntu-20.04]
    value: ubuntu-24.04

  - op: warn
    path: ..steps[run*=::set-output].run
    message: The set-output command is deprecated; append name=value to "$GITHUB_OUTPUT"
