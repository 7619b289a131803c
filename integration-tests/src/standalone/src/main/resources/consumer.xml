<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
       xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
                           http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">

  <dubbo:application name="consumer">
    <dubbo:parameter key="host" value="127.0.0.1"/>
  </dubbo:application>
  <dubbo:registry address="zookeeper://${ZOOKEEPER}" timeout="60000"/>

  <dubbo:reference id="greeter" interface="example.Greeter" timeout="60000"/>
</beans>
