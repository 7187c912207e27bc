package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import io.concurrentpq.contract.Memory;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Measures what a queue keeps alive, not counting its values. */
public final class Footprint {
  private static final int ENTRIES = 1_000_000;
  private static final int EMPTY_QUEUES = 1_000;

  private Footprint() {}

  /** Returns the bytes per entry at a million entries, after some use. */
  public static double perEntry(String queue) {
    return retained(
            () -> {
              MeasuredQueue measured = MeasuredQueues.create(queue, 2);
              KeyStream keys = new KeyStream(KeyPattern.UNIFORM, 1, 0);
              for (int i = 0; i < ENTRIES; i++) {
                measured.insert(keys.after(0), queue);
              }
              for (int i = 0; i < ENTRIES / 10; i++) {
                measured.hold(keys);
              }
              return measured;
            })
        / ENTRIES;
  }

  public static double whenEmpty(String queue) {
    return retained(
            () ->
                Stream.generate(() -> MeasuredQueues.create(queue, 2)).limit(EMPTY_QUEUES).toList())
        / EMPTY_QUEUES;
  }

  private static double retained(Supplier<Object> supplier) {
    return (double) Memory.retained(supplier);
  }
}
