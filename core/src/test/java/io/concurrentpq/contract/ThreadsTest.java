package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertThrows;

import io.concurrentpq.internal.Backoff;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Shows that {@link Threads#assertAsleep} tells sleeping from each way of failing to. */
class ThreadsTest {
  private volatile boolean finished;

  @AfterEach
  void endTheThread() {
    finished = true;
  }

  @Test
  void aThreadThatPollsSlowlyIsAsleep() {
    Threads.assertAsleep(repeating(() -> Backoff.park(2_000_000)));
  }

  @Test
  void aThreadWhoseParksEndAtOnceIsNot() {
    List<Thread> threads = repeating(() -> LockSupport.parkNanos(2_000_000));
    Threads.await(() -> threads.get(0).getState() == Thread.State.TIMED_WAITING);
    threads.get(0).interrupt();
    assertThrows(AssertionError.class, () -> Threads.assertAsleep(threads));
  }

  @Test
  void aThreadThatSpinsBetweenItsParksIsNot() {
    List<Thread> threads =
        repeating(
            () -> {
              LockSupport.parkNanos(1_000_000);
              Backoff.spin(1_000_000);
            });
    assertThrows(AssertionError.class, () -> Threads.assertAsleep(threads));
  }

  private List<Thread> repeating(Runnable wait) {
    Thread thread =
        Threads.daemon(
            () -> {
              while (!finished) {
                wait.run();
              }
            });
    thread.start();
    return List.of(thread);
  }
}
