<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.covey</groupId>
    <artifactId>benchmarks</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>benchmarks-bridge</artifactId>
  <description>The class path of a Covey JVM with a filter that was written for Dubbo</description>

  <dependencies>
    <dependency>
      <groupId>io.covey</groupId>
      <artifactId>benchmarks-covey</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.covey</groupId>
      <artifactId>compat-dubbo</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
