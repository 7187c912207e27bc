package io.concurrentpq.testing;

import io.concurrentpq.partition.internal.Node;
import java.time.Instant;

/** The position of one run of a task in the order of all runs: by time, and then by arrival. */
final class Deadline extends Node<ManualTask<?>> {
  // Not an Instant, which would cost each comparison a second cache miss.
  private final long second;
  private final int nano;
  private final long arrival;

  Deadline(Instant time, long arrival) {
    this.second = time.getEpochSecond();
    this.nano = time.getNano();
    this.arrival = arrival;
  }

  static int compare(Deadline a, Deadline b) {
    if (a.second != b.second) {
      return Long.compare(a.second, b.second);
    }
    return a.nano != b.nano ? Integer.compare(a.nano, b.nano) : Long.compare(a.arrival, b.arrival);
  }

  Instant time() {
    return Instant.ofEpochSecond(second, nano);
  }

  /** As in the JDK, a periodic task keeps its first arrival for breaking ties. */
  Deadline movedTo(Instant time) {
    return new Deadline(time, arrival);
  }
}
