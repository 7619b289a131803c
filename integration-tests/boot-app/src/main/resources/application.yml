spring:
  application:
    name: greetings
  main:
    web-application-type: none
dubbo:
  application:
    qosEnable: false
    parameters:
      host: 127.0.0.1
  registry:
    address: zookeeper://${zookeeper}
  protocol:
    name: dubbo
    port: 0
  consumer:
    timeout: 60000
---
spring:
  config:
    activate:
      on-profile: provider
dubbo:
  scan:
    base-packages:
      - example.provider
  provider:
    group: north
