fsgd:
  data-dir: ./data

server:
  address: 127.0.0.1
  shutdown: graceful

spring:
  application:
    name: fsgd-service
  main:
    banner-mode: "off"
  lifecycle:
    timeout-per-shutdown-phase: 60s
  task:
    scheduling:
      pool:
        size: 3
  jpa:
    open-in-view: false
  datasource:
    hikari:
      # Short, so that a write is refused quickly while the database is away.
      connection-timeout: 3000
      validation-timeout: 1000
      data-source-properties:
        connectTimeout: 3
        # Long, because a batch may wait for a model's lock while another instance learns a large file.
        socketTimeout: 300
        tcpKeepAlive: true

management:
  endpoints:
    web:
      exposure:
        include: health, info, metrics, prometheus
  endpoint:
    health:
      probes:
        enabled: true
      group:
        readiness:
          include: readinessState, db
          show-components: always

logging:
  level:
    io.zonky: error
    # At info it quotes malformed header lines, which may hold an API key.
    org.apache.coyote.http11.Http11Processor: warn
