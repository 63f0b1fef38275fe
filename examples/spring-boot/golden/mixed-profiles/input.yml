spring:
  application.name: billing
  redis.host: localhost # for development
  data.mongodb.uri: mongodb://localhost/billing

management.metrics:
  export.statsd.enabled: false
---
# Production
spring.config.activate.on-profile: prod
spring.redis:
  host: redis.internal
  sentinel:
    master: billing
    nodes: s1:26379,s2:26379

server:
  # max-http-header-size: 16KB
  shutdown: graceful

management:
  metrics.export.statsd:
    enabled: true
    flavor: datadog # the agent's dialect
---
spring:
  config.activate.on-profile: test
  main.banner-mode: off
