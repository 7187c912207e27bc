package io.concurrentpq.benchmarks.queues;

/** The element of a queue that has no separate keys. */
record Element(long key, Object value) implements Comparable<Element> {
  @Override
  public int compareTo(Element other) {
    return Long.compare(key, other.key);
  }
}
