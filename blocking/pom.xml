<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.concurrentpq</groupId>
    <artifactId>concurrentpq-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>concurrentpq-blocking</artifactId>
  <description>A replacement for PriorityBlockingQueue, and a priority executor</description>

  <properties>
    <failOnWarning>${incubator.failOnWarning}</failOnWarning>
    <test.jvmArgs>${test.heap} --add-modules=jdk.incubator.vector</test.jvmArgs>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-bgpq</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-core</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava-testlib</artifactId>
      <version>33.5.0-jre</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
