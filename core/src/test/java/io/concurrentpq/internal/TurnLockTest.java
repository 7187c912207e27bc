package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class TurnLockTest {
  private final TurnLock lock = new TurnLock();
  private long counter;

  @Test
  void excludes() {
    Threads.run(
        16,
        index -> {
          for (int i = 0; i < 200_000; i++) {
            lock.lock();
            counter++;
            lock.unlock();
          }
        });
    assertEquals(16 * 200_000, counter);
  }

  @Test
  void interruptedWaitersSleepAndKeepTheirFlag() throws Exception {
    lock.lock();
    List<Threads.Running<Boolean>> waiters = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      waiters.add(
          Threads.start(
                  () -> {
                    Thread.currentThread().interrupt();
                    lock.lock();
                    lock.unlock();
                    return Thread.interrupted();
                  })
              .parked());
    }
    double share = Threads.cpuShare(waiters.stream().map(Threads.Running::thread).toList());
    lock.unlock();
    assertTrue(share < 0.2, "the waiters used " + share + " of a CPU");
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
            lock.lock();
            LockSupport.parkNanos(200_000);
            lock.unlock();
          }
          served.set(true);
        });
    assertTrue(lock.validate(lock.stamp()));
  }

  @Test
  void aStampIsVoidOnceTheLockHasBeenHeld() {
    long before = lock.stamp();
    lock.lock();
    assertFalse(lock.validate(lock.stamp()));
    lock.unlock();
    assertFalse(lock.validate(before));
    assertTrue(lock.validate(lock.stamp()));
  }
}
