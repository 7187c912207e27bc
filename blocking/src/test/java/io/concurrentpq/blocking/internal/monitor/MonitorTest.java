package io.concurrentpq.blocking.internal.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The monitor alone, with a policy that the test controls. */
class MonitorTest {
  private volatile boolean wakes;
  private final AtomicInteger questions = new AtomicInteger();
  private final Monitor monitor = new Monitor(this::takerToWake);

  private Sleeper takerToWake() {
    questions.incrementAndGet();
    return wakes ? monitor.takers.firstSleeper() : null;
  }

  private boolean locked(BooleanSupplier step) {
    monitor.lock();
    try {
      return step.getAsBoolean();
    } finally {
      monitor.unlock();
    }
  }

  private boolean awaitOnce(long nanos) throws InterruptedException {
    monitor.lock();
    try (Sleeper sleeper = new Sleeper(monitor.takers, nanos)) {
      return sleeper.await();
    } finally {
      monitor.unlock();
    }
  }

  @Test
  void theHolderMayReadButMayChangeOnlyWithPermission() {
    BooleanSupplier change = () -> locked(monitor::isReentered);
    assertFalse(change.getAsBoolean());
    assertThrows(IllegalStateException.class, () -> locked(change));
    assertTrue(locked(() -> monitor.permittingChanges(() -> true, change)));
    assertThrows(
        IllegalStateException.class,
        () -> locked(() -> monitor.permittingChanges(() -> false, change)));
    // A permitted change does not pass its permission on to the code that it calls.
    assertThrows(
        IllegalStateException.class,
        () -> locked(() -> monitor.permittingChanges(() -> true, () -> locked(change))));
    assertTrue(monitor.validate(monitor.stamp()));
  }

  @Test
  void oneUnlockWakesTheWholeLineInTurn() throws Exception {
    List<Threads.Running<Boolean>> sleepers =
        Stream.generate(() -> Threads.start(() -> awaitOnce(Monitor.FOREVER)).parked())
            .limit(3)
            .toList();
    Threads.await(
        () -> sleepers.stream().allMatch(s -> s.thread().getState() == Thread.State.WAITING));
    assertTrue(locked(() -> wakes = true));
    for (Threads.Running<Boolean> sleeper : sleepers) {
      assertTrue(sleeper.get());
    }
    assertTrue(monitor.takers.isEmpty());
  }

  @Test
  void aWaitWithNoTimeJoinsNoLineAndAsksNoPolicy() throws Exception {
    assertFalse(awaitOnce(0));
    assertEquals(0, questions.get());
  }
}
