<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent, or importing this would import the versions of our test libraries too. -->
  <groupId>io.concurrentpq</groupId>
  <artifactId>concurrentpq-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>Matching versions of the ConcurrentPQ libraries</description>

  <dependencyManagement>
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
        <artifactId>concurrentpq-partition</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-champ</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-skiplist</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-worklist</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-blocking</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-testing</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-fair</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-spring</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
