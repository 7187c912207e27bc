<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" child.project.url.inherit.append.path="false">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.concurrentpq</groupId>
  <artifactId>concurrentpq-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>ConcurrentPQ</name>
  <description>Concurrent priority queues for Java</description>
  <url>${release.url}</url>
  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>
  <developers>
    <developer>
      <name>${release.developer.name}</name>
      <email>${release.developer.email}</email>
    </developer>
  </developers>
  <scm child.scm.url.inherit.append.path="false" child.scm.connection.inherit.append.path="false">
    <url>${release.url}</url>
    <connection>scm:git:${release.git.url}</connection>
  </scm>

  <modules>
    <module>core</module>
    <module>bgpq</module>
    <module>partition</module>
    <module>champ</module>
    <module>skiplist</module>
    <module>worklist</module>
    <module>blocking</module>
    <module>testing</module>
    <module>fair</module>
    <module>spring</module>
    <module>bom</module>
    <module>examples</module>
    <module>benchmarks</module>
    <module>stress-tests</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-12-20T00:00:00Z</project.build.outputTimestamp>
    <maven.compiler.release>17</maven.compiler.release>
    <jmh.version>1.37</jmh.version>
    <!-- The last releases of Error Prone and google-java-format that run on JDK 17. -->
    <errorprone.version>2.42.0</errorprone.version>
    <google-java-format.version>1.28.0</google-java-format.version>
    <errorprone.args>-Xplugin:ErrorProne -XepExcludedPaths:.*/target/generated-.*</errorprone.args>
    <!-- "exports" objects only to JSpecify's annotations, which users need not have. -->
    <javac.lint>-Xlint:all,-exports,-module,-processing,-serial</javac.lint>
    <!-- The exported packages, whose Javadoc must be complete. javac allows no spaces here. -->
    <doclint.packages>io.concurrentpq,io.concurrentpq.bgpq,io.concurrentpq.blocking,io.concurrentpq.champ,io.concurrentpq.fair,io.concurrentpq.partition,io.concurrentpq.skiplist,io.concurrentpq.spring,io.concurrentpq.testing,io.concurrentpq.worklist</doclint.packages>
    <!-- JDK 17 cannot silence its warning about incubator modules, so modules that see the Vector
         API set failOnWarning to this. They are held to it on JDK 25. -->
    <incubator.failOnWarning>false</incubator.failOnWarning>
    <failOnWarning>true</failOnWarning>
    <maven.javadoc.failOnWarnings>true</maven.javadoc.failOnWarnings>
    <test.jvmArgs>${test.heap}</test.jvmArgs>
    <test.timeout>5m</test.timeout>
    <test.excludedTags>soak</test.excludedTags>
    <test.heap>-Xmx2g</test.heap>
    <test.forks>2</test.forks>
    <!-- Lengthens the random and stress tests, through Rounds. -->
    <test.effort>1</test.effort>
    <mutation.skip>true</mutation.skip>
    <!-- Modules that are not published leave this empty, and skip bnd. -->
    <bundle.manifest>${project.build.directory}/bundle/MANIFEST.MF</bundle.manifest>
    <!-- The owner sets these four for a release. See docs/contributing.md. -->
    <release.url/>
    <release.git.url/>
    <release.developer.name/>
    <release.developer.email/>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.4</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>io.concurrentpq</groupId>
        <artifactId>concurrentpq-core</artifactId>
        <version>${project.version}</version>
        <type>test-jar</type>
        <scope>test</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>com.google.errorprone</groupId>
      <artifactId>error_prone_annotations</artifactId>
      <version>2.41.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
          <configuration>
            <!-- The shade plugin must start from a fresh jar. -->
            <forceCreation>true</forceCreation>
          </configuration>
          <executions>
            <execution>
              <id>default-jar</id>
              <configuration>
                <archive>
                  <manifestFile>${bundle.manifest}</manifestFile>
                </archive>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.14.1</version>
          <configuration>
            <proc>full</proc>
            <compilerArgs>
              <!-- By default a string's + is linked when first run. If the stack overflows in that,
                   every later + of the program fails. -->
              <arg>-XDstringConcat=inline</arg>
            </compilerArgs>
          </configuration>
          <executions>
            <execution>
              <id>default-testCompile</id>
              <configuration>
                <useModulePath>false</useModulePath>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <useModulePath>false</useModulePath>
            <argLine>${test.jvmArgs}</argLine>
            <forkCount>${test.forks}</forkCount>
            <excludedGroups>${test.excludedTags}</excludedGroups>
            <systemPropertyVariables>
              <test.effort>${test.effort}</test.effort>
              <!-- A hung queue fails its test, with a thread dump. -->
              <junit.jupiter.execution.timeout.default>${test.timeout}</junit.jupiter.execution.timeout.default>
              <junit.jupiter.execution.timeout.thread.mode.default>SEPARATE_THREAD</junit.jupiter.execution.timeout.thread.mode.default>
              <junit.jupiter.execution.timeout.threaddump.enabled>true</junit.jupiter.execution.timeout.threaddump.enabled>
            </systemPropertyVariables>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.6.1</version>
          <executions>
            <execution>
              <goals>
                <goal>shade</goal>
              </goals>
              <configuration>
                <outputFile>${project.build.directory}/${runnable.name}.jar</outputFile>
                <createDependencyReducedPom>false</createDependencyReducedPom>
                <transformers>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheLicenseResourceTransformer"/>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"/>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                    <mainClass>${runnable.main}</mainClass>
                  </transformer>
                </transformers>
                <filters>
                  <filter>
                    <artifact>*:*</artifact>
                    <excludes>
                      <exclude>**/module-info.class</exclude>
                      <exclude>META-INF/MANIFEST.MF</exclude>
                      <exclude>META-INF/DEPENDENCIES</exclude>
                    </excludes>
                  </filter>
                </filters>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <!-- Writes the OSGi headers. It exports what module-info.java exports. -->
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <version>7.1.0</version>
        <configuration>
          <!-- Not among the classes, where the next build would read it and write other bytes. -->
          <manifestPath>${bundle.manifest}</manifestPath>
          <bnd><![CDATA[
            Bundle-SymbolicName: ${replacestring;${project.artifactId};concurrentpq-;io.concurrentpq.}
            Bundle-Developers:
            -exportcontents: io.concurrentpq.(internal|partition.internal);x-internal:=true, \
              !*.internal*, io.concurrentpq*
            Import-Package: io.concurrentpq*.internal;version="[${project.version},${project.version}]", \
              (com.sun.management|jdk.incubator.vector|reactor.blockhound*);resolution:=optional, \
              !org.jspecify*, *
            -fixupmessages: "Unused*", "Export * private references"
            -noextraheaders: true
            -noimportjava: true
            -nosubstitution: true
            -removeheaders: Bundle-Developers, Bundle-DocURL, Bundle-SCM, Private-Package
          ]]></bnd>
        </configuration>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>bnd-process</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>soak</id>
      <properties>
        <test.excludedTags>nothing</test.excludedTags>
        <test.heap>-Xmx12g</test.heap>
        <test.forks>1</test.forks>
        <test.effort>10</test.effort>
        <test.timeout>60m</test.timeout>
        <ttl.version>2.14.5</ttl.version>
        <otel.version>2.34.0</otel.version>
        <agents.folder>${project.build.directory}/agents</agents.folder>
      </properties>
      <!-- Runs each suite once more, at its usual length, under two agents that rewrite the JDK's pools. -->
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <version>3.9.0</version>
            <executions>
              <execution>
                <id>agents</id>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>copy</goal>
                </goals>
                <configuration>
                  <outputDirectory>${agents.folder}</outputDirectory>
                  <artifactItems>
                    <artifactItem>
                      <groupId>com.alibaba</groupId>
                      <artifactId>transmittable-thread-local</artifactId>
                      <version>${ttl.version}</version>
                    </artifactItem>
                    <artifactItem>
                      <groupId>io.opentelemetry.javaagent</groupId>
                      <artifactId>opentelemetry-javaagent</artifactId>
                      <version>${otel.version}</version>
                    </artifactItem>
                  </artifactItems>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>under-agents</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <argLine>
                    ${test.jvmArgs}
                    -javaagent:${agents.folder}/transmittable-thread-local-${ttl.version}.jar
                    -javaagent:${agents.folder}/opentelemetry-javaagent-${otel.version}.jar
                    -Dotel.traces.exporter=none -Dotel.metrics.exporter=none -Dotel.logs.exporter=none
                    -Dotel.javaagent.logging=none
                    -Dotel.instrumentation.common.default-enabled=false
                    -Dotel.instrumentation.executors.enabled=true
                  </argLine>
                  <!-- A JVM that a test starts would not have the agents. A test tagged no-agents
                       checks something that the agents change in the JDK's classes too. Lincheck's model
                       checker instruments OpenTelemetry's agent, and crashes inside it. -->
                  <excludedGroups>soak,own-jvm,no-agents,model-checking</excludedGroups>
                  <reportNameSuffix>agents</reportNameSuffix>
                  <systemPropertyVariables>
                    <test.effort>1</test.effort>
                    <junit.jupiter.execution.timeout.default>5m</junit.jupiter.execution.timeout.default>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <id>release</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.3.1</version>
            <executions>
              <execution>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.11.2</version>
            <configuration>
              <doclint>all</doclint>
              <!-- Otherwise the packages that are exported only to our own modules are included. -->
              <excludePackageNames>*.internal:*.internal.*</excludePackageNames>
              <notimestamp>true</notimestamp>
              <detectOfflineLinks>false</detectOfflineLinks>
              <quiet>true</quiet>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <!-- Writes the properties' values into the published POM. -->
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>flatten-maven-plugin</artifactId>
            <version>1.7.3</version>
            <configuration>
              <flattenMode>ossrh</flattenMode>
              <updatePomFile>true</updatePomFile>
            </configuration>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>flatten</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <!-- The parent is built first, so one check stops the whole release. -->
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
            <version>3.6.2</version>
            <inherited>false</inherited>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>enforce</goal>
                </goals>
                <configuration>
                  <skip>${gpg.skip}</skip>
                  <rules>
                    <requireProperty>
                      <property>release.url</property>
                      <regex>.+</regex>
                      <regexMessage>Set release.url for a signed release: see docs/contributing.md.</regexMessage>
                    </requireProperty>
                    <requireProperty>
                      <property>release.git.url</property>
                      <regex>.+</regex>
                      <regexMessage>Set release.git.url for a signed release: see docs/contributing.md.</regexMessage>
                    </requireProperty>
                    <requireProperty>
                      <property>release.developer.name</property>
                      <regex>.+</regex>
                      <regexMessage>Set release.developer.name for a signed release: see docs/contributing.md.</regexMessage>
                    </requireProperty>
                    <requireProperty>
                      <property>release.developer.email</property>
                      <regex>.+</regex>
                      <regexMessage>Set release.developer.email for a signed release: see docs/contributing.md.</regexMessage>
                    </requireProperty>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-gpg-plugin</artifactId>
            <version>3.2.8</version>
            <executions>
              <execution>
                <goals>
                  <goal>sign</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- mvn -Pmutation -Dquick -DskipTests -pl blocking,fair -am verify -->
    <profile>
      <id>mutation</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <skip>${mutation.skip}</skip>
              <skipTests>false</skipTests>
              <mutationThreshold>85</mutationThreshold>
              <threads>2</threads>
              <timeoutConstant>1500</timeoutConstant>
              <outputFormats>HTML,CSV</outputFormats>
              <!-- Another JVM would not have the mutant, and each survivor runs every other test. -->
              <excludedGroups>own-jvm,heavy,soak</excludedGroups>
              <jvmArgs>
                <value>-Xmx512m</value>
                <value>-XX:+UseSerialGC</value>
                <value>-Dtest.brevity=5</value>
                <!-- Each mutant voids the compiled code, so C2 would take half the time for nothing. -->
                <value>-XX:TieredStopAtLevel=1</value>
              </jvmArgs>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Used by bin/api-check, which builds the baseline and passes its folder. -->
    <profile>
      <id>api-check</id>
      <activation>
        <property>
          <name>baseline</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.25.6</version>
            <configuration>
              <oldVersion>
                <file>
                  <path>${baseline}/${project.artifactId}.jar</path>
                </file>
              </oldVersion>
              <parameter>
                <accessModifier>protected</accessModifier>
                <onlyModified>true</onlyModified>
                <excludes>
                  <exclude>io.concurrentpq.internal</exclude>
                  <exclude>io.concurrentpq.bgpq.internal</exclude>
                  <exclude>io.concurrentpq.partition.internal</exclude>
                  <exclude>io.concurrentpq.blocking.internal</exclude>
                  <exclude>io.concurrentpq.fair.internal</exclude>
                  <exclude>io.concurrentpq.worklist.internal</exclude>
                  <!-- Public only as a member of an interface, which is itself hidden. -->
                  <exclude>io.concurrentpq.blocking.Store$Queued</exclude>
                </excludes>
                <!-- Old classes are loaded beside the new jars, where an internal one may have another name. -->
                <ignoreMissingClassesByRegularExpressions>
                  <regex>io\.concurrentpq\.(\w+\.)?internal\..*</regex>
                </ignoreMissingClassesByRegularExpressions>
                <ignoreMissingOldVersion>true</ignoreMissingOldVersion>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
              </parameter>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>cmp</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <id>jdk25</id>
      <activation>
        <jdk>[25,)</jdk>
      </activation>
      <properties>
        <javac.lint>-Xlint:all,-exports,-module,-processing,-serial,-incubating</javac.lint>
        <incubator.failOnWarning>true</incubator.failOnWarning>
      </properties>
    </profile>

    <!-- Error Prone and Spotless on all code, NullAway and doclint on the source. -Dquick leaves
         them out. -->
    <profile>
      <id>lint</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <failOnWarning>${failOnWarning}</failOnWarning>
              <compilerArgs combine.children="append">
                <arg>${javac.lint}</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>${errorprone.version}</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.12.10</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.args} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.concurrentpq -XepOpt:NullAway:CustomInitializerAnnotations=org.openjdk.jmh.annotations.Setup -XepOpt:NullAway:ExcludedFieldAnnotations=org.openjdk.jmh.annotations.Param,picocli.CommandLine</arg>
                    <arg>-Xdoclint:all/protected</arg>
                    <arg>-Xdoclint/package:${doclint.packages}</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.args} -Xep:NullAway:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.5.0</version>
            <configuration>
              <java>
                <googleJavaFormat>
                  <version>${google-java-format.version}</version>
                </googleJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
