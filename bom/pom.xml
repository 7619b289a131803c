<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, whose third-party versions would be imposed on whoever imports it. -->
  <groupId>io.covey</groupId>
  <artifactId>bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>Keeps Covey's libraries at one version</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>cluster-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>cluster-support</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>registry-support</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>registry-zookeeper</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>registry-nacos</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>rpc-netty</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>bootstrap</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>config-spring</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>compat-dubbo</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.covey</groupId>
        <artifactId>testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <!-- For the goals that are run on the whole checkout. An import takes none of this. -->
  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
