server:
  port: 8443
  # Our SSO cookies are large.
  max-http-request-header-size: 32KB

spring:
  application:
    name: orders
  data:
    # Sessions and rate limits
    redis:
      host: ${REDIS_HOST:localhost}
      port: 6379
      # password: only-in-staging
      lettuce:
        pool:
          max-active: 16 # twice the workers
  jpa:
    hibernate:
      ddl-auto: validate
      # Hibernate 6 always uses the new ID generator mappings.
      # use-new-id-generator-mappings: true
  liquibase:
    label-filter: '!demo'
  security:
    saml2:
      relyingparty:
        registration:
          staff:
            assertingparty:
              metadata-uri: https://sso.example.com/metadata
  cassandra:
    keyspace-name: orders
    contact-points:
      - cass-1.internal
      - cass-2.internal
    request:
      throttler:
        max-queue-size: 512

management:
  endpoints:
    web:
      exposure:
        include: [health, prometheus, httptrace]
  metrics:
    tags:
      team: checkout
  prometheus:
    metrics:
      # Scraped every 30 seconds
      export:
        enabled: true
        step: 30s
  datadog:
    metrics:
      export:
        api-key: ${DD_API_KEY}
