# Cache
spring.data.redis.host: cache.internal
spring.data.redis.timeout: 2s
# spring.data.redis.ssl: true

spring.banner.image.location: classpath:logo.png

# Tracing of requests, for support
management.endpoint.httpexchanges.enabled: true
management.httpexchanges.recording.enabled: true
management.httpexchanges.recording.include: request-headers,time-taken

# Metrics
management.observations.http.server.requests.name: shop.requests
management.observations.http.client.requests.name: shop.calls
management.wavefront.uri: https://metrics.example.com
management.wavefront.api-token: ${WAVEFRONT_TOKEN}
management.wavefront.sender.batch-size: 5000
management.wavefront.metrics.export.step: 1m
