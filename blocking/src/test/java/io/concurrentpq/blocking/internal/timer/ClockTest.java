package io.concurrentpq.blocking.internal.timer;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Checks the clock's saturating sums against ones that cannot overflow. */
class ClockTest {
  private static final long MAX = Long.MAX_VALUE;
  private static final List<Long> SPANS = List.of(0L, 1L, 9L, MAX / 2, MAX / 2 + 1, MAX - 2);

  private static long sum(long a, long b) {
    return BigInteger.valueOf(a)
        .add(BigInteger.valueOf(b))
        .min(BigInteger.valueOf(MAX))
        .longValue();
  }

  @Test
  void aTimeIsTheClocksAgePlusTheDelayOrNever() {
    for (long origin : List.of(0L, -7L, MAX - 3, Long.MIN_VALUE)) {
      for (long age : SPANS) {
        AtomicLong nanoTime = new AtomicLong(origin);
        Clock clock = new Clock(nanoTime::get);
        nanoTime.addAndGet(age);
        assertEquals(age, clock.now());
        assertEquals(Clock.NEVER, Clock.after(clock.now(), MAX));
        for (long delay : SPANS) {
          assertEquals(sum(age, delay), Clock.shifted(clock.now(), delay));
          if (age <= MAX / 2) {
            assertEquals(sum(age, delay), clock.at(nanoTime.get() + delay));
          }
          assertEquals(age - delay, clock.at(nanoTime.get() - delay));
        }
      }
    }
  }

  @Test
  void neverIsAlwaysForEverAway() {
    assertEquals(Clock.NEVER, Clock.after(-5, Clock.NEVER));
    assertEquals(Clock.NEVER, Clock.between(5, Clock.NEVER));
    assertEquals(4, Clock.between(5, 9));
  }
}
