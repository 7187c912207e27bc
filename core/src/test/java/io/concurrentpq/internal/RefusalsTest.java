package io.concurrentpq.internal;

import static io.concurrentpq.internal.Refusals.GIVE_UP;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a scheduler or a fair executor gives up on a borrowed executor. */
class RefusalsTest {
  private static final long PATIENCE = Refusals.PATIENCE_NANOS;

  private final RejectedExecutionException full = new RejectedExecutionException();
  private final ExecutorService executor = Executors.newCachedThreadPool();
  private final Refusals refusals = new Refusals(executor);

  private boolean retriesAt(long time) {
    return refusals.retryDelay(full, false, time) != GIVE_UP;
  }

  @ParameterizedTest
  @ValueSource(longs = {0, Long.MAX_VALUE - 5})
  void patienceRunsOutOnceAndReturnsAfterABreakOrAnAcceptance(long start) {
    assertTrue(retriesAt(start));
    assertTrue(retriesAt(start + PATIENCE - 1));
    assertFalse(retriesAt(start + PATIENCE));
    assertFalse(retriesAt(start + 2 * PATIENCE));
    assertTrue(retriesAt(start + 3 * PATIENCE + 1));
    assertFalse(retriesAt(start + 4 * PATIENCE + 1));
    refusals.accepted();
    assertTrue(retriesAt(start + 4 * PATIENCE + 1));
  }

  @Test
  void theDelayGrowsToALimitWhileOurOwnTasksFillTheExecutor() {
    assertEquals(50_000, refusals.retryDelay(full, true, 0));
    assertEquals(1_000_000, refusals.retryDelay(full, true, 4_000_000));
    for (int i = 1; i < 5; i++) {
      assertEquals(50_000_000, refusals.retryDelay(full, true, i * PATIENCE));
    }
  }

  @Test
  void anotherExceptionOrAShutdownIsFinal() {
    assertEquals(GIVE_UP, refusals.retryDelay(new IllegalStateException(), true, 0));
    assertTrue(refusals.retryDelay(new OutOfMemoryError(), false, 0) > 0);
    executor.shutdown();
    assertFalse(retriesAt(0));
  }
}
