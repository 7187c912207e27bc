<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.concurrentpq</groupId>
    <artifactId>concurrentpq-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>concurrentpq-partition</artifactId>
  <name>ConcurrentPQ Partition Heap</name>
  <description>The partition heap: a double-ended queue that distributes its entries</description>

  <properties>
    <mutation.skip>false</mutation.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-core</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
