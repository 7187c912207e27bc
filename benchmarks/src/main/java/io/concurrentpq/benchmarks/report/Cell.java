package io.concurrentpq.benchmarks.report;

import io.concurrentpq.benchmarks.KeyPattern;
import java.util.Map;
import java.util.TreeMap;

/** One JMH configuration. {@code benchmark} is {@code Class.method}. */
record Cell(String benchmark, int threads, Map<String, String> params) {
  static final int THOUSAND = 1_000;
  static final int MILLION = 1_000_000;
  static final int TEN_MILLION = 10_000_000;

  static Cell of(String benchmark, int threads) {
    return new Cell(benchmark, threads, Map.of());
  }

  static Cell hold(String queue, int size, int threads) {
    return of("Hold.single", threads).with("size", size).with("keys", KeyPattern.UNIFORM).on(queue);
  }

  Cell with(String param, Object value) {
    Map<String, String> more = new TreeMap<>(params);
    more.put(param, value.toString());
    return new Cell(benchmark, threads, more);
  }

  boolean has(String param, Object value) {
    return value.toString().equals(params.get(param));
  }

  Cell on(String queue) {
    return with("queue", queue);
  }

  Cell batched() {
    return new Cell("Hold.batch", threads, params);
  }
}
