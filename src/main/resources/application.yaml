fsgd:
  data-dir: ./data

server:
  address: 127.0.0.1

spring:
  application:
    name: fsgd-service
  main:
    banner-mode: "off"
  jpa:
    open-in-view: false

management:
  endpoints:
    web:
      exposure:
        include: health, info, metrics
