# yaml-language-server: $schema=../../../schemas/migration.json
description: Write each `environment` as a map

operations:
  # In a list the last of two items with one name wins. A map has room for one.
  - op: comment_out
    path: ..environment[*]
    when: >-
      type(value) == string && parent.exists(index, other,
        index > key && type(other) == string && other.split('=')[0] == value.split('=')[0])

  # Compose fills variables into a list's items, but not into a map's keys.
  - op: to_map
    path: ..environment
    when: type(value) == list && !value.exists(item, type(item) == string && item.matches(r'^[^=]*\$'))
    split: "="
    commented: true

  - op: warn
    path: ..environment[*]
    when: type(value) == string && value.matches(r'^[^=]*\$')
    message: This name is filled in from a variable, so its list stays a list
