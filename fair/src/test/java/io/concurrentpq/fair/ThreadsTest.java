package io.concurrentpq.fair;

import static io.concurrentpq.fair.Outcome.failureOf;
import static java.time.Duration.ofMillis;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On real threads and in real time. */
@SuppressWarnings("FutureReturnValueIgnored")
class ThreadsTest {
  private final FairExecutor.Builder<Integer> builder = FairExecutor.builder();
  private final CountDownLatch release = new CountDownLatch(1);

  @Test
  void aStuckKeyBlocksNoOther() throws Exception {
    try (FairExecutor<Integer> executor = builder.concurrency(4).concurrencyPerKey(1).build()) {
      executor.submit(0, this::block);
      List<List<Integer>> seen = new ArrayList<>();
      IntStream.range(0, 100).forEach(key -> seen.add(new ArrayList<>()));
      List<CompletableFuture<?>> others = new ArrayList<>();
      for (int i = 0; i < 10_000; i++) {
        int number = i / 100;
        List<Integer> list = seen.get(i % 100);
        CompletableFuture<?> future = executor.submit(i % 100, () -> list.add(number));
        if (i % 100 != 0) {
          others.add(future);
        }
      }
      others.forEach(CompletableFuture::join);
      assertEquals(100, executor.queued());
      assertEquals(1, executor.running());
      executor.shutdown();
      assertFalse(executor.awaitTermination(ofMillis(1)));
      release.countDown();
      assertTrue(executor.awaitTermination(Duration.ofDays(1)));
      seen.forEach(list -> assertEquals(IntStream.range(0, 100).boxed().toList(), list));
    }
  }

  @Test
  void everyPlaceGetsAThreadAndAllEndWithTheExecutor() throws Exception {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    CyclicBarrier together = new CyclicBarrier(6);
    try (FairExecutor<Integer> executor = builder.concurrency(6).build()) {
      for (int round = 0; round < 100; round++) {
        IntStream.range(0, 6)
            .mapToObj(
                key ->
                    executor.submit(
                        key,
                        () -> {
                          threads.add(Thread.currentThread());
                          return together.await();
                        }))
            .toList()
            .forEach(CompletableFuture::join);
      }
      awaitIdle(threads);
    }
    assertEquals(6, threads.size());
    for (Thread thread : threads) {
      assertTrue(thread.getName().startsWith("fair-") && !thread.isDaemon());
      thread.join(5_000);
      assertFalse(thread.isAlive());
    }
  }

  @Test
  void asyncTasksHoldNoThread() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    CompletableFuture<String> gate = new CompletableFuture<>();
    try (FairExecutor<Integer> executor = builder.concurrency(1_000).build()) {
      for (int i = 1; i <= 20; i++) {
        int count = i;
        executor.submitAsync(
            i,
            () -> {
              threads.add(Thread.currentThread());
              return gate;
            });
        Threads.await(() -> gate.getNumberOfDependents() == count);
        awaitIdle(threads);
      }
      assertEquals(20, executor.running());
      assertEquals(1, threads.size());
      gate.complete("open");
    }
  }

  @Test
  void itsOwnTimerExpiresAndWakesAndEnds() throws Exception {
    Thread timer;
    try (FairExecutor<Integer> executor = builder.maximumWait(ofMillis(20)).build()) {
      executor.hold(1, Duration.ofDays(1));
      Thread caller = Thread.currentThread();
      do {
        CompletableFuture<?> future = executor.submit(1, () -> "never");
        timer = future.handle((value, e) -> Thread.currentThread()).join();
        assertInstanceOf(TimeoutException.class, failureOf(future));
      } while (timer == caller);
    }
    timer.join(5_000);
    assertFalse(timer.isAlive());
  }

  @Test
  void anInterruptedCloseStopsTheTasksAndKeepsTheFlag() throws Exception {
    FairExecutor<Integer> executor = builder.concurrency(1).build();
    CountDownLatch started = new CountDownLatch(1);
    CompletableFuture<?> running =
        executor.submit(
            1,
            () -> {
              started.countDown();
              return block();
            });
    CompletableFuture<?> queued = executor.submit(1, this::block);
    started.await();
    Thread.currentThread().interrupt();
    executor.close();
    assertTrue(Thread.interrupted());
    assertInstanceOf(InterruptedException.class, failureOf(running));
    assertTrue(queued.isCancelled());
  }

  @Test
  void anInterruptDoesNotOutliveItsTask() {
    FairExecutor<Integer> direct = FairExecutor.<Integer>builder().runOn(Runnable::run).build();
    CompletableFuture<Boolean> stopped =
        direct.submit(
            1,
            () -> {
              direct.shutdownNow();
              return Thread.currentThread().isInterrupted();
            });
    assertFalse(Thread.interrupted());
    assertTrue(stopped.join());

    try (FairExecutor<Integer> executor = builder.concurrency(1).build()) {
      executor.submit(1, this::block);
      executor.forKey(1).execute(() -> Thread.currentThread().interrupt());
      CompletableFuture<Boolean> next = executor.submit(1, Thread::interrupted);
      release.countDown();
      assertFalse(next.join());
    }
  }

  @Test
  void anIdleThreadEndsAndOneThatFailsIsReplaced() throws Exception {
    AtomicBoolean broken = new AtomicBoolean(true);
    Error fault = new OutOfMemoryError("no more threads");
    CompletableFuture<Thread> died = new CompletableFuture<>();
    OwnThreads threads =
        new OwnThreads(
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
  void aThreadDoesNotRetireWhileAJobCountsOnIt() throws Exception {
    int keepAliveNanos = 200_000;
    OwnThreads threads = new OwnThreads(OwnThreads.named("retiring-"), 1_000, keepAliveNanos);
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

  private static void awaitIdle(Set<Thread> threads) {
    Threads.await(() -> threads.stream().allMatch(t -> LockSupport.getBlocker(t) != null));
  }

  private String block() throws InterruptedException {
    release.await();
    return "released";
  }
}
