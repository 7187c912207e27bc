<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.concurrentpq</groupId>
    <artifactId>concurrentpq-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>concurrentpq-bgpq</artifactId>
  <name>ConcurrentPQ Batched Heap</name>
  <description>The batched SIMD heap</description>

  <properties>
    <failOnWarning>${incubator.failOnWarning}</failOnWarning>
    <!-- The javadoc tool always warns about the incubator module. javac checks the same comments. -->
    <maven.javadoc.failOnWarnings>false</maven.javadoc.failOnWarnings>
    <test.jvmArgs>${test.heap} --add-modules=jdk.incubator.vector</test.jvmArgs>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.concurrentpq</groupId>
      <artifactId>concurrentpq-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jctools</groupId>
      <artifactId>jctools-core-jdk11</artifactId>
      <version>4.0.7</version>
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
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>four-lanes</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvmArgs} -XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2</argLine>
              <includes>
                <include>*KernelTest</include>
              </includes>
            </configuration>
          </execution>
          <execution>
            <id>two-lanes</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvmArgs} -XX:MaxVectorSize=16</argLine>
              <includes>
                <include>*KernelTest</include>
              </includes>
            </configuration>
          </execution>
          <execution>
            <id>no-flag</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.heap}</argLine>
              <includes>
                <include>KernelTest</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
