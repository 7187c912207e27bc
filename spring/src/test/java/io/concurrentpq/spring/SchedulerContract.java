package io.concurrentpq.spring;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.TaskRejectedException;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.support.CronTrigger;
import org.springframework.scheduling.support.PeriodicTrigger;

/** What users of {@link ThreadPoolTaskScheduler} can rely on. */
@SuppressWarnings({"FutureReturnValueIgnored", "UnnecessaryLambda", "deprecation"})
abstract class SchedulerContract extends PoolContract<ThreadPoolTaskScheduler> {
  private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");
  private static final Runnable FAILING =
      () -> {
        throw new ArithmeticException("expected by the test");
      };

  /** Where tasks are scheduled: the pool itself, or a view of it. */
  private final TaskScheduler timers;

  SchedulerContract(ThreadPoolTaskScheduler pool, TaskScheduler timers) {
    super(pool, pool);
    this.timers = timers;
  }

  @Override
  ScheduledThreadPoolExecutor nativePool() {
    return pool.getScheduledThreadPoolExecutor();
  }

  @Override
  void setDecorator(TaskDecorator decorator) {
    pool.setTaskDecorator(decorator);
  }

  /** Returns each way to have a task run every millisecond. */
  private List<Function<Runnable, ScheduledFuture<?>>> repeaters() {
    return List.of(
        task -> timers.scheduleAtFixedRate(task, ofMillis(1)),
        task -> timers.scheduleAtFixedRate(task, Instant.now(), ofMillis(1)),
        task -> timers.scheduleAtFixedRate(task, 1),
        task -> timers.scheduleAtFixedRate(task, Date.from(Instant.now()), 1),
        task -> timers.scheduleWithFixedDelay(task, ofMillis(1)),
        task -> timers.scheduleWithFixedDelay(task, Instant.now(), ofMillis(1)),
        task -> timers.scheduleWithFixedDelay(task, 1),
        task -> timers.scheduleWithFixedDelay(task, Date.from(Instant.now()), 1),
        task -> timers.schedule(task, new PeriodicTrigger(ofMillis(1))));
  }

  private ScheduledFuture<?> tomorrow() {
    return timers.schedule(NOTHING, Instant.now().plus(ofDays(1)));
  }

  private static long hoursLeft(ScheduledFuture<?> future) {
    return Math.round(future.getDelay(MINUTES) / 60.0);
  }

  @Test
  void thePoolSizeCanBeSetBeforeAndAfterInitialization() throws Exception {
    assertThrows(IllegalStateException.class, pool::getScheduledExecutor);
    assertThrows(IllegalStateException.class, this::tomorrow);
    assertThrows(IllegalArgumentException.class, () -> pool.setPoolSize(0));
    assertEquals(List.of(1, 0), List.of(pool.getPoolSize(), pool.getActiveCount()));
    pool.setPoolSize(2);
    pool.initialize();
    assertSame(nativePool(), pool.getScheduledExecutor());
    assertEquals(List.of(0, 2), List.of(pool.getPoolSize(), nativePool().getCorePoolSize()));
    pool.setPoolSize(3);
    for (int i = 0; i < 4; i++) {
      timers.schedule(gate, Instant.now());
    }
    gate.awaitThreads(3);
    assertEquals(List.of(3, 3), List.of(pool.getPoolSize(), pool.getActiveCount()));
    assertEquals(1, nativePool().getQueue().size());
  }

  @Test
  void byDefaultACancelledTaskStaysQueued() {
    assertFalse(pool.isRemoveOnCancelPolicy());
    pool.initialize();
    assertFalse(pool.isRemoveOnCancelPolicy());
    tomorrow().cancel(false);
    assertEquals(1, nativePool().getQueue().size());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePoliciesCanBeSetBeforeAndAfterInitialization(boolean before) throws Exception {
    if (!before) {
      pool.initialize();
    }
    pool.setRemoveOnCancelPolicy(true);
    pool.setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
    pool.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    if (before) {
      pool.initialize();
    }
    assertTrue(pool.isRemoveOnCancelPolicy());
    tomorrow().cancel(false);
    assertEquals(0, nativePool().getQueue().size());

    Semaphore runs = new Semaphore(0);
    Future<?> delayed = tomorrow();
    Future<?> periodic = timers.scheduleAtFixedRate(runs::release, ofMillis(1));
    pool.initiateShutdown();
    assertTrue(delayed.isCancelled());
    runs.drainPermits();
    runs.acquire(3);
    periodic.cancel(false);
    pool.setContinueExistingPeriodicTasksAfterShutdownPolicy(false);
    assertTrue(nativePool().awaitTermination(1, MINUTES));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void byDefaultDelayedTasksOutliveAShutdownAndPeriodicOnesDoNot(boolean decorated) {
    if (decorated) {
      setDecorator(CARRY_TENANT);
    }
    pool.initialize();
    Future<?> delayed = tomorrow();
    Future<?> periodic = timers.scheduleAtFixedRate(NOTHING, ofMillis(1));
    pool.initiateShutdown();
    Threads.await(periodic::isCancelled);
    assertFalse(delayed.isDone());
    pool.shutdown();
    assertTrue(delayed.isCancelled());
  }

  @Test
  void periodicTasksRepeatInTheirContextUntilTheyAreCancelled() throws Exception {
    setDecorator(CARRY_TENANT);
    pool.initialize();
    TENANT.set("a");
    for (var repeater : repeaters()) {
      BlockingQueue<String> seen = new LinkedBlockingQueue<>();
      Future<?> future = repeater.apply(() -> seen.add(String.valueOf(TENANT.get())));
      assertEquals(List.of("a", "a", "a"), List.of(seen.take(), seen.take(), seen.take()));
      assertTrue(future.cancel(false));
      pool.submit(NOTHING).get();
      seen.clear();
      timers.schedule(NOTHING, Instant.now().plusMillis(5)).get();
      assertNull(seen.peek());
    }
  }

  @Test
  void aFixedRateCatchesUpAndAFixedDelayDoesNot() throws Exception {
    pool.setClock(Clock.fixed(NOON, ZoneOffset.UTC));
    pool.initialize();
    Runnable slow =
        () ->
            assertThrows(TimeoutException.class, () -> pool.submit(NOTHING).get(20, MILLISECONDS));
    List<ScheduledFuture<?>> rates =
        List.of(
            timers.scheduleAtFixedRate(slow, ofDays(1)),
            timers.scheduleAtFixedRate(slow, NOON, ofDays(1)));
    ScheduledFuture<?> between = timers.schedule(NOTHING, NOON.plus(ofDays(1)).plusMillis(10));
    List<ScheduledFuture<?>> gaps =
        List.of(
            timers.scheduleWithFixedDelay(slow, ofDays(1)),
            timers.scheduleWithFixedDelay(slow, NOON, ofDays(1)));
    Threads.await(() -> hoursLeft(gaps.get(1)) == 24);
    assertTrue(rates.stream().allMatch(rate -> rate.compareTo(between) < 0));
    assertTrue(gaps.stream().allMatch(gap -> gap.compareTo(between) > 0));
  }

  @Test
  void timesAndCronExpressionsAreReadOnTheSchedulersClock() throws Exception {
    assertSame(pool.getClock(), timers.getClock());
    pool.initialize();
    Clock clock = Clock.fixed(NOON, ZoneOffset.UTC);
    pool.setClock(clock);
    assertSame(clock, timers.getClock());
    Instant later = NOON.plusSeconds(HOURS.toSeconds(5));
    assertEquals(5, hoursLeft(timers.schedule(NOTHING, later)));
    assertEquals(5, hoursLeft(timers.schedule(NOTHING, Date.from(later))));
    assertEquals(5, hoursLeft(timers.scheduleAtFixedRate(NOTHING, later, ofDays(1))));
    assertEquals(5, hoursLeft(timers.scheduleWithFixedDelay(NOTHING, later, ofDays(1))));
    CronTrigger midnight = new CronTrigger("0 0 0 * * *", ZoneOffset.UTC);
    assertEquals(12, hoursLeft(timers.schedule(NOTHING, midnight)));

    pool.setClock(Clock.fixed(NOON.minusMillis(1), ZoneOffset.UTC));
    CountDownLatch ran = new CountDownLatch(1);
    var daily = timers.schedule(ran::countDown, new CronTrigger("0 0 12 * * *", ZoneOffset.UTC));
    ran.await();
    Threads.await(() -> hoursLeft(daily) == 24);
  }

  @Test
  void aTriggerEndsItsTaskByReturningNull() throws Exception {
    pool.initialize();
    assertNull(timers.schedule(NOTHING, context -> null));
    Semaphore runs = new Semaphore(0);
    timers
        .schedule(runs::release, context -> context.lastCompletion() == null ? Instant.now() : null)
        .get();
    assertEquals(1, runs.availablePermits());
    assertEquals(0, nativePool().getQueue().size());
  }

  @Test
  void theFutureOfADecoratedTaskAnswersForTheTask() throws Exception {
    setDecorator(CARRY_TENANT);
    pool.initialize();
    ScheduledFuture<?> soon = timers.schedule(NOTHING, Instant.now());
    ScheduledFuture<?> distant = tomorrow();
    assertNull(soon.get(1, MINUTES));
    assertTrue(soon.isDone() && !soon.isCancelled() && !soon.cancel(false));
    assertEquals(24, hoursLeft(distant));
    assertTrue(soon.compareTo(distant) < 0 && distant.compareTo(soon) > 0);
    assertThrows(TimeoutException.class, () -> distant.get(0, MINUTES));
    assertTrue(distant.cancel(false) && distant.isCancelled());
  }

  @Test
  void theErrorHandlerGetsEveryFailureAndPeriodicTasksGoOn() throws Exception {
    pool.initialize();
    for (var repeater : repeaters()) {
      BlockingQueue<Throwable> handled = new LinkedBlockingQueue<>();
      pool.setErrorHandler(handled::add);
      assertNull(timers.schedule(FAILING, Instant.now()).get());
      assertNull(pool.submit(FAILING).get());
      assertNull(pool.submit(() -> Integer.parseInt("x")).get());
      assertEquals(3, handled.size());
      handled.clear();
      Future<?> periodic = repeater.apply(FAILING);
      assertInstanceOf(ArithmeticException.class, handled.take());
      assertInstanceOf(ArithmeticException.class, handled.take());
      periodic.cancel(false);
    }
  }

  @Test
  void withoutAnErrorHandlerOnlyASingleRunFails() throws Exception {
    pool.initialize();
    assertThrows(ExecutionException.class, timers.schedule(FAILING, Instant.now())::get);
    for (var repeater : repeaters()) {
      CountDownLatch runs = new CountDownLatch(2);
      Future<?> periodic =
          repeater.apply(
              () -> {
                runs.countDown();
                FAILING.run();
              });
      runs.await();
      periodic.cancel(false);
    }
  }

  @Test
  void anErrorHandlerThatThrowsEndsAPeriodicTask() {
    pool.setErrorHandler(failure -> FAILING.run());
    pool.initialize();
    for (var repeater : repeaters()) {
      assertThrows(ExecutionException.class, repeater.apply(FAILING)::get);
    }
  }

  @Test
  void stopHoldsTimersBackUntilStart() throws Exception {
    pool.initialize();
    pool.stop();
    Future<?> held = timers.schedule(NOTHING, Instant.now());
    assertThrows(TimeoutException.class, () -> held.get(30, MILLISECONDS));
    pool.start();
    assertNull(held.get());
  }

  @Test
  void timersAreRejectedAfterAShutdown() {
    pool.initialize();
    pool.initiateShutdown();
    assertThrows(TaskRejectedException.class, this::tomorrow);
    for (var repeater : repeaters()) {
      assertThrows(TaskRejectedException.class, () -> repeater.apply(NOTHING));
    }
  }
}
