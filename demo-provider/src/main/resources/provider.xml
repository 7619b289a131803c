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

  <dubbo:application name="demo-provider"/>
  <dubbo:registry address="zookeeper://${demo.zookeeper:127.0.0.1:2181}"/>

  <!-- Port -1 is the first free one from 20880. Leave out host to serve other machines too. -->
  <dubbo:protocol name="dubbo" host="${demo.host:127.0.0.1}" port="${demo.port:-1}"/>

  <bean id="greeter" class="io.covey.demo.provider.FriendlyGreeter">
    <constructor-arg value="${demo.name:provider}"/>
  </bean>
  <dubbo:service interface="io.covey.demo.api.Greeter" ref="greeter"/>
</beans>
