fsgd:
  data-dir: ./data

server:
  address: 127.0.0.1
  shutdown: graceful
  tomcat:
    threads:
      # Leaves threads for predictions when fsgd.limits.waiting-writes is reached.
      max: 400
    # A client that sends its whole body before it reads still gets to see a refusal.
    max-swallow-size: ${fsgd.limits.body-size:2GB}
    # A redirect then keeps the scheme, host and port by which the browser reached a proxy.
    use-relative-redirects: true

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
        size: 5
  autoconfigure:
    exclude:
      # Errors outside the routes are left to ProblemValve.
      - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
      # Nothing needs these, and they lengthen the start.
      - org.springframework.boot.actuate.autoconfigure.endpoint.jackson.Jackson2EndpointAutoConfiguration
      - org.springframework.boot.persistence.autoconfigure.PersistenceExceptionTranslationAutoConfiguration
      - org.springframework.boot.micrometer.metrics.autoconfigure.logging.log4j2.Log4J2MetricsAutoConfiguration
      - org.springdoc.core.configuration.SpringDocSecurityConfiguration
      - org.springframework.boot.data.autoconfigure.web.DataWebAutoConfiguration
      - org.springframework.boot.data.autoconfigure.metrics.DataRepositoryMetricsAutoConfiguration
      - org.springdoc.core.configuration.SpringDocPageableConfiguration
      - org.springdoc.core.configuration.SpringDocSortConfiguration
      # Transactions come from a template, so no bean has to be searched for methods to intercept.
      - org.springframework.boot.autoconfigure.aop.AopAutoConfiguration
      - org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration
  jackson:
    default-property-inclusion: non_null
  mvc:
    formcontent:
      filter:
        enabled: false
    publish-request-handled-events: false
  servlet:
    multipart:
      enabled: false
  kafka:
    # Nothing connects until spring.kafka.bootstrap-servers is set.
    consumer:
      group-id: fsgd
      auto-offset-reset: earliest
      isolation-level: read-committed
      value-deserializer: org.apache.kafka.common.serialization.ByteArrayDeserializer
      # Each record is a durable commit, so a long poll would outlast the group's patience.
      max-poll-records: 50
    listener:
      # Without this, one refusal by the brokers would stop the consumer for good.
      auth-exception-retry-interval: 2s
    producer:
      value-serializer: org.apache.kafka.common.serialization.ByteArraySerializer
  jpa:
    open-in-view: false
    # Hibernate starts on a thread of its own, while the other beans are made.
    bootstrap: async
    hibernate:
      # Flyway owns the schema, and the service does not start on one that its entities do not fit.
      ddl-auto: validate
    properties:
      # Neither is used, and each would be set up at every start.
      jakarta.persistence.validation.mode: none
      hibernate.xml_mapping_enabled: false
      # No column holds JSON or XML. Naming the mapper that is loaded anyway keeps Hibernate from loading others.
      hibernate.type.json_format_mapper: jackson3
      hibernate.type.xml_format_mapper: jackson3
  datasource:
    hikari:
      # Short, so that a write is refused quickly while the database is away.
      connection-timeout: 3000
      # Labels and changes of a model may hold half of them for as long as a learner works.
      maximum-pool-size: 16
      minimum-idle: 4
      validation-timeout: 1000
      data-source-properties:
        connectTimeout: 3
        # Long, because a migration or a very wide model's state may take minutes.
        socketTimeout: 300
        tcpKeepAlive: true

springdoc:
  default-produces-media-type: application/json
  override-with-generic-response: false
  paths-to-match: /api/**
  api-docs:
    enabled: true
  swagger-ui:
    enabled: true
    disable-swagger-default-url: true
    try-it-out-enabled: true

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
        ingestion:
          include: kafka
          show-details: always
      # The indicator 'kafka' exists only when there are brokers.
      validate-group-membership: false

logging:
  level:
    io.zonky: error
    org.hibernate: warn
    # Whoever catches a failed statement logs it, if it is a fault.
    org.hibernate.orm.jdbc.error: "off"
    org.apache.kafka: warn
    # At info it quotes malformed header lines, which may hold an API key.
    org.apache.coyote.http11.Http11Processor: warn
