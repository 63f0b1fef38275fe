# Cache
spring.redis.host: cache.internal
spring.redis.timeout: 2s
# spring.redis.ssl: true

spring.banner.image.location: classpath:logo.png

# Tracing of requests, for support
management.endpoint.httptrace.enabled: true
management.trace.http.enabled: true
management.trace.http.include: request-headers,time-taken

# Metrics
management.metrics.web.server.request.metric-name: shop.requests
management.metrics.web.client.request.metric-name: shop.calls
management.metrics.export.wavefront.uri: https://metrics.example.com
management.metrics.export.wavefront.api-token: ${WAVEFRONT_TOKEN}
management.metrics.export.wavefront.batch-size: 5000
management.metrics.export.wavefront.step: 1m
