package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.AwkwardExecutor;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract of {@code PriorityScheduler.runOn}, over the executors that a service may lend. */
class RunOnTest {
  private final Semaphore gate = new Semaphore(0);
  private AwkwardExecutor.Borrowed borrowed = new AwkwardExecutor.Borrowed(Runnable::run, () -> {});
  private PriorityScheduler scheduler;

  private PriorityScheduler.Builder builder(AwkwardExecutor kind, int threads) throws Exception {
    borrowed = kind.open(threads);
    return PriorityScheduler.builder().runOn(borrowed.executor());
  }

  private static Throwable causeOf(Future<?> future) {
    return assertThrows(ExecutionException.class, future::get).getCause();
  }

  private void finish() throws InterruptedException {
    scheduler.shutdown();
    assertTrue(scheduler.awaitTermination(1, MINUTES));
  }

  @AfterEach
  void stop() {
    gate.release(100);
    if (scheduler != null) {
      scheduler.shutdownNow();
    }
    borrowed.close();
  }

  @ParameterizedTest
  @EnumSource
  void everyTaskRunsOnceInTheContextOfItsSubmitter(AwkwardExecutor kind) throws Exception {
    for (int threads : new int[] {1, 4}) {
      scheduler = builder(kind, threads).wrapping(AwkwardExecutor::withContext).build();
      List<Future<String>> futures = new ArrayList<>();
      for (int tenant = 0; tenant < 100; tenant++) {
        AwkwardExecutor.CONTEXT.set("tenant " + tenant);
        futures.add(scheduler.schedule(AwkwardExecutor.CONTEXT::get, tenant % 4, MILLISECONDS));
      }
      AwkwardExecutor.CONTEXT.remove();
      finish();
      for (int tenant = 0; tenant < futures.size(); tenant++) {
        assertEquals("tenant " + tenant, futures.get(tenant).get(0, SECONDS));
      }
      assertEquals(
          List.of(100L, 100L, 0),
          List.of(
              scheduler.getTaskCount(),
              scheduler.getCompletedTaskCount(),
              scheduler.getActiveCount()));
      borrowed.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPeriodicTaskRepeatsAndNeverOverlapsItself(AwkwardExecutor kind) throws Exception {
    scheduler = builder(kind, 2).threads(2).build();
    Semaphore alone = new Semaphore(1);
    AtomicInteger runs = new AtomicInteger();
    Runnable task =
        () -> {
          assertTrue(alone.tryAcquire());
          runs.incrementAndGet();
          LockSupport.parkNanos(50_000);
          alone.release();
        };
    Future<?> periodic = scheduler.scheduleAtFixedRate(task, 0, 1, NANOSECONDS);
    Threads.await(() -> runs.get() > 30 || periodic.isDone());
    assertTrue(periodic.cancel(false));
    finish();
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptReachesOnlyItsOwnTask(AwkwardExecutor kind) throws Exception {
    scheduler = builder(kind, 1).build();
    Callable<Boolean> interrupted = () -> Thread.currentThread().isInterrupted();
    Future<?> cancelled = scheduler.submit(() -> gate.acquireUninterruptibly());
    Threads.await(gate::hasQueuedThreads);
    Future<Boolean> next = scheduler.submit(interrupted);
    scheduler.execute(() -> Thread.currentThread().interrupt());
    Future<Boolean> last = scheduler.submit(interrupted);
    assertTrue(cancelled.cancel(true));
    gate.release();
    assertEquals(List.of(false, false), List.of(next.get(), last.get()));
  }

  @ParameterizedTest
  @EnumSource
  void afterShutdownNowEachTaskHasRunOrIsReturnedOrCancelled(AwkwardExecutor kind)
      throws Exception {
    scheduler = builder(kind, 1).build();
    List<Future<Boolean>> futures =
        Stream.generate(() -> scheduler.submit(() -> gate.tryAcquire(1, DAYS))).limit(20).toList();
    Threads.await(gate::hasQueuedThreads);
    List<Runnable> returned = scheduler.shutdownNow();
    assertTrue(scheduler.awaitTermination(1, MINUTES));
    for (Future<Boolean> future : futures) {
      assertEquals(future.isDone() ? 0 : 1, Collections.frequency(returned, future));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBorrowedThreadKeepsItsOwnInterruptAndNoOther(boolean ownInterrupt) throws Exception {
    BlockingQueue<Runnable> handedOver = new LinkedBlockingQueue<>();
    scheduler = PriorityScheduler.builder().runOn(handedOver::add).build();
    Future<Boolean> sawInterrupt =
        scheduler.submit(
            () -> {
              boolean before = Thread.interrupted();
              if (!ownInterrupt) {
                Thread.currentThread().interrupt();
              }
              return before;
            });
    Runnable task = handedOver.take();
    if (ownInterrupt) {
      Thread.currentThread().interrupt();
    }
    task.run();
    assertEquals(List.of(ownInterrupt, false), List.of(Thread.interrupted(), sawInterrupt.get()));
  }

  @Test
  void anExecutorThatIsShutDownFailsATaskAtItsFirstRefusal() {
    AtomicInteger refusals = new AtomicInteger();
    ThreadPoolExecutor pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(1);
    pool.setRejectedExecutionHandler(
        (task, same) -> {
          throw new RejectedExecutionException("refusal " + refusals.incrementAndGet());
        });
    pool.shutdown();
    scheduler = PriorityScheduler.builder().runOn(pool).build();
    assertEquals("refusal 1", causeOf(scheduler.submit(() -> 1)).getMessage());
  }

  @Test
  void aCancelledTaskIsNotTriedAgain() throws Exception {
    AtomicInteger refusals = new AtomicInteger();
    Executor refusing =
        task -> {
          refusals.incrementAndGet();
          gate.acquireUninterruptibly();
          throw new RejectedExecutionException();
        };
    scheduler = PriorityScheduler.builder().runOn(refusing).build();
    Future<?> future = scheduler.submit(() -> 1);
    Threads.await(gate::hasQueuedThreads);
    assertTrue(future.cancel(false));
    gate.release(100_000);
    finish();
    assertEquals(1, refusals.get());
  }

  /** One wait for the scheduler's patience to run out serves both halves. */
  @Test
  @Tag("heavy")
  void anExecutorMayRefuseForLongOnlyWhileItRunsOneOfOurTasks() throws Exception {
    scheduler = builder(AwkwardExecutor.BOUNDED, 1).build();
    scheduler.execute(gate::acquireUninterruptibly);
    Future<Integer> patient = scheduler.submit(() -> 7);

    RuntimeException refusal = new RejectedExecutionException();
    Executor refusing =
        task -> {
          throw refusal;
        };
    PriorityScheduler hopeless = PriorityScheduler.builder().runOn(refusing).build();
    List<Future<Integer>> doomed =
        Stream.generate(() -> hopeless.submit(() -> 1)).limit(1000).toList();
    doomed.forEach(future -> assertSame(refusal, causeOf(future)));
    hopeless.shutdown();

    assertThrows(TimeoutException.class, () -> patient.get(50, MILLISECONDS));
    gate.release();
    assertEquals(7, patient.get());
  }

  @Test
  @Tag("heavy")
  void memoryComesBackAfterABurst() {
    int burst = 200_000;
    Queue<Runnable> handedOver = new ConcurrentLinkedQueue<>();
    long bytes =
        Memory.retained(
            () -> {
              scheduler = PriorityScheduler.builder().runOn(handedOver::add).build();
              IntStream.range(0, burst).forEach(i -> scheduler.execute(Thread::onSpinWait));
              Threads.await(() -> scheduler.getActiveCount() == burst);
              handedOver.forEach(Runnable::run);
              handedOver.clear();
              return scheduler;
            });
    assertTrue(bytes < 5L * burst, bytes + " bytes");
  }
}
