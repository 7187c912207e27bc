package io.concurrentpq.fair;

import static io.concurrentpq.contract.AwkwardExecutor.CONTEXT;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.contract.AwkwardExecutor;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import io.concurrentpq.internal.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The contract holds on every kind of executor that a service may lend. */
@SuppressWarnings("FutureReturnValueIgnored")
class BorrowedExecutorTest {
  private static final int KEYS = 10;

  private final FairExecutor.Builder<Integer> builder = FairExecutor.builder();
  private final CompletableFuture<String> gate = new CompletableFuture<>();

  @ParameterizedTest
  @EnumSource
  void everyTaskRunsInOrderWhateverTheExecutorsSize(AwkwardExecutor kind) throws Exception {
    int[][] slotsAndThreads = {{1, 1}, {4, 4}, {4, 2}};
    for (int[] sizes : slotsAndThreads) {
      int[] next = new int[KEYS];
      AtomicInteger running = new AtomicInteger();
      List<CompletableFuture<Boolean>> futures = new ArrayList<>();
      try (var borrowed = kind.open(sizes[1]);
          var executor = on(borrowed).concurrency(sizes[0]).concurrencyPerKey(1).build()) {
        withBacklog(
            executor,
            sizes[0],
            () -> {
              for (int i = 0; i < Rounds.of(200); i++) {
                int key = i % KEYS;
                int number = i / KEYS;
                futures.add(
                    executor.submit(
                        key,
                        () ->
                            running.incrementAndGet() <= sizes[0]
                                && next[key]++ == number
                                && running.decrementAndGet() >= 0));
              }
            });
      }
      futures.forEach(future -> assertTrue(future.getNow(false)));
    }
  }

  @Test
  void shutdownNowInterruptsATaskAndTheOneThatRunsInsideIt() {
    try (var executor = builder.concurrency(2).runOn(Runnable::run).build()) {
      Callable<Boolean> inner =
          () -> {
            executor.shutdownNow();
            return Thread.interrupted();
          };
      Callable<Boolean> outer = () -> executor.submit(1, inner).join() && Thread.interrupted();
      assertTrue(executor.submit(0, outer).join());
      assertFalse(Thread.interrupted());
    }
  }

  @ParameterizedTest
  @EnumSource
  void withWrappingEveryTaskSeesItsSubmittersContext(AwkwardExecutor kind) throws Exception {
    Map<Integer, String> seen = new ConcurrentHashMap<>();
    builder.concurrency(2).wrapping(AwkwardExecutor::withContext);
    try (var borrowed = kind.open(2);
        var executor = on(borrowed).build()) {
      withBacklog(executor, 2, () -> IntStream.range(0, 100).forEach(i -> look(executor, i, seen)));
    }
    assertEquals(100, seen.size());
    seen.forEach((tenant, context) -> assertEquals("tenant " + tenant, context));
  }

  @ParameterizedTest
  @EnumSource
  void aTaskAndItsCallbackMaySubmitOnAnExecutorThatTheyFill(AwkwardExecutor kind) throws Exception {
    try (var borrowed = kind.open(1);
        var executor = on(borrowed).concurrency(3).build()) {
      executor.pause(1);
      var fromTask = executor.submit(1, () -> executor.submit(2, () -> "task"));
      var fromCallback = fromTask.thenCompose(inner -> executor.submit(3, () -> "callback"));
      executor.resume(1);
      // Waiting with get could make this thread run the callback.
      Threads.await(fromCallback::isDone);
      assertEquals("task callback", fromTask.join().join() + " " + fromCallback.join());
    }
  }

  @Test
  void withoutWrappingATaskThatWaitedSeesNoOtherTenantsContext() throws Exception {
    Map<Integer, String> seen = new ConcurrentHashMap<>();
    try (var borrowed = AwkwardExecutor.CARRYING_CONTEXT.open(2);
        var executor = on(borrowed).concurrency(2).build()) {
      executor.submit(0, () -> 0).join();
      withBacklog(executor, 2, () -> IntStream.range(0, 100).forEach(i -> look(executor, i, seen)));
    }
    assertEquals(100, seen.size());
    seen.forEach(
        (tenant, context) -> assertTrue(List.of("null", "tenant " + tenant).contains(context)));
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptDoesNotReachAnotherTask(AwkwardExecutor kind) throws Exception {
    List<CompletableFuture<Boolean>> interrupted = new ArrayList<>();
    try (var borrowed = kind.open(1);
        var executor = on(borrowed).concurrency(1).build()) {
      Runnable interrupt = () -> Thread.currentThread().interrupt();
      withBacklog(
          executor,
          1,
          () -> {
            for (int i = 0; i < 20; i++) {
              executor.request(1).run(interrupt).thenRun(interrupt);
              interrupted.add(executor.submit(2, Thread::interrupted));
            }
          });
      interrupted.forEach(future -> assertFalse(future.join()));
      assertFalse(CompletableFuture.supplyAsync(Thread::interrupted, retrying(borrowed)).join());
    }
  }

  @Test
  void anInterruptThatTheThreadHadBeforeIsKeptForItsOwner() {
    FairExecutor<Integer> executor = builder.runOn(Runnable::run).build();
    Thread.currentThread().interrupt();
    CompletableFuture<Boolean> seen =
        executor.submit(1, () -> Thread.currentThread().isInterrupted());
    assertTrue(Thread.interrupted());
    assertFalse(seen.join());
  }

  @ParameterizedTest
  @EnumSource
  void shutdownNowInterruptsOnlyTheRunningTaskAndCancelsTheRest(AwkwardExecutor kind)
      throws Exception {
    try (var borrowed = kind.open(1);
        var executor = on(borrowed).concurrency(1).build()) {
      CountDownLatch started = new CountDownLatch(1);
      Callable<Object> sleeper =
          () -> {
            started.countDown();
            Threads.await(() -> Thread.currentThread().isInterrupted());
            return "stopped";
          };
      var running = Threads.start(() -> executor.submit(1, sleeper).handle((v, e) -> true).join());
      started.await();
      CompletableFuture<Object> queued = executor.submit(2, sleeper);
      executor.shutdownNow();
      assertTrue(running.get() && executor.awaitTermination(ofMinutes(1)));
      assertTrue(queued.isCancelled());
      assertFalse(CompletableFuture.supplyAsync(Thread::interrupted, retrying(borrowed)).join());
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyEndingIsReported(AwkwardExecutor kind) throws Exception {
    RuntimeException fault = new IllegalStateException();
    try (var borrowed = kind.open(2);
        var executor = on(borrowed).concurrency(2).build()) {
      executor.pause(0);
      var expired = executor.request(0).maximumWait(ofMillis(1)).submit(() -> 0);
      executor.submit(0, () -> 0).cancel(false);
      var failed = executor.request(1).run(() -> Throwables.rethrow(fault));
      var async = executor.submitAsync(2, () -> gate);
      try (Permit permit = executor.request(3).acquire()) {
        assertNotNull(permit);
        gate.complete("open");
        assertEquals("open", async.join());
      }
      assertSame(fault, assertThrows(ExecutionException.class, failed::get).getCause());
      assertInstanceOf(
          TimeoutException.class, assertThrows(ExecutionException.class, expired::get).getCause());
      assertTrue(
          executor
              .stats()
              .toString()
              .startsWith("Stats[completed=2, failed=1, rejected=0, expired=1, cancelled=1,"));
    }
  }

  @Test
  void eachTaskIsHandedOverOnItsOwn() throws Exception {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    try (var executor = builder.concurrency(1).runOn(job -> new Thread(job).start()).build()) {
      withBacklog(
          executor,
          1,
          () ->
              IntStream.range(0, 20)
                  .forEach(i -> executor.submit(1, () -> threads.add(Thread.currentThread()))));
    }
    assertEquals(20, threads.size());
  }

  @ParameterizedTest
  @EnumSource(names = {"FIXED", "FORK_JOIN", "VIRTUAL"})
  void anExecutorThatIsNeverFullNeedsNoThreadOfOurs(AwkwardExecutor kind) throws Exception {
    AtomicInteger ownThreads = new AtomicInteger();
    builder.threadFactory(job -> new Thread(job, "own-" + ownThreads.incrementAndGet()));
    try (var borrowed = kind.open(1);
        var executor = on(borrowed).concurrency(1).build()) {
      withBacklog(
          executor, 1, () -> IntStream.range(0, 20).forEach(i -> executor.submit(1, () -> i)));
    }
    assertEquals(0, ownThreads.get());
  }

  private FairExecutor.Builder<Integer> on(AwkwardExecutor.Borrowed borrowed) {
    return builder.runOn(borrowed.executor());
  }

  /** Holds every slot while the tasks are submitted. */
  private static void withBacklog(FairExecutor<Integer> executor, int slots, Runnable submissions) {
    List<Permit> permits =
        IntStream.range(0, slots)
            .mapToObj(i -> executor.request(-1 - i).acquireAsync().join())
            .toList();
    submissions.run();
    permits.forEach(Permit::close);
  }

  /** Submits, in one of the four ways, a task that records its context. */
  private static void look(FairExecutor<Integer> executor, int tenant, Map<Integer, String> seen) {
    CONTEXT.set("tenant " + tenant);
    Runnable task = () -> seen.put(tenant, String.valueOf(CONTEXT.get()));
    switch (tenant % 4) {
      case 0 -> executor.forKey(tenant).execute(task);
      case 1 -> executor.request(tenant).run(task);
      case 2 -> executor.submit(tenant, Executors.callable(task));
      default ->
          executor.submitAsync(tenant, () -> CompletableFuture.runAsync(task, Runnable::run));
    }
    CONTEXT.remove();
  }

  private static Executor retrying(AwkwardExecutor.Borrowed borrowed) {
    return task ->
        Threads.await(
            () -> {
              try {
                borrowed.executor().execute(task);
                return true;
              } catch (RejectedExecutionException e) {
                return false;
              }
            });
  }
}
