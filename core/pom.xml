<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.concurrentpq</groupId>
    <artifactId>concurrentpq-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>concurrentpq-core</artifactId>
  <name>ConcurrentPQ Core</name>
  <description>The interfaces, key mappings and waiting policy that every queue shares</description>

  <dependencies>
    <!-- Only to compile LockWaitsIntegration, which BlockHound finds if a program has it. -->
    <dependency>
      <groupId>io.projectreactor.tools</groupId>
      <artifactId>blockhound</artifactId>
      <version>1.0.15.RELEASE</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>contract-suite</id>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
