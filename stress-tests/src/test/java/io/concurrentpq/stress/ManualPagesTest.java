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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the Java blocks of a manual page. */
@Tag("own-jvm")
class ManualPagesTest {
  private static final List<String> USUAL_PACKAGES =
      List.of("java.time", "java.util", "java.util.concurrent", "java.util.concurrent.atomic");

  @Test
  void concurrentPq(@TempDir Path folder) throws Exception {
    check(
        Path.of("../docs/concurrent-pq.md"),
        folder,
        "io.concurrentpq",
        "io.concurrentpq.bgpq",
        "io.concurrentpq.partition");
  }

  @Test
  void searches(@TempDir Path folder) throws Exception {
    check(Path.of("../docs/searches.md"), folder, "io.concurrentpq.worklist");
  }

  @Test
  void prioritySemaphore(@TempDir Path folder) throws Exception {
    check(
        Path.of("../docs/priority-semaphore.md"),
        folder,
        "com.netflix.concurrency.limits.limit",
        "com.zaxxer.hikari",
        "io.concurrentpq.blocking",
        "io.micrometer.core.instrument",
        "io.micrometer.core.instrument.simple",
        "java.sql",
        "java.util.function",
        "reactor.core",
        "reactor.core.publisher");
  }

  @Test
  void manualTime(@TempDir Path folder) throws Exception {
    check(Path.of("../docs/manual-time.md"), folder, "io.concurrentpq.testing");
  }

  @Test
  void fairExecution(@TempDir Path folder) throws Exception {
    check(
        Path.of("../docs/fair-execution.md"),
        folder,
        "com.sun.net.httpserver",
        "io.concurrentpq.blocking",
        "io.concurrentpq.fair",
        "io.concurrentpq.testing",
        "io.micrometer.core.instrument",
        "io.micrometer.core.instrument.simple",
        "java.io",
        "java.net",
        "java.net.http",
        "java.util.function");
  }

  /**
   * Fails unless the output is what the comments "prints: TEXT" claim. A block that starts with the
   * comment "JDK 21" is left out on an older one.
   */
  private static void check(Path page, Path folder, String... packages) throws Exception {
    String body =
        groups("(?s)```java\n(.*?)```", Files.readString(page))
            .filter(code -> Runtime.version().feature() >= 21 || !code.startsWith("// JDK 21"))
            .collect(joining("}{", "{", "}"));
    String imports =
        Stream.concat(USUAL_PACKAGES.stream(), Stream.of(packages))
            .collect(joining(".*; import ", "import ", ".*;"));
    Files.writeString(
        folder.resolve("Page.java"),
        imports
            + "class Page { public static void main(String[] a) throws Exception {"
            + body
            + "}}");
    List<String> claims = groups("// prints: (.*)", body).toList();
    assertFalse(claims.isEmpty(), page + " claims nothing");
    List<String> flags = List.of("-XX:TieredStopAtLevel=1", "-Dslf4j.internal.verbosity=ERROR");
    assertEquals(claims, Jvm.run(folder, flags, "Page.java").lines().toList());
  }

  private static Stream<String> groups(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }
}
