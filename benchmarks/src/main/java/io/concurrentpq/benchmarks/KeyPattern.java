package io.concurrentpq.benchmarks;

/** How a workload chooses its keys. */
public enum KeyPattern {
  /** The deleted key plus a uniform increment. */
  UNIFORM,
  /** Each key is the largest so far. */
  ASCENDING,
  /** Each key is the smallest so far. At constant size that is a stack of depth one. */
  DESCENDING,
  /** Nine keys in ten land among the first few entries of a million, and the rest anywhere. */
  SKEWED,
  /** Runs of a thousand keys, each close round one of a few distant values. */
  BURSTS,
  /** The deleted key plus 0 to 7. */
  FEW_DISTINCT,
  /** Rising for half a million keys, and then falling. */
  ORGAN_PIPE,
  ALL_EQUAL,
  TWO_VALUED,
  /** Keys of every magnitude, each as likely. */
  GEOMETRIC,
  /** Keys at the two ends of the range of a {@code long}, and round zero. */
  EXTREME
}
