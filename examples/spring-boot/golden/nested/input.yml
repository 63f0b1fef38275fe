server:
  port: 8443
  # Our SSO cookies are large.
  max-http-header-size: 32KB

spring:
  application:
    name: orders
  # Sessions and rate limits
  redis:
    host: ${REDIS_HOST:localhost}
    port: 6379
    # password: only-in-staging
    lettuce:
      pool:
        max-active: 16 # twice the workers
  data:
    cassandra:
      keyspace-name: orders
      contact-points:
        - cass-1.internal
        - cass-2.internal
      pool:
        max-queue-size: 512
  jpa:
    hibernate:
      ddl-auto: validate
      use-new-id-generator-mappings: true
  liquibase:
    labels: '!demo'
  security:
    saml2:
      relyingparty:
        registration:
          staff:
            identityprovider:
              metadata-uri: https://sso.example.com/metadata

management:
  endpoints:
    web:
      exposure:
        include: [health, prometheus, httptrace]
  metrics:
    tags:
      team: checkout
    export:
      # Scraped every 30 seconds
      prometheus:
        enabled: true
        step: 30s
      datadog:
        api-key: ${DD_API_KEY}
