package io.concurrentpq.benchmarks.timers;

import io.concurrentpq.contract.Memory;
import java.util.SplittableRandom;

/** Measures what a scheduler keeps alive. */
public final class TimerFootprint {
  private static final int PENDING = 1_000_000;

  private TimerFootprint() {}

  /** Returns the bytes per timeout at a million pending, without the action that they share. */
  public static double perTimeout(String name) {
    Timer.Action action = () -> {};
    Timer timer = Timer.create(name);
    try {
      long bytes =
          Memory.retained(
              () -> {
                new SplittableRandom(1)
                    .longs(PENDING, 1L << 36, 1L << 39)
                    .forEach(delay -> timer.schedule(action, delay));
                return timer;
              });
      return (double) bytes / PENDING;
    } finally {
      timer.stop();
    }
  }
}
