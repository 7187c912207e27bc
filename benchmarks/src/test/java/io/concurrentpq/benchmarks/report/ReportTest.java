package io.concurrentpq.benchmarks.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Fork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final Set<String> PAGES =
      Set.of(
          "queues.md",
          "batches.md",
          "pools.md",
          "timers.md",
          "searches.md",
          "fair.md",
          "semaphore.md");

  @TempDir Path folder;
  private final FakeInstruments instruments = new FakeInstruments();

  @Test
  void everyCellExistsAndEveryPageRenders() throws IOException {
    assertEquals(0, run(instruments));

    assertEquals(PAGES, pages());
    assertEquals(Set.of(2, 3), Set.copyOf(instruments.forks.values()));
    for (String page : PAGES) {
      String text = Files.readString(folder.resolve(page));
      assertFalse(text.contains("after round"), page);
      assertTrue(text.contains("× ("), page);
      assertRowsFitTheirTables(text);
    }
  }

  @Test
  void aQuickRunGivesFewerCellsOneFork() throws IOException {
    assertEquals(0, run(instruments, "--quick"));
    assertEquals(PAGES, pages());
    assertEquals(Set.of(1), Set.copyOf(instruments.forks.values()));

    FakeInstruments full = new FakeInstruments();
    run(full, "--forks", "1");
    assertTrue(instruments.forks.size() < full.forks.size() * 2 / 3);
  }

  @Test
  void theForksAskedForGoToEveryCellButNotToObservations() {
    run(instruments, "--only", "timers", "--forks", "4");

    assertEquals(Set.of(4), Set.copyOf(instruments.forks.values()));
    assertEquals(2, instruments.observations);
  }

  @Test
  void theBatchesPageSaysSoIfOneTbbIsMissing() throws IOException {
    FakeInstruments withoutTbb =
        new FakeInstruments() {
          @Override
          public List<Double> observe(Observation observation) {
            return List.of();
          }
        };

    assertEquals(0, run(withoutTbb, "--only", "batches"));
    assertEquals(Set.of("batches.md"), pages());
    String text = Files.readString(folder.resolve("batches.md"));
    assertTrue(text.contains("oneTBB was not run"), text);
    assertRowsFitTheirTables(text);
  }

  @Test
  void releasedNamesWriteTheirOwnFiles() throws IOException {
    assertEquals(
        0, run(instruments, "--quick", "--only", "targets,features,MATRIX,behaviour,applications"));

    assertEquals(
        Set.of("targets.md", "features.md", "matrix.md", "behaviour.md", "applications.md"),
        pages());
    for (String chart : List.of("jobs", "latency", "rank-error", "wasted-work")) {
      assertTrue(Files.exists(folder.resolve(chart + ".png")), chart);
    }
  }

  @Test
  void aCellThatFailsOnceIsRunAgain() throws IOException {
    FakeInstruments failing = failingTasks(1);

    assertEquals(0, run(failing, "--only", "pools,fair"));
    assertEquals(Set.of("pools.md", "fair.md"), pages());
    assertEquals(Set.of(2), Set.copyOf(failing.forks.values()));
  }

  @Test
  void aCellThatAlwaysFailsCostsOnlyItsPage() throws IOException {
    assertEquals(1, run(failingTasks(Integer.MAX_VALUE), "--only", "pools,fair"));
    assertEquals(Set.of("fair.md"), pages());
  }

  private static FakeInstruments failingTasks(int times) {
    return new FakeInstruments() {
      private int failures;

      @Override
      public Fork fork(Cell cell) {
        if (cell.benchmark().startsWith("Tasks.") && failures++ < times) {
          throw new IllegalStateException("could not run " + cell);
        }
        return super.fork(cell);
      }
    };
  }

  private int run(FakeInstruments fake, String... args) {
    return Report.run(
        fake,
        Stream.concat(Stream.of("--out", folder.toString()), Stream.of(args))
            .toArray(String[]::new));
  }

  private Set<String> pages() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".md"))
          .collect(Collectors.toSet());
    }
  }

  private static void assertRowsFitTheirTables(String page) {
    for (String block : page.split("\n\n", -1)) {
      long widths =
          block.lines().map(line -> line.chars().filter(c -> c == '|').count()).distinct().count();
      assertEquals(1, widths, block);
    }
  }
}
