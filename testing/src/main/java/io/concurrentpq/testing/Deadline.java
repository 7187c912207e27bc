package io.concurrentpq.testing;

import io.concurrentpq.partition.internal.Node;
import java.time.Instant;

/** When one run of a task is due, and how it ranks against the other runs that are due. */
final class Deadline extends Node<ManualTask<?>> {
  // Not an Instant, which would cost each comparison a second cache miss.
  private final long second;
  private final int nano;
  private final long priority;
  private final long arrival;

  Deadline(Instant time, long priority, long arrival) {
    this.second = time.getEpochSecond();
    this.nano = time.getNano();
    this.priority = priority;
    this.arrival = arrival;
  }

  /** Returns a bound that, by time, follows every run that is due at this time. */
  static Deadline endOf(Instant time) {
    return new Deadline(time, 0, Long.MAX_VALUE);
  }

  /** Compares by time, and then by arrival. */
  static int byTime(Deadline a, Deadline b) {
    if (a.second != b.second) {
      return Long.compare(a.second, b.second);
    }
    return a.nano != b.nano ? Integer.compare(a.nano, b.nano) : Long.compare(a.arrival, b.arrival);
  }

  /** Compares two runs that are both due, in the order in which they start. */
  static int byPriority(Deadline a, Deadline b) {
    return a.priority != b.priority ? Long.compare(a.priority, b.priority) : byTime(a, b);
  }

  Instant time() {
    return Instant.ofEpochSecond(second, nano);
  }

  long priority() {
    return priority;
  }

  /** As in the JDK, a periodic task keeps its arrival from run to run for breaking ties. */
  Deadline movedTo(Instant time) {
    return new Deadline(time, priority, arrival);
  }
}
