package io.concurrentpq.blocking.internal.pool;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.internal.timer.Clock;
import java.util.List;
import org.junit.jupiter.api.Test;

class PrioritiesTest {
  private final Priorities priorities = new Priorities(1000, new Clock(() -> 0));

  private record Twin() implements Runnable {
    @Override
    public void run() {}
  }

  @Test
  void keysKeepTheOrderOfPrioritiesWhetherTheyAgeOrNot() {
    long limit = Long.MAX_VALUE / 2 / 1000;
    List<Long> rising = List.of(0L, 1L, limit, limit + 8, 2 * limit, 3 * limit, Long.MAX_VALUE);
    for (int i = 1; i < rising.size(); i++) {
      assertTrue(priorities.key(rising.get(i - 1)) < priorities.key(rising.get(i)));
      assertTrue(priorities.key(-rising.get(i - 1)) > priorities.key(-rising.get(i)));
    }
    assertEquals(limit * 1000, priorities.key(limit));
  }

  @Test
  void aTaskIsRememberedByIdentityUntilEachOfItsRejectionsHasEnded() {
    Runnable task = new Twin();
    for (int priority = 1; priority <= 3; priority++) {
      priorities.remember(task, priority);
    }
    assertEquals(0, priorities.of(new Twin()));
    for (int left = 3; left > 0; left--) {
      assertEquals(3000, priorities.keyOf(task));
      priorities.forget(task);
    }
    assertEquals(0, priorities.of(task));
  }
}
