<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
       xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
                           http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">

  <dubbo:application name="provider"/>
  <dubbo:registry address="zookeeper://${ZOOKEEPER}" timeout="60000"/>
  <dubbo:protocol name="dubbo" host="127.0.0.1" port="0"/>

  <bean id="greeter" class="example.FriendlyGreeter"/>
  <dubbo:service interface="example.Greeter" ref="greeter"/>
</beans>
