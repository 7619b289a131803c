<?xml version="1.0" encoding="UTF-8"?>
<!-- Covey and Dubbo start from this same file. -->
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="
         http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
         http://www.springframework.org/schema/context http://www.springframework.org/schema/context/spring-context.xsd
         http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">

  <context:property-placeholder/>

  <dubbo:application name="consumer" qos-enable="false" logger="slf4j"/>
  <dubbo:registry address="${bench.registry}"/>
  <dubbo:reference id="echo" interface="io.covey.bench.node.Echo"/>
</beans>
