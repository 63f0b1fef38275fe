# yaml-language-server: $schema=../../../schemas/migration.json
description: Point out the templates that only their owner can upgrade
documents: kind=Ingress

operations:
  - op: warn
    path: spec..serviceName
    when: isPlaceholder(root.?apiVersion.orValue('')) && !has(parent.service)
    message: The template computes its apiVersion, and has no backend for networking.k8s.io/v1
