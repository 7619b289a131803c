<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="
         http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
         http://www.springframework.org/schema/context http://www.springframework.org/schema/context/spring-context.xsd
         http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">

  <!-- Placeholders take their values from -D options and environment variables. -->
  <context:property-placeholder/>

  <dubbo:application name="demo-consumer">
    <!-- The address that the registry lists for this consumer. Leave it out to have it detected. -->
    <dubbo:parameter key="host" value="${demo.host:127.0.0.1}"/>
    <!-- With -Ddemo.admin=8090, the status page is at http://127.0.0.1:8090/. -->
    <dubbo:parameter key="admin.port" value="${demo.admin:}"/>
  </dubbo:application>
  <dubbo:registry address="zookeeper://${demo.zookeeper:127.0.0.1:2181}"/>

  <!-- If a provider fails or is silent for 3 s, up to two others are tried. For MyCluster, say "mycluster". -->
  <dubbo:reference id="greeter" interface="io.covey.demo.api.Greeter"
                   cluster="failover" retries="2" timeout="3000"/>

  <bean class="io.covey.demo.consumer.Visitors" init-method="start" destroy-method="stop">
    <constructor-arg name="greeter" ref="greeter"/>
    <constructor-arg name="count" value="${demo.visitors:1}"/>
    <constructor-arg name="pauseMillis" value="${demo.pause:500}"/>
  </bean>
</beans>
