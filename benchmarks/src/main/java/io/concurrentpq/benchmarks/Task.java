package io.concurrentpq.benchmarks;

/** The element of a queue that has no separate keys. */
record Task(long key, Object value) implements Comparable<Task> {
  @Override
  public int compareTo(Task other) {
    return Long.compare(key, other.key);
  }
}
