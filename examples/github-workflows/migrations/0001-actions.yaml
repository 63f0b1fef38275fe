# yaml-language-server: $schema=../../../schemas/migration.json

description: Leave old versions of actions behind

# `..steps` reaches the steps of a workflow's jobs and those of a composite action.
operations:
  - op: set_value
    description: actions/checkout is at v4
    path: ..steps[uses=actions/checkout@v3].uses
    value: actions/checkout@v4

  - op: set_value
    description: actions/setup-java is at v4
    path: ..steps[uses=actions/setup-java@v3].uses
    value: actions/setup-java@v4

  - op: set_value
    description: AdoptOpenJDK has become Temurin
    path: ..steps[uses^=actions/setup-java@,with.distribution=adopt].with.distribution
    value: temurin

  - op: transform
    description: codecov/codecov-action is at v5
    path: ..steps[uses^=codecov/codecov-action@].uses
    # A commit, or a later version, stays as its owner pinned it.
    expr: 'value.matches("@v[34]([.]|$)") ? "codecov/codecov-action@v5" : value'

  - op: rename_field
    description: Codecov's input "file" is now "files"
    from: ..steps[uses^=codecov/codecov-action@v5].with.file
    to: files
    commented: true

  - op: rename_field
    description: Codecov's input "plugin" is now "plugins"
    from: ..steps[uses^=codecov/codecov-action@v5].with.plugin
    to: plugins
    commented: true

  - op: warn
    path: ..steps[uses^=actions/upload-artifact@v3].uses
    message: upload-artifact v3 is retired; v4 needs a name of its own for each upload of a run
