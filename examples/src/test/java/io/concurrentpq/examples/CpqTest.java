package io.concurrentpq.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpqTest {

  @ParameterizedTest
  @ValueSource(strings = {"demo", "sssp", "astar", "knapsack", "simulate"})
  void helpHasExamples(String command) {
    String help = Cli.run(command, "--help").out();
    assertTrue(help.contains("Examples:") && help.contains("  cpq " + command), help);
  }

  @Test
  void simulateRunsEveryEventAndChecksItsOptions() {
    assertEquals(
        "500", Cli.run("simulate", "--events", 500, "--distance", 1, "--json").field("events"));
    Cli.run("simulate", "--events", 1_000_000, "--dependents", 1000)
        .assertRefused("--dependents must be from 0 to 200");
  }

  @Test
  void progressShowsOnlyOnATerminalAndCleansUp() {
    StringWriter shown = new StringWriter();
    StringWriter hidden = new StringWriter();
    try (Progress off = new Progress(new PrintWriter(hidden), false);
        Progress on = new Progress(new PrintWriter(shown), true)) {
      off.show(() -> "working");
      on.show(() -> "working");
      Threads.await(() -> shown.toString().contains("working"));
    }
    assertTrue(shown.toString().endsWith("\r\033[K"));
    assertEquals("", hidden.toString());
  }
}
