spring:
  application.name: billing
  data.mongodb.uri: mongodb://localhost/billing
  data.redis.host: localhost # for development

management.statsd.metrics.export.enabled: false
---
# Production
spring.config.activate.on-profile: prod
spring.data.redis:
  host: redis.internal
  sentinel:
    master: billing
    nodes: s1:26379,s2:26379

server:
  # max-http-request-header-size: 16KB
  shutdown: graceful

management:
  statsd.metrics.export:
    enabled: true
    flavor: datadog # the agent's dialect
---
spring:
  config.activate.on-profile: test
  main.banner-mode: off
