package io.concurrentpq.spring.boot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("own-jvm")
class BootTest {

  @Test
  void anApplicationRunsByPriorityShowsItsMetersAndExitsGracefully() throws Exception {
    String output =
        Jvm.run(
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
            Application.class,
            "--spring.main.banner-mode=off",
            "--spring.task.execution.pool.core-size=1",
            "--spring.task.execution.thread-name-prefix=jobs-",
            "--spring.task.scheduling.thread-name-prefix=timers-");
    assertEquals(
        List.of(
            "taskExecutor: 1 active, 3 queued",
            "taskScheduler: 1 active, 3 queued",
            "[pay for acme on jobs-1, mail, index]",
            "[beat on timers-1, poll, sweep]",
            "finished during the exit",
            "finished during the exit"),
        output.lines().toList());
  }

  @Test
  void theManualQuotesThatApplication() throws Exception {
    Path source = Path.of("src/test/java", Application.class.getName().replace('.', '/') + ".java");
    String application = Files.readString(source).replaceAll("\\s", "");
    List<String> quotes =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/spring.md")))
            .results()
            .flatMap(block -> Pattern.compile("\n\n").splitAsStream(block.group(1)))
            .toList();
    assertFalse(quotes.isEmpty());
    quotes.forEach(quote -> assertTrue(application.contains(quote.replaceAll("\\s", "")), quote));
  }
}
