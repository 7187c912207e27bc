package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a scheduler's shutdown, its rejections and its subclasses meet. */
class SchedulerEndingsTest {
  private static final ThreadFactory NO_THREADS = worker -> null;

  private final AtomicInteger runs = new AtomicInteger();
  private final Runnable count = runs::incrementAndGet;

  @ParameterizedTest
  @ValueSource(strings = {"own", "elsewhere", "stuck"})
  void shutdownNowRunsOrReturnsAllButWhatAWorkerHasJustTaken(String where) throws Exception {
    ExecutorService other = Executors.newFixedThreadPool(2);
    for (int round = 0; round < 60; round++) {
      runs.set(0);
      PriorityScheduler.Builder builder = PriorityScheduler.builder();
      PriorityScheduler scheduler =
          (where.equals("own")
                  ? builder
                  : builder.runOn(where.equals("stuck") ? task -> {} : other))
              .build();
      List<Future<?>> futures =
          IntStream.range(0, 1000).<Future<?>>mapToObj(i -> scheduler.submit(count)).toList();
      int returned = scheduler.shutdownNow().size();
      assertTrue(scheduler.awaitTermination(1, MINUTES));
      long cancelled = futures.stream().filter(Future::isCancelled).count();
      assertEquals(1000, runs.get() + returned + cancelled);
      assertTrue(cancelled <= 3, cancelled + " were cancelled, on three threads");
    }
    other.shutdown();
  }

  @Test
  void theHookRunsOnlyOnceShutdownNowHasEmptiedTheQueue() {
    PriorityScheduler scheduler =
        new PriorityScheduler(1, NO_THREADS) {
          @Override
          protected void terminated() {
            runs.set(100 + getQueue().size());
          }
        };
    scheduler.execute(count);
    ScheduledTask<?> periodic =
        scheduler.scheduleAtFixedRate(0, count, Duration.ZERO, Duration.ofHours(1));
    assertNotNull(scheduler.schedule(count, 1, HOURS));
    assertEquals(3, scheduler.shutdownNow().size());
    assertEquals(100, runs.get());
    assertFalse(periodic.reschedule(Duration.ZERO));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTaskThatIsMovedAfterTheShutdownFollowsThePolicy(boolean keepsDelayed) {
    AtomicLong now = new AtomicLong();
    PriorityScheduler scheduler =
        PriorityScheduler.builder().threadFactory(NO_THREADS).clock(now::get).build();
    scheduler.setExecuteExistingDelayedTasksAfterShutdownPolicy(keepsDelayed);
    // One is ranked, and the other overdue in a page.
    List<ScheduledTask<?>> tasks =
        List.of(
            scheduler.schedule(0, count, Duration.ZERO),
            scheduler.schedule(0, count, Duration.ofSeconds(1)));
    now.set(MINUTES.toNanos(1));
    scheduler.shutdown();
    for (ScheduledTask<?> task : tasks) {
      assertEquals(keepsDelayed, task.reschedule(Duration.ofHours(1)));
      assertEquals(keepsDelayed, task.getDelay(MINUTES) > 0);
      assertTrue(task.reschedule(Duration.ZERO));
    }
    assertEquals(tasks, scheduler.shutdownNow());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aTaskThatIsMadeDueAtAnyPointOfAShutdownIsEitherKeptOrNotMoved(int point) {
    List<ScheduledTask<?>> tasks = new ArrayList<>();
    List<Boolean> moved = new ArrayList<>();
    AtomicLong asked = new AtomicLong();
    PriorityScheduler scheduler =
        new PriorityScheduler(1, NO_THREADS) {
          @Override
          public boolean getExecuteExistingDelayedTasksAfterShutdownPolicy() {
            if (isShutdown() && asked.incrementAndGet() == point) {
              Threads.run(
                  1, index -> tasks.forEach(task -> moved.add(task.reschedule(Duration.ZERO))));
            }
            return false;
          }
        };
    for (int i = 0; i < 3; i++) {
      tasks.add(scheduler.schedule(0, count, Duration.ofHours(1)));
    }
    scheduler.shutdown();
    assertEquals(moved, tasks.stream().map(task -> !task.isCancelled()).toList());
  }

  @Test
  void aMoveSeesAPolicyThatTurnsStrictJustAfterItHasAsked() {
    AtomicBoolean turning = new AtomicBoolean();
    PriorityScheduler scheduler =
        new PriorityScheduler(1, NO_THREADS) {
          @Override
          public boolean getExecuteExistingDelayedTasksAfterShutdownPolicy() {
            boolean keeps = super.getExecuteExistingDelayedTasksAfterShutdownPolicy();
            if (turning.getAndSet(false)) {
              setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
            }
            return keeps;
          }
        };
    ScheduledTask<?> task = scheduler.schedule(0, count, Duration.ZERO);
    scheduler.shutdown();
    turning.set(true);
    assertFalse(task.reschedule(Duration.ofHours(1)));
    assertEquals(task, scheduler.getQueue().poll());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunningTaskCanSetOnlyANextRunThatTheShutdownAllows(boolean keepsPeriodic) {
    PriorityScheduler scheduler = new PriorityScheduler(1);
    scheduler.setContinueExistingPeriodicTasksAfterShutdownPolicy(keepsPeriodic);
    ScheduledTask<?>[] self = {null};
    Runnable action =
        () -> {
          scheduler.shutdown();
          runs.set(self[0].reschedule(Duration.ofHours(1)) ? 1 : -1);
        };
    self[0] = scheduler.scheduleAtFixedRate(0, action, Duration.ofHours(1), Duration.ofHours(1));
    assertTrue(self[0].reschedule(Duration.ZERO));
    Threads.await(() -> runs.get() != 0);
    scheduler.shutdownNow();
    assertEquals(keepsPeriodic ? 1 : -1, runs.get());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterTheEndOnlyASingleTaskCanBeRunByHand(boolean periodic) {
    PriorityScheduler scheduler = new PriorityScheduler(1, NO_THREADS);
    scheduler.setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
    Future<?> task =
        periodic ? scheduler.scheduleAtFixedRate(count, 0, 1, HOURS) : scheduler.submit(count);
    scheduler.shutdown();
    Runnable last = scheduler.getQueue().poll();
    assertTrue(scheduler.isTerminated());
    last.run();
    assertEquals(periodic, task.isCancelled());
    assertEquals(periodic ? 0 : 1, runs.get());
  }

  @Test
  void aDecoratorThatThrowsAtTheShutdownStrandsNoOther() {
    PriorityScheduler scheduler = decorating(0, () -> assertTrue(1 / runs.getAndIncrement() >= 0));
    List<Future<?>> futures =
        IntStream.range(0, 5)
            .<Future<?>>mapToObj(i -> scheduler.scheduleAtFixedRate(() -> {}, 1, 1, HOURS))
            .toList();
    assertThrows(ArithmeticException.class, scheduler::shutdown);
    assertEquals(4, futures.stream().filter(Future::isCancelled).count());
  }

  @Test
  void aShutdownEndsAPolicysWaitForRoom() {
    PriorityScheduler scheduler = PriorityScheduler.builder().queueCapacity(1).build();
    scheduler.setRejectedExecutionHandler(
        (task, pool) ->
            assertThrows(RejectedExecutionException.class, () -> pool.getQueue().put(task)));
    Future<?> first = scheduler.schedule(count, 1, HOURS);
    var waiting = Threads.start(() -> scheduler.schedule(count, 1, HOURS)).parked();
    scheduler.shutdown();
    assertDoesNotThrow(waiting::get);
    assertEquals(List.of(first), scheduler.shutdownNow());
  }

  @Test
  void discardingNeverThrowsWhileEveryTaskIsDue() {
    PriorityScheduler scheduler =
        new PriorityScheduler(1, new ThreadPoolExecutor.DiscardOldestPolicy());
    scheduler.setQueueCapacity(1);
    Threads.run(4, index -> IntStream.range(0, 50_000).forEach(i -> scheduler.execute(count)));
    assertTrue(scheduler.shutdownNow().size() <= 1);
  }

  @Test
  void aRetryInAWrapperKeepsItsTimeOrIsRefused() {
    PriorityScheduler scheduler =
        new PriorityScheduler(1, NO_THREADS, new ThreadPoolExecutor.DiscardOldestPolicy()) {
          @Override
          public void execute(Runnable task) {
            super.execute(() -> task.run());
          }
        };
    scheduler.setQueueCapacity(1);
    scheduler.execute(count);
    Future<?> retried = scheduler.schedule(count, 1, HOURS);
    scheduler.getQueue().remove().run();
    assertThrows(RejectedExecutionException.class, () -> scheduler.schedule(count, 1, HOURS));
    assertEquals(List.of(retried), scheduler.shutdownNow());
    assertTrue(runs.get() == 0 && !retried.isDone());
  }

  @Test
  void theCallerDoesNotRunWhatADecoratorHasDelayed() {
    PriorityScheduler scheduler = decorating(HOURS.toNanos(1), () -> {});
    scheduler.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
    scheduler.setQueueCapacity(1);
    scheduler.execute(count);
    assertThrows(RejectedExecutionException.class, () -> scheduler.execute(count));
    assertEquals(0, runs.get());
  }

  @Test
  void aSubclassCanAnswerForThePolicies() {
    PriorityScheduler scheduler =
        new PriorityScheduler(1, NO_THREADS) {
          @Override
          public boolean getRemoveOnCancelPolicy() {
            return false;
          }

          @Override
          public boolean getExecuteExistingDelayedTasksAfterShutdownPolicy() {
            return false;
          }
        };
    Future<?> delayed = scheduler.schedule(count, 1, HOURS);
    assertTrue(scheduler.schedule(count, 1, HOURS).cancel(false));
    assertEquals(2, scheduler.getQueue().size());
    scheduler.shutdown();
    assertTrue(delayed.isCancelled() && scheduler.isTerminated());
  }

  private static PriorityScheduler decorating(long extraNanos, Runnable onCancel) {
    return new PriorityScheduler(1, NO_THREADS) {
      @Override
      protected <T> RunnableScheduledFuture<T> decorateTask(
          Runnable runnable, RunnableScheduledFuture<T> task) {
        return new Decorator<>(task, extraNanos, onCancel);
      }
    };
  }
}
