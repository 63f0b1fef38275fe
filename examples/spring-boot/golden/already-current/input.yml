spring:
  data.redis.host: localhost
  cassandra:
    keyspace-name: orders
management.prometheus.metrics.export.enabled: true
