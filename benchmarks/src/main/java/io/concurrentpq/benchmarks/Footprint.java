package io.concurrentpq.benchmarks;

import io.concurrentpq.benchmarks.timers.Timer;
import io.concurrentpq.contract.Memory;
import java.util.SplittableRandom;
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
              Subject subject = Subjects.create(queue, 2);
              KeyStream keys = new KeyStream(KeyPattern.UNIFORM, 1, 0);
              for (int i = 0; i < ENTRIES; i++) {
                subject.insert(keys.after(0), queue);
              }
              for (int i = 0; i < ENTRIES / 10; i++) {
                subject.hold(keys);
              }
              return subject;
            })
        / ENTRIES;
  }

  public static double whenEmpty(String queue) {
    return retained(
            () -> Stream.generate(() -> Subjects.create(queue, 2)).limit(EMPTY_QUEUES).toList())
        / EMPTY_QUEUES;
  }

  /** Returns the bytes per timeout at a million pending, without the action that they share. */
  public static double perTimer(String name) {
    Timer.Action action = () -> {};
    Timer timer = Timer.create(name);
    try {
      return retained(
              () -> {
                new SplittableRandom(1)
                    .longs(ENTRIES, 1L << 36, 1L << 39)
                    .forEach(delay -> timer.schedule(action, delay));
                return timer;
              })
          / ENTRIES;
    } finally {
      timer.stop();
    }
  }

  private static double retained(Supplier<Object> supplier) {
    return (double) Memory.retained(supplier);
  }
}
