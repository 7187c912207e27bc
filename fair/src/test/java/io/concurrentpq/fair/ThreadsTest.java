package io.concurrentpq.fair;

import static io.concurrentpq.fair.Outcome.assertFails;
import static io.concurrentpq.fair.Outcome.failureOf;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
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
  void everySlotGetsAThreadAndAllEndWithTheExecutor() throws Exception {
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
  @SuppressWarnings("ThreadPriorityCheck")
  void itsThreadsTakeNothingFromTheFirstSubmitter() throws Exception {
    InheritableThreadLocal<String> inherited = new InheritableThreadLocal<>();
    ClassLoader loader = new ClassLoader() {};
    FairExecutor<Integer> executor =
        Threads.start(
                () -> {
                  Thread.currentThread().setContextClassLoader(loader);
                  return builder.build();
                })
            .get();
    Callable<List<Object>> look =
        () -> {
          Thread thread = Thread.currentThread();
          return Arrays.asList(
              thread.getContextClassLoader(), thread.getPriority(), inherited.get());
        };
    Threads.run(
        1,
        index -> {
          Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
          inherited.set("the submitter's");
          assertEquals(
              Arrays.asList(loader, Thread.NORM_PRIORITY, null), executor.submit(1, look).get());
        });
    executor.close();
  }

  @Test
  void everyThreadComesFromTheFactory() {
    builder.threadFactory(job -> new Thread(job, "given")).maximumWait(ofMillis(50));
    try (FairExecutor<Integer> executor = builder.build()) {
      CompletableFuture<String> timer = new CompletableFuture<>();
      executor.pause(1);
      Thread caller = Thread.currentThread();
      while (!timer.isDone()) {
        CompletableFuture<Thread> thread =
            executor.submit(1, () -> 1).handle((v, e) -> Thread.currentThread());
        if (thread.join() != caller) {
          timer.complete(thread.join().getName());
        }
      }
      assertEquals("given", timer.join());
      var worker = executor.request(2).maximumWait(ofDays(1)).submit(Thread::currentThread);
      assertEquals("given", worker.join().getName());
    }
  }

  @Test
  void aFactoryThatMakesNoThreadFailsTheTask() {
    try (FairExecutor<Integer> executor = builder.threadFactory(job -> null).build()) {
      assertFails(RejectedExecutionException.class, "factory", executor.submit(1, () -> 1));
    }
  }

  @Test
  void raisingTheConcurrencyAddsThreads() {
    CyclicBarrier together = new CyclicBarrier(3);
    try (FairExecutor<Integer> executor = builder.concurrency(1).build()) {
      var futures =
          Stream.generate(() -> executor.submit(1, () -> together.await())).limit(3).toList();
      executor.setConcurrency(3);
      assertEquals(3, futures.stream().map(CompletableFuture::join).distinct().count());
    }
  }

  @Test
  @Tag("heavy")
  void withNothingQueuedEveryThreadEndsThoughItIsNeverClosed() throws Exception {
    Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    builder
        .maximumWait(ofHours(1))
        .threadFactory(
            job -> {
              Thread thread = new Thread(job);
              threads.add(thread);
              return thread;
            });
    FairExecutor<Integer> executor = builder.build();
    executor.hold(1, ofHours(1));
    assertEquals(List.of(), List.copyOf(threads));
    executor.submit(1, () -> 1).cancel(false);
    executor.submit(2, () -> 2).join();
    assertEquals(2, threads.size());
    for (Thread thread : threads) {
      thread.join(60_000);
      assertFalse(thread.isAlive());
    }
    executor.submit(1, () -> 1);
    assertEquals(1, executor.queued(), "the key is still held");
    executor.shutdownNow();
  }

  private static void awaitIdle(Set<Thread> threads) {
    Threads.await(() -> threads.stream().allMatch(t -> LockSupport.getBlocker(t) != null));
  }

  private String block() throws InterruptedException {
    release.await();
    return "released";
  }
}
