package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PriorityExecutorTest {
  private final Semaphore gate = new Semaphore(0);
  private final List<Object> ran = new CopyOnWriteArrayList<>();

  /** Returns an executor whose only worker is busy until the gate opens. */
  private PriorityExecutor busy(PriorityExecutor.Builder builder) {
    PriorityExecutor executor = builder.corePoolSize(1).build();
    executor.execute(gate::acquireUninterruptibly);
    return executor;
  }

  private Runnable note(Object name) {
    return () -> ran.add(name);
  }

  private void finish(ExecutorService executor) throws InterruptedException {
    executor.shutdown();
    gate.release(100);
    assertTrue(executor.awaitTermination(1, MINUTES));
  }

  @Test
  void runsByPriorityEvenThroughAnOpaqueWrapper() throws Exception {
    PriorityExecutor executor = busy(PriorityExecutor.builder());
    List<Future<?>> futures =
        List.of(
            executor.submit(3, note(3)),
            CompletableFuture.runAsync(note(1), executor.withPriority(1)),
            executor.submit(2, () -> ran.add(2)),
            executor.submit(note(0), "result"));
    finish(executor);
    assertEquals(List.of(0, 1, 2, 3), ran);
    assertTrue(futures.stream().allMatch(Future::isDone));
    assertEquals("result", futures.get(3).get());
  }

  @Test
  void equalPrioritiesRunInOrder() throws Exception {
    PriorityExecutor executor = busy(PriorityExecutor.builder());
    IntStream.range(0, 2000)
        .forEach(
            i ->
                executor.execute(
                    i % 2 == 0 ? Long.MIN_VALUE : Long.MAX_VALUE, note(i / 2 + i % 2 * 1000)));
    finish(executor);
    assertEquals(IntStream.range(0, 2000).boxed().toList(), ran);
  }

  @Test
  void aWaitingTaskCanBeMovedOrCancelled() throws Exception {
    PriorityExecutor executor = busy(PriorityExecutor.builder().queueCapacity(3));
    PriorityFuture<?> a = executor.submit(5, note("A"));
    executor.execute(3, note("B"));
    PriorityFuture<?> cancelled = executor.submit(2, note("X"));
    assertTrue(cancelled.cancel(false));
    assertEquals(2, executor.queuedTasks());
    assertFalse(cancelled.reprioritize(0));
    executor.execute(4, note("C"));
    assertTrue(a.reprioritize(1));
    finish(executor);
    assertEquals(List.of("A", "B", "C"), ran);
    assertFalse(a.reprioritize(0));
  }

  @Test
  void thePoolGrowsWhenItsQueueIsFull() throws Exception {
    BlockingPQ<Runnable> queue = BlockingPQ.<Runnable>keyedBy(task -> 0).capacity(2).build();
    for (ExecutorService executor :
        List.of(
            PriorityExecutor.builder().corePoolSize(1).maximumPoolSize(4).queueCapacity(2).build(),
            new ThreadPoolExecutor(1, 4, 1, MINUTES, queue))) {
      gate.drainPermits();
      IntStream.range(0, 6).forEach(i -> executor.execute(gate::acquireUninterruptibly));
      assertThrows(RejectedExecutionException.class, () -> executor.execute(note("seventh")));
      Threads.await(() -> gate.getQueueLength() == 4);
      assertEquals(
          2, executor instanceof PriorityExecutor ours ? ours.queuedTasks() : queue.size());
      finish(executor);
      assertEquals(94, gate.availablePermits());
    }
  }

  @Test
  @Tag("no-agents")
  void shutdownNowReturnsTheCallersOwnTasks() throws Exception {
    PriorityExecutor executor = busy(PriorityExecutor.builder());
    Runnable plain = note("plain");
    executor.execute(2, plain);
    Future<?> future = executor.submit(1, note("future"));
    assertEquals(List.of(future, plain), executor.shutdownNow());
    assertThrows(RejectedExecutionException.class, () -> executor.execute(plain));
    finish(executor);
    assertEquals(List.of(), ran);
  }

  @Test
  @Tag("no-agents")
  void aPolicySeesTheCallersTaskAndARetryKeepsItsPriority() throws Exception {
    Runnable late = note(9);
    PriorityExecutor executor =
        busy(
            PriorityExecutor.builder()
                .queueCapacity(2)
                .rejectionPolicy(
                    (task, pool) -> {
                      assertSame(late, task);
                      new ThreadPoolExecutor.DiscardOldestPolicy().rejectedExecution(task, pool);
                    }));
    executor.execute(1, note(1));
    executor.execute(2, note(2));
    executor.execute(9, late);
    finish(executor);
    assertEquals(List.of(2, 9), ran);
  }

  @Test
  @Tag("heavy")
  void cancellingTheLastTaskAfterShutdownStillEndsThePool() throws Exception {
    for (int round = 0; round < 1000; round++) {
      gate.drainPermits();
      PriorityExecutor executor = busy(PriorityExecutor.builder());
      Future<?> last = executor.submit(() -> {});
      executor.shutdown();
      gate.release();
      LockSupport.parkNanos(round % 20 * 1000L);
      last.cancel(false);
      assertTrue(executor.awaitTermination(1, MINUTES));
    }
  }

  @Test
  void tasksThatInvokeAllGivesUpOnLeaveTheQueue() throws Exception {
    PriorityExecutor executor = busy(PriorityExecutor.builder());
    assertTrue(
        executor.invokeAll(List.of(() -> 1, () -> 2), 20, MILLISECONDS).get(1).isCancelled());
    assertEquals(0, executor.queuedTasks());
    gate.release();
    assertEquals(7, executor.<Integer>invokeAny(List.of(() -> 7)));
    finish(executor);
  }

  @Test
  void usesTheThreadFactoryAndChecksItsSettings() throws Exception {
    PriorityExecutor executor =
        PriorityExecutor.builder().threadFactory(task -> new Thread(task, "ours")).build();
    assertEquals("ours", executor.submit(() -> Thread.currentThread().getName()).get());
    finish(executor);
    assertThrows(IllegalArgumentException.class, () -> PriorityExecutor.create(0));
    assertThrows(
        IllegalArgumentException.class,
        () -> PriorityExecutor.builder().corePoolSize(2).maximumPoolSize(1).build());
  }
}
