package io.concurrentpq.benchmarks.report.measure;

/** What one JVM measured of a cell. */
public interface Fork {

  /** Returns the mean time for an operation, of all threads together. */
  double nanos();

  /** Returns a counter's or a profiler's figure in each iteration. */
  Figure counter(String name);

  /** Needs a {@linkplain Cell#sampled() sampled} cell. */
  double percentileNanos(double percentile);

  /** Returns the least that any thread did in any iteration, as a share of an even part. */
  double slowestShare();
}
