# yaml-language-server: $schema=../../../schemas/migration.json
description: Ingress v1beta1 becomes networking.k8s.io/v1
documents: kind=Ingress,apiVersion$=/v1beta1
# A template that has a branch for each version of Kubernetes needs nothing.
when: >-
  type(root.?spec.?rules.orValue(null)) != list || !root.spec.rules.exists(rule,
    type(rule.?http.?paths.orValue(null)) == list && rule.http.paths.exists(one, one.?backend.?service.hasValue()))

operations:
  - op: set_value
    path: apiVersion
    value: networking.k8s.io/v1

  - op: rename_field
    from: spec.backend
    to: defaultBackend
    commented: true

  - op: warn
    path: [spec.rules, "spec.rules[*].http.paths"]
    when: type(value) != list
    message: The template fills these in, so upgrade them in the chart's values

  # It was the default, and now has to be said. A template's path that comes last may be under a condition.
  - op: add_field
    path: spec.rules[*].http.paths[*].pathType
    when: isPlaceholder(parent.?path.orValue('')) && parent.map(field, field)[0] == 'backend'
    default: ImplementationSpecific
    after: backend

  - op: add_field
    path: spec.rules[*].http.paths[*].pathType
    default: ImplementationSpecific
    after: path

  - op: move_field
    from: spec..serviceName
    to: spec..service.name
    commented: true

  # A port was a number or a name in one field.
  - op: warn
    path: spec..servicePort
    when: isPlaceholder(value) && !value.matches('(?i)name')
    message: This port is taken for a number; if it is a name, write `name:` for `number:`

  - op: move_field
    from: spec..servicePort
    to: spec..service.port.name
    when: "type(value) == string && (isPlaceholder(value) ? value.matches('(?i)name') : value.matches('[a-z]'))"
    commented: true

  - op: move_field
    from: spec..servicePort
    to: spec..service.port.number
    commented: true

  - op: transform
    path: spec..service.port.number
    when: type(value) == string && !isPlaceholder(value)
    expr: int(value)
