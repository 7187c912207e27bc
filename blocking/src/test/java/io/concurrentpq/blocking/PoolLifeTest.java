package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How both pools start their threads and end, beside the JDK's where those have an answer. */
class PoolLifeTest {
  enum Pool {
    JDK_EXECUTOR,
    JDK_SCHEDULER,
    EXECUTOR,
    SCHEDULER;

    ThreadPoolExecutor open() {
      return switch (this) {
        case JDK_EXECUTOR -> new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>());
        case JDK_SCHEDULER -> new ScheduledThreadPoolExecutor(1);
        case EXECUTOR -> PriorityExecutor.create(1);
        case SCHEDULER -> new PriorityScheduler(1);
      };
    }
  }

  private final Semaphore gate = new Semaphore(0);
  private final List<Object> ran = new CopyOnWriteArrayList<>();

  private static void finish(ExecutorService pool) throws InterruptedException {
    pool.shutdown();
    assertTrue(pool.awaitTermination(1, MINUTES));
  }

  private static void putBack(Runnable task, ThreadPoolExecutor pool) {
    try {
      pool.getQueue().put(task);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @ParameterizedTest
  @EnumSource
  @SuppressWarnings("ThreadPriorityCheck")
  void aWorkerHasNormalPriorityWhoeverStartsIt(Pool kind) throws Exception {
    ThreadPoolExecutor pool = kind.open();
    Callable<Integer> priority = () -> Thread.currentThread().getPriority();
    Callable<Integer> asLowlyThread =
        () -> {
          Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
          return pool.submit(priority).get();
        };
    assertEquals(Thread.NORM_PRIORITY, Threads.start(asLowlyThread).get());
    finish(pool);
  }

  @ParameterizedTest
  @EnumSource
  void awaitTerminationIgnoresAnInterruptAfterTheEnd(Pool kind) throws Exception {
    ThreadPoolExecutor pool = kind.open();
    finish(pool);
    Thread.currentThread().interrupt();
    assertTrue(pool.awaitTermination(1, MINUTES));
    assertTrue(Thread.interrupted());
  }

  @ParameterizedTest
  @EnumSource
  void aTaskThatThrowsCancellationExceptionHasFailed(Pool kind) throws Exception {
    ThreadPoolExecutor pool = kind.open();
    CancellationException failure = new CancellationException();
    Callable<Object> task =
        () -> {
          throw failure;
        };
    Future<?> future = pool.submit(task);
    assertSame(failure, assertThrows(ExecutionException.class, future::get).getCause());
    assertFalse(future.isCancelled());
    assertThrows(ExecutionException.class, () -> pool.invokeAny(List.of(task)));
    finish(pool);
  }

  @ParameterizedTest
  @EnumSource(names = {"JDK_SCHEDULER", "SCHEDULER"})
  void aSchedulerWithoutCoreThreadsLetsGoOfItsThreadOnceAFarTimerIsCancelled(Pool kind) {
    ScheduledThreadPoolExecutor scheduler = (ScheduledThreadPoolExecutor) kind.open();
    scheduler.setCorePoolSize(0);
    scheduler.setRemoveOnCancelPolicy(true);
    Future<?> far = scheduler.schedule(() -> {}, 1, HOURS);
    assertEquals(1, scheduler.getPoolSize());
    assertTrue(far.cancel(false));
    Threads.await(() -> scheduler.getPoolSize() == 0);
  }

  @ParameterizedTest
  @EnumSource(names = {"EXECUTOR", "SCHEDULER"})
  void aPolicyCannotPutATaskIntoAPoolThatIsShutDown(Pool kind) throws Exception {
    ThreadPoolExecutor pool = kind.open();
    pool.setRejectedExecutionHandler(PoolLifeTest::putBack);
    pool.execute(gate::acquireUninterruptibly);
    pool.shutdown();
    assertThrows(RejectedExecutionException.class, () -> pool.submit(() -> ran.add("early")));
    gate.release();
    finish(pool);
    assertThrows(RejectedExecutionException.class, () -> pool.submit(() -> ran.add("late")));

    List<Runnable> kept = new ArrayList<>();
    pool.setRejectedExecutionHandler((task, same) -> kept.add(task));
    pool.execute(() -> ran.add("kept"));
    assertThrows(RejectedExecutionException.class, () -> putBack(kept.get(0), pool));
    assertThrows(RejectedExecutionException.class, () -> pool.getQueue().offer(kept.get(0)));
    assertTrue(ran.isEmpty() && pool.getQueue().isEmpty());
  }

  @Test
  void aTaskThatWaitsForRoomAcrossShutdownNowIsRejectedOrReturned() throws Exception {
    PriorityExecutor pool =
        PriorityExecutor.builder().queueCapacity(1).rejectionPolicy(PoolLifeTest::putBack).build();
    pool.pause();
    pool.execute(() -> {});
    var waiting = Threads.start(() -> pool.submit(() -> ran.add("late"))).parked();
    List<Runnable> returned = pool.shutdownNow();
    if (returned.size() == 1) {
      assertInstanceOf(
          RejectedExecutionException.class,
          assertThrows(ExecutionException.class, waiting::get).getCause());
    } else {
      // It took the room that the drain had made, and the JDK's second pass found it.
      assertInstanceOf(Future.class, waiting.get());
      assertEquals(2, returned.size());
    }
    finish(pool);
    assertTrue(ran.isEmpty() && pool.getQueue().isEmpty());
  }

  @ParameterizedTest
  @CsvSource({"EXECUTOR, 0", "EXECUTOR, 1", "SCHEDULER, 0", "SCHEDULER, 1"})
  void aSubmissionThatThrowsForLackOfAThreadLeavesNoTask(Pool kind, int core) throws Exception {
    ThreadPoolExecutor pool = kind.open();
    pool.setCorePoolSize(core);
    Error failure = new OutOfMemoryError("unable to create native thread");
    pool.setThreadFactory(
        worker -> {
          throw failure;
        });
    assertSame(failure, assertThrows(Error.class, () -> pool.submit(() -> ran.add("failed"))));
    assertEquals(0, pool.getQueue().size());
    pool.setThreadFactory(Thread::new);
    pool.execute(() -> ran.add("next"));
    finish(pool);
    assertEquals(List.of("next"), ran);
  }

  @Test
  void aScheduledTaskThatStartsWhileASecondThreadFailsIsAccepted() throws Exception {
    PriorityScheduler scheduler = new PriorityScheduler(2);
    assertTrue(scheduler.prestartCoreThread());
    scheduler.setThreadFactory(
        worker -> {
          gate.acquireUninterruptibly();
          throw new IllegalStateException();
        });
    assertNull(scheduler.submit(() -> gate.release()).get());
    finish(scheduler);
  }

  @ParameterizedTest
  @CsvSource({"EXECUTOR, true", "EXECUTOR, false", "SCHEDULER, true", "SCHEDULER, false"})
  void theTasksOfAnInvocationThatTimesOutLeaveAtOnce(Pool kind, boolean all) throws Exception {
    ThreadPoolExecutor pool = kind.open();
    pool.execute(gate::acquireUninterruptibly);
    Threads.await(gate::hasQueuedThreads);
    List<Callable<Boolean>> tasks = Collections.nCopies(3, () -> ran.add("late"));
    if (all) {
      assertTrue(pool.invokeAll(tasks, 30, MILLISECONDS).stream().allMatch(Future::isCancelled));
    } else {
      assertThrows(TimeoutException.class, () -> pool.invokeAny(tasks, 5, MILLISECONDS));
    }
    assertEquals(0, pool.getQueue().size());
    gate.release();
    finish(pool);
    assertEquals(List.of(), ran);
  }

  @Test
  void invokeAnyRunsTheFuturesOfASubclass() throws Exception {
    PriorityScheduler scheduler =
        new PriorityScheduler(1) {
          @Override
          protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
            ran.add("made");
            return new FutureTask<>(task);
          }
        };
    assertEquals(7, scheduler.<Integer>invokeAny(List.of(() -> 7)));
    assertEquals(List.of("made"), ran);
    finish(scheduler);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTaskThatDiscardOldestPolicyDropsFromASchedulerIsCancelled(boolean periodic) {
    PriorityScheduler scheduler =
        new PriorityScheduler(1, worker -> null, new ThreadPoolExecutor.DiscardOldestPolicy());
    scheduler.setQueueCapacity(1);
    Future<?> dropped =
        periodic ? scheduler.scheduleAtFixedRate(() -> {}, 0, 1, HOURS) : scheduler.submit(() -> 1);
    Future<?> newcomer = scheduler.submit(() -> 2);
    assertTrue(dropped.isCancelled());
    assertEquals(List.of(newcomer), scheduler.shutdownNow());
  }

  @ParameterizedTest
  @EnumSource(names = {"EXECUTOR", "SCHEDULER"})
  @Tag("heavy")
  void aPoolThatHasEndedHoldsNoTask(Pool kind) throws Exception {
    ThreadPoolExecutor pool = kind.open();
    pool.execute(gate::acquireUninterruptibly);
    List<WeakReference<?>> tasks =
        Stream.generate(() -> pool.submit(() -> 1))
            .limit(5000)
            .<WeakReference<?>>map(WeakReference::new)
            .toList();
    gate.release();
    finish(pool);
    Memory.assertCollected(tasks);
    assertTrue(pool.isTerminated());
  }
}
