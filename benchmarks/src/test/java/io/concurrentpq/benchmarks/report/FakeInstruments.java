package io.concurrentpq.benchmarks.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.benchmarks.report.measure.Cell;
import io.concurrentpq.benchmarks.report.measure.Figure;
import io.concurrentpq.benchmarks.report.measure.Fork;
import io.concurrentpq.benchmarks.report.measure.Instruments;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Makes figures up, for cells whose benchmark and parameters JMH knows. */
class FakeInstruments implements Instruments {
  private static final Set<BenchmarkListEntry> BENCHMARKS =
      BenchmarkList.defaultList()
          .getAll(
              OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT), List.of());

  final Map<Cell, Integer> forks = new LinkedHashMap<>();
  int observations;
  private final SplittableRandom random = new SplittableRandom(1);

  @Override
  public Fork fork(Cell cell) {
    List<BenchmarkListEntry> matches =
        BENCHMARKS.stream()
            .filter(one -> one.getUsername().endsWith("." + cell.benchmark()))
            .toList();
    assertEquals(1, matches.size(), "benchmarks for " + cell);
    Set<String> params = matches.get(0).getParams().orElse(Map.of()).keySet();
    assertTrue(params.containsAll(cell.params().keySet()), cell + " may only set " + params);
    forks.merge(cell, 1, Integer::sum);
    return new FakeFork(cell, random.nextDouble(100, 200));
  }

  @Override
  public List<Double> observe(Observation observation) {
    observations++;
    return random.doubles(5, 1, 100).boxed().toList();
  }

  private record FakeFork(Cell cell, double nanos) implements Fork {
    @Override
    public Figure counter(String name) {
      return new Figure(List.of(nanos));
    }

    @Override
    public double percentileNanos(double percentile) {
      assertTrue(cell.sampled(), cell + " has no percentiles");
      return nanos * percentile;
    }

    @Override
    public double slowestShare() {
      return 0.5;
    }
  }
}
