<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.concurrentpq</groupId>
    <artifactId>concurrentpq-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>concurrentpq-spring</artifactId>
  <name>ConcurrentPQ Spring</name>
  <description>Spring's task executor and task scheduler, with priorities</description>

  <properties>
    <mutation.skip>false</mutation.skip>
    <spring.version>7.1.1</spring.version>
    <spring-boot.version>4.2.1</spring-boot.version>
    <!-- The tests mostly load classes, which the optimizing compiler only slows down. -->
    <test.jvmArgs>${test.heap} -XX:TieredStopAtLevel=1</test.jvmArgs>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-blocking</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-context</artifactId>
      <version>${spring.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-core</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-testing</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-actuator</artifactId>
      <version>${spring-boot.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- The older of the two lines that we support. -->
    <profile>
      <id>spring-6</id>
      <properties>
        <spring.version>6.2.19</spring.version>
        <spring-boot.version>3.5.16</spring-boot.version>
      </properties>
    </profile>
  </profiles>
</project>
