package io.concurrentpq.fair.internal.dispatch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** The pool behind the default threads. */
class WorkersTest {
  @Test
  void anIdleThreadEndsAndNoFailureCostsAThread() throws Exception {
    AtomicBoolean broken = new AtomicBoolean(true);
    Error fault = new OutOfMemoryError("no more threads");
    CompletableFuture<Thread> died = new CompletableFuture<>();
    Workers threads =
        new Workers(
            job -> {
              if (broken.getAndSet(false)) {
                throw fault;
              }
              Thread thread = new Thread(job);
              thread.setUncaughtExceptionHandler((dead, e) -> died.complete(dead));
              return thread;
            },
            1,
            1_000_000);
    assertSame(fault, assertThrows(Error.class, () -> threads.execute(() -> {})));
    threads.execute(
        () -> {
          throw fault;
        });
    Thread last = died.join();
    for (int i = 0; i < 3; i++) {
      last.join();
      Thread next = CompletableFuture.supplyAsync(Thread::currentThread, threads).join();
      assertNotSame(last, next);
      last = next;
    }
  }

  @Test
  void noJobWaitsForAThreadThatFailsToStartOrWhoseJobThrows() throws Exception {
    CompletableFuture<Void> second = new CompletableFuture<>();
    CompletableFuture<Void> third = new CompletableFuture<>();
    CompletableFuture<Void> thirdIsQueued = new CompletableFuture<>();
    AtomicBoolean first = new AtomicBoolean(true);
    Workers[] pool = new Workers[1];
    pool[0] =
        new Workers(
            job -> {
              if (first.getAndSet(false)) {
                pool[0].execute(
                    () -> {
                      second.complete(null);
                      thirdIsQueued.join();
                      throw new IllegalStateException();
                    });
                throw new OutOfMemoryError("no more threads");
              }
              Thread thread = new Thread(job);
              thread.setUncaughtExceptionHandler((failed, e) -> {});
              return thread;
            },
            1,
            1_000_000);
    assertThrows(OutOfMemoryError.class, () -> pool[0].execute(() -> {}));
    second.get(30, TimeUnit.SECONDS);
    pool[0].execute(() -> third.complete(null));
    thirdIsQueued.complete(null);
    third.get(30, TimeUnit.SECONDS);
  }

  @Test
  void aThreadDoesNotRetireWhileAJobCountsOnIt() throws Exception {
    int keepAliveNanos = 200_000;
    Workers threads = new Workers(new DefaultThreadFactory("retiring-"), 1_000, keepAliveNanos);
    Random random = new Random(1);
    for (int round = 0; round < 1_000; round++) {
      Phaser together = new Phaser(4);
      for (int i = 0; i < 4; i++) {
        threads.execute(together::arriveAndAwaitAdvance);
      }
      try {
        assertEquals(1, together.awaitAdvanceInterruptibly(0, 1, TimeUnit.MINUTES));
      } finally {
        together.forceTermination();
      }
      LockSupport.parkNanos(random.nextInt(2 * keepAliveNanos));
    }
  }
}
