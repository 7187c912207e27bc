package io.concurrentpq.blocking.internal.scheduler;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a scheduler gives up on a borrowed executor. */
class RefusalsTest {
  private static final long PATIENCE = Refusals.PATIENCE_NANOS;

  private final Refusals refusals = new Refusals();

  @ParameterizedTest
  @ValueSource(longs = {0, Long.MAX_VALUE - 5})
  void patienceRunsOutOnceAndReturnsAfterABreakOrAnAcceptance(long start) {
    assertTrue(refusals.add(start));
    assertTrue(refusals.add(start + PATIENCE - 1));
    assertFalse(refusals.add(start + PATIENCE));
    assertFalse(refusals.add(start + 2 * PATIENCE));
    assertTrue(refusals.add(start + 3 * PATIENCE + 1));
    assertFalse(refusals.add(start + 4 * PATIENCE + 1));
    refusals.forgive();
    assertTrue(refusals.add(start + 4 * PATIENCE + 1));
  }
}
