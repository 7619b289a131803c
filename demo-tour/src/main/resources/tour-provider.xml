<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="
         http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
         http://www.springframework.org/schema/context http://www.springframework.org/schema/context/spring-context.xsd
         http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">

  <context:property-placeholder/>

  <!-- Three roots in one ZooKeeper. Only zone-aware uses near and far. -->
  <dubbo:registry id="main" address="zookeeper://${demo.zookeeper}" timeout="30000"/>
  <dubbo:registry id="${demo.zone}" address="zookeeper://${demo.zookeeper}" timeout="30000" group="${demo.zone}"/>

  <dubbo:application name="tour-provider" registry="main"/>
  <dubbo:protocol name="dubbo" host="127.0.0.1" port="${demo.port}"/>

  <bean id="probe" class="io.covey.demo.tour.FaultyProvider">
    <constructor-arg value="${demo.name}"/>
    <constructor-arg value="${demo.ledger}"/>
  </bean>

  <dubbo:service interface="io.covey.demo.tour.Probe" ref="probe"/>
  <dubbo:service interface="io.covey.demo.tour.Probe" ref="probe" group="${demo.name}"/>
  <dubbo:service interface="io.covey.demo.tour.Probe" ref="probe" group="zoned" registry="${demo.zone}"/>
  <dubbo:service interface="io.covey.demo.tour.Probe" ref="probe" group="background" cluster="failback" timeout="1000">
    <dubbo:parameter key="failback.period" value="500"/>
  </dubbo:service>
</beans>
