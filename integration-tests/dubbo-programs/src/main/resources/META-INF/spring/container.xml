<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans" xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
                           http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">
  <bean class="org.apache.dubbo.config.ApplicationConfig">
    <property name="name" value="container"/>
  </bean>
  <dubbo:registry address="N/A"/>
  <dubbo:protocol name="dubbo" port="20995"/>
  <dubbo:consumer timeout="20000" check="false"/>

  <bean id="clerk" class="example.programs.Clerk">
    <constructor-arg value="xml"/>
  </bean>
  <bean id="caller" class="example.programs.XmlCaller"/>
  <dubbo:service interface="example.programs.Desk" ref="clerk"/>
  <dubbo:reference id="desk" interface="example.programs.Desk" url="dubbo://127.0.0.1:20995">
    <dubbo:method name="ask" oninvoke="caller.before" onthrow="caller.threw"/>
  </dubbo:reference>
</beans>
