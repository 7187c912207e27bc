package io.concurrentpq.stress;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.concurrentpq.contract.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles and runs the Java blocks of the manual's pages. */
@Tag("own-jvm")
class ManualPagesTest {
  private static final String IMPORTS =
      Stream.of(
              "com.netflix.concurrency.limits.limit",
              "com.sun.net.httpserver",
              "com.zaxxer.hikari",
              "io.concurrentpq",
              "io.concurrentpq.bgpq",
              "io.concurrentpq.blocking",
              "io.concurrentpq.fair",
              "io.concurrentpq.partition",
              "io.concurrentpq.testing",
              "io.concurrentpq.worklist",
              "io.micrometer.core.instrument",
              "io.micrometer.core.instrument.binder.jvm",
              "io.micrometer.core.instrument.simple",
              "java.io",
              "java.net",
              "java.net.http",
              "java.sql",
              "java.time",
              "java.util",
              "java.util.concurrent",
              "java.util.concurrent.atomic",
              "java.util.function",
              "java.util.stream",
              "reactor.core",
              "reactor.core.publisher",
              "reactor.core.scheduler")
          .collect(joining(".*; import ", "import ", ".*;"));

  /**
   * Fails unless the output is what the comments "prints: TEXT" claim. A block that starts with the
   * comment "JDK 21" is left out on an older one.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "concurrent-pq.md",
        "delay-pq.md",
        "fair-execution.md",
        "manual-time.md",
        "priority-executor.md",
        "priority-scheduler.md",
        "priority-semaphore.md",
        "recipes.md",
        "replacing-pbq.md",
        "searches.md"
      })
  void examplesPrintWhatTheyClaim(String page, @TempDir Path folder) throws Exception {
    String body =
        groups("(?s)```java\n(.*?)```", Files.readString(Path.of("../docs", page)))
            .filter(code -> Runtime.version().feature() >= 21 || !code.startsWith("// JDK 21"))
            .collect(joining("}{", "{", "}"));
    Files.writeString(
        folder.resolve("Page.java"),
        IMPORTS
            + "class Page { public static void main(String[] a) throws Exception {"
            + body
            + "}}");
    List<String> claims = groups("// prints: (.*)", body).toList();
    assertFalse(claims.isEmpty(), page + " claims nothing");
    List<String> flags = List.of("-XX:TieredStopAtLevel=1", "-Dslf4j.internal.verbosity=ERROR");
    assertEquals(claims, Jvm.run(folder, flags, "Page.java").lines().toList(), page);
  }

  private static Stream<String> groups(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }
}
