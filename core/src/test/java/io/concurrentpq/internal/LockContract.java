package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/** What each of the locks must do. */
abstract class LockContract {
  private long counter;

  abstract void lock();

  abstract void unlock();

  abstract boolean isFree();

  @Test
  void excludes() {
    Threads.run(
        16,
        index -> {
          for (int i = 0; i < 200_000; i++) {
            lock();
            counter++;
            unlock();
          }
        });
    assertEquals(16 * 200_000, counter);
  }

  @Test
  void servesACrowdWhoseHoldersStall() {
    Threads.run(
        200,
        index -> {
          for (int i = 0; i < 10; i++) {
            lock();
            long seen = counter;
            if ((index + i) % 20 == 0) {
              LockSupport.parkNanos(100_000L * (i + 1));
            }
            counter = seen + 1;
            unlock();
            LockSupport.parkNanos(1_000_000);
          }
        });
    assertEquals(2000, counter);
    assertTrue(isFree());
  }

  @Test
  void interruptedWaitersSleepAndKeepTheirFlag() throws Exception {
    lock();
    List<Threads.Running<Boolean>> waiters = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      waiters.add(
          Threads.start(
                  () -> {
                    Thread.currentThread().interrupt();
                    lock();
                    unlock();
                    return Thread.interrupted();
                  })
              .parked());
    }
    Threads.assertAsleep(waiters.stream().map(Threads.Running::thread).toList());
    unlock();
    for (Threads.Running<Boolean> waiter : waiters) {
      assertTrue(waiter.get());
    }
  }

  @Test
  void aHolderThatRetakesTheLockAtOnceCannotKeepIt() {
    AtomicBoolean served = new AtomicBoolean();
    Threads.run(
        2,
        index -> {
          for (int i = 0; index == 0 ? !served.get() : i < 100; i++) {
            lock();
            LockSupport.parkNanos(200_000);
            unlock();
          }
          served.set(true);
        });
    assertTrue(isFree());
  }

  @Test
  void aSleepingWaiterIsNotPassedOver() throws Exception {
    assertSleeperIsServedDespite(
        () -> {
          lock();
          return true;
        });
  }

  /** The holder lets go only for an instant, and {@code retake} says if it got the lock back. */
  final void assertSleeperIsServedDespite(BooleanSupplier retake) throws Exception {
    lock();
    AtomicBoolean served = new AtomicBoolean();
    Threads.Running<Void> waiter =
        Threads.<Void>start(
                () -> {
                  lock();
                  served.set(true);
                  unlock();
                  return null;
                })
            .parked();
    boolean held = true;
    for (int retakes = 0; held && !served.get(); retakes++) {
      assertTrue(retakes < 500, "the waiter was passed over 500 times");
      LockSupport.parkNanos(5_000_000);
      unlock();
      held = retake.getAsBoolean();
    }
    if (held) {
      unlock();
    }
    waiter.get();
    assertTrue(isFree());
  }
}
