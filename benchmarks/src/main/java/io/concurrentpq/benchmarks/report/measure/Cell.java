package io.concurrentpq.benchmarks.report.measure;

import java.util.Map;
import java.util.TreeMap;

/**
 * One JMH configuration. {@code benchmark} is {@code Class.method}.
 *
 * @param sampled whether single operations are timed, for their percentiles
 */
public record Cell(String benchmark, int threads, Map<String, String> params, boolean sampled) {

  public static Cell of(String benchmark, int threads) {
    return new Cell(benchmark, threads, Map.of(), false);
  }

  public Cell with(String param, Object value) {
    Map<String, String> more = new TreeMap<>(params);
    more.put(param, value.toString());
    return new Cell(benchmark, threads, more, sampled);
  }

  public Cell on(String queue) {
    return with("queue", queue);
  }

  public Cell as(String otherBenchmark) {
    return new Cell(otherBenchmark, threads, params, sampled);
  }

  public Cell withSampling() {
    return new Cell(benchmark, threads, params, true);
  }

  /** Returns the name of the queue, pool or scheduler under measurement. */
  public String queue() {
    return params.getOrDefault("queue", params.getOrDefault("pool", ""));
  }

  /** Only the batched heap's JVMs get the flag for the Vector API. */
  boolean needsVectors() {
    return benchmark.startsWith("RootLockShare.")
        || (queue().startsWith("bgpq") && !queue().endsWith("-scalar"));
  }
}
