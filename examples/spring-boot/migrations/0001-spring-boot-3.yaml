# yaml-language-server: $schema=../../../schemas/migration.json

description: Spring Boot 2.7 to 3.0
# Each profile may be a document of its own.
documents: '*'

operations:
  # --- Data ---

  - op: move_field
    from: spring.redis
    to: spring.data.redis
    if_exists: merge
    prune: true
    commented: true

  - op: move_field
    from: spring.data.cassandra
    to: spring.cassandra
    if_exists: merge
    prune: true
    commented: true

  - op: move_field
    from: spring.cassandra.pool.max-queue-size
    to: spring.cassandra.request.throttler.max-queue-size
    prune: true
    commented: true

  - op: rename_field
    from: spring.liquibase.labels
    to: label-filter
    commented: true

  # --- Web ---

  - op: rename_field
    from: server.max-http-header-size
    to: max-http-request-header-size
    commented: true

  - op: rename_field
    from: spring.security.saml2.relyingparty.registration.*.identityprovider
    to: assertingparty
    commented: true

  # --- Actuator ---

  - op: move_field
    from: management.trace.http
    to: management.httpexchanges.recording
    if_exists: merge
    prune: true
    commented: true

  - op: rename_field
    from: management.endpoint.httptrace
    to: httpexchanges
    commented: true

  - op: move_field
    from: management.metrics.web.server.request.metric-name
    to: management.observations.http.server.requests.name
    prune: true
    commented: true

  - op: move_field
    from: management.metrics.web.client.request.metric-name
    to: management.observations.http.client.requests.name
    prune: true
    commented: true

  # Wavefront shares these with tracing, so they leave before the rest of its settings.
  - op: move_field
    from: management.metrics.export.wavefront.*
    to: management.wavefront.*
    keys: [api-token, sender, source, uri]
    if_exists: merge
    prune: true
    commented: true

  - op: move_field
    from: management.metrics.export.wavefront.batch-size
    to: management.wavefront.sender.batch-size
    prune: true
    commented: true

  # Every product: prometheus, datadog, statsd and so on.
  - op: move_field
    from: management.metrics.export.*
    to: management.*.metrics.export
    if_exists: merge
    prune: true
    commented: true

  # --- Gone ---

  - op: comment_out
    path: spring.jpa.hibernate.use-new-id-generator-mappings
    note: Hibernate 6 always uses the new ID generator mappings.

  - op: warn
    path: spring.banner.image
    message: Image banners are gone; write a banner.txt

  - op: warn
    path: management.endpoints.web.exposure.include[=httptrace]
    message: The httptrace endpoint is now httpexchanges, at a new URL
