package io.concurrentpq.benchmarks;

import org.openjdk.jmh.infra.Blackhole;

/** Keeps a thread busy for about a given time, by a fixed amount of arithmetic. */
public final class BusyWork {
  private static final int TRIAL_TOKENS = 1000;

  private final long tokens;

  public BusyWork(int nanos) {
    long quickest = Long.MAX_VALUE;
    for (int trial = 0; nanos > 0 && trial < 500; trial++) {
      long start = System.nanoTime();
      for (int i = 0; i < 100; i++) {
        Blackhole.consumeCPU(TRIAL_TOKENS);
      }
      quickest = Math.min(quickest, System.nanoTime() - start);
    }
    tokens = 100L * TRIAL_TOKENS * nanos / quickest;
  }

  public void spend() {
    if (tokens > 0) {
      Blackhole.consumeCPU(tokens);
    }
  }
}
