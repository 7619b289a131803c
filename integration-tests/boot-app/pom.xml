<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.covey</groupId>
    <artifactId>covey-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>boot-app</artifactId>
  <packaging>pom</packaging>
  <description>One Spring Boot application, built and tested on each line of Boot</description>

  <modules>
    <module>boot-3</module>
    <module>boot-4</module>
  </modules>

  <profiles>
    <profile>
      <id>matrix</id>
      <modules>
        <module>boot-2.5</module>
        <module>boot-2.7</module>
        <module>boot-3.0</module>
        <module>boot-nacos</module>
      </modules>
    </profile>
  </profiles>
</project>
