package io.concurrentpq.benchmarks;

/** How a workload chooses its keys. */
public enum KeyPattern {
  /** The deleted key plus a uniform increment. */
  UNIFORM,
  /** Each key is the largest so far. */
  ASCENDING,
  /** Each key is the smallest so far. */
  DESCENDING,
  /** Nine increments in ten are a thousand times shorter. */
  SKEWED,
  /** The deleted key plus 0 to 7. */
  FEW_DISTINCT
}
