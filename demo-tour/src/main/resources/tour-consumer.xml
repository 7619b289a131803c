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
  <dubbo:registry id="far" address="zookeeper://${demo.zookeeper}" timeout="30000" group="far"/>
  <dubbo:registry id="near" address="zookeeper://${demo.zookeeper}" timeout="30000" group="near" preferred="true"/>

  <dubbo:application name="tour-consumer" registry="main">
    <dubbo:parameter key="host" value="127.0.0.1"/>
  </dubbo:application>

  <!-- Timeouts are short only where a row waits for one, so that a busy machine changes no outcome. -->
  <dubbo:consumer loadbalance="inorder" timeout="30000">
    <dubbo:reference id="failover" interface="io.covey.demo.tour.Probe" cluster="failover" retries="2" timeout="5000"/>
    <dubbo:reference id="failfast" interface="io.covey.demo.tour.Probe" cluster="failfast" timeout="1000"/>
    <dubbo:reference id="failsafe" interface="io.covey.demo.tour.Probe" cluster="failsafe" timeout="1000"/>
    <dubbo:reference id="forking" interface="io.covey.demo.tour.Probe" cluster="forking" forks="3"/>
    <dubbo:reference id="broadcast" interface="io.covey.demo.tour.Probe" cluster="broadcast"/>
    <dubbo:reference id="available" interface="io.covey.demo.tour.Probe" cluster="available"/>
    <dubbo:reference id="mycluster" interface="io.covey.demo.tour.Probe" cluster="mycluster"/>
    <dubbo:reference id="mock" interface="io.covey.demo.tour.Probe" mock='fail:return ["spare"]' timeout="1000"/>

    <!-- A single call has no history to take the delay from, and has earned only a tenth of a hedge. -->
    <dubbo:reference id="hedging" interface="io.covey.demo.tour.Probe" cluster="hedging">
      <dubbo:parameter key="hedge.delay" value="1000"/>
      <dubbo:parameter key="hedge.percent" value="100"/>
    </dubbo:reference>

    <!-- Several groups make a reference mergeable, and several registries make it zone-aware. -->
    <dubbo:reference id="mergeable" interface="io.covey.demo.tour.Probe" group="A,B,C" merger="true">
      <dubbo:parameter key="merger.partial" value="true"/>
    </dubbo:reference>
    <dubbo:reference id="zone-aware" interface="io.covey.demo.tour.Probe" group="zoned" registry="far,near"/>
  </dubbo:consumer>

  <!-- Its strategy and timeout come from the service, in tour-provider.xml. -->
  <dubbo:reference id="failback" interface="io.covey.demo.tour.Probe" group="background" loadbalance="inorder"/>
</beans>
