package io.concurrentpq.benchmarks.report;

import io.concurrentpq.benchmarks.KeyPattern;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One JMH configuration. {@code benchmark} is {@code Class.method}.
 *
 * @param vectors whether its JVM gets the flag for the Vector API
 */
record Cell(String benchmark, int threads, Map<String, String> params, boolean vectors) {
  static final int THOUSAND = 1_000;
  static final int MILLION = 1_000_000;
  static final int TEN_MILLION = 10_000_000;
  static final String KEYED = "blocking-keyed";
  static final String COMPARATOR = "blocking-comparator";
  static final List<Integer> THREADS = List.of(1, 2, 8);

  static Cell of(String benchmark, int threads) {
    return new Cell(benchmark, threads, Map.of(), false);
  }

  static Cell jobs(String queue, int size, int threads) {
    return of("Jobs.single", threads).with("size", size).with("keys", KeyPattern.UNIFORM).on(queue);
  }

  static Cell hold(String queue, int size, int threads) {
    return jobs(queue, size, threads).as("Hold.single");
  }

  Cell with(String param, Object value) {
    Map<String, String> more = new TreeMap<>(params);
    more.put(param, value.toString());
    return new Cell(benchmark, threads, more, vectors);
  }

  /** Only the batched heap gets the flag. */
  Cell on(String queue) {
    boolean batched = Names.of(queue).contains("vectors");
    return new Cell(benchmark, threads, with("queue", queue).params, batched);
  }

  Cell as(String otherBenchmark) {
    return new Cell(otherBenchmark, threads, params, vectors);
  }

  Cell withVectors() {
    return new Cell(benchmark, threads, params, true);
  }

  String queue() {
    return params.getOrDefault("queue", "");
  }
}
