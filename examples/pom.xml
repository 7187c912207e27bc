<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.concurrentpq</groupId>
    <artifactId>concurrentpq-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>concurrentpq-examples</artifactId>
  <description>Solvers that use the queues, and the cpq command</description>

  <properties>
    <bnd.skip>true</bnd.skip>
    <bundle.manifest/>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <failOnWarning>${incubator.failOnWarning}</failOnWarning>
    <test.jvmArgs>${test.heap} --add-modules=jdk.incubator.vector -Ddata=${data}</test.jvmArgs>
    <data>${project.basedir}/../../shared/data</data>
    <runnable.name>cpq</runnable.name>
    <runnable.main>io.concurrentpq.examples.Cpq</runnable.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-skiplist</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-champ</artifactId>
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
      <artifactId>concurrentpq-worklist</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-core</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
