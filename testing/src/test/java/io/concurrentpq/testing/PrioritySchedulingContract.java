package io.concurrentpq.testing;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.PriorityScheduledExecutorService;
import io.concurrentpq.blocking.ScheduledTask;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What every {@link PriorityScheduledExecutorService} with one thread does. */
@SuppressWarnings({"FutureReturnValueIgnored", "UnnecessaryLambda"})
abstract class PrioritySchedulingContract<S extends PriorityScheduledExecutorService> {
  private static final Runnable NOTHING = () -> {};

  final S scheduler;
  private final List<String> ran = new CopyOnWriteArrayList<>();

  PrioritySchedulingContract(S scheduler) {
    this.scheduler = scheduler;
  }

  /** Lets the time pass until the future is done, and returns its result. */
  abstract <T> T await(Future<T> future) throws Exception;

  /** Called by a task, to take at least this long. */
  abstract void takeTime(Duration time) throws InterruptedException;

  @AfterEach
  void stop() {
    scheduler.shutdownNow();
  }

  private Runnable log(String name) {
    return () -> ran.add(name);
  }

  /** Does the work in a task, so that nothing starts meanwhile, and then runs all that is due. */
  private void whileBusy(Runnable work) throws Exception {
    await(
        scheduler.submit(
            () -> {
              work.run();
              takeTime(ofMillis(20));
              return null;
            }));
    await(scheduler.schedule(Long.MAX_VALUE, NOTHING, ZERO));
  }

  @Test
  void dueTasksStartByPriorityThenTimeThenArrival() throws Exception {
    whileBusy(
        () -> {
          scheduler.schedule(Long.MAX_VALUE, log("max"), ZERO);
          scheduler.schedule(5, log("5 first"), ZERO);
          scheduler.schedule(5, log("5 second"), ZERO);
          scheduler.schedule(5, log("5 later"), ofMillis(10));
          scheduler.execute(log("standard"));
          scheduler.schedule(-1, () -> ran.add("callable"), ofMillis(15));
          scheduler.schedule(Long.MIN_VALUE, log("min"), ofMillis(5));
          scheduler.schedule(Long.MIN_VALUE, log("not due"), ofDays(1));
        });
    assertEquals(
        List.of("min", "callable", "standard", "5 first", "5 second", "5 later", "max"), ran);
  }

  @Test
  void aViewGivesItsPriorityToEveryKindOfTask() throws Exception {
    whileBusy(
        () -> {
          ScheduledExecutorService view = scheduler.atPriority(-1);
          scheduler.execute(log("standard"));
          view.execute(log("view"));
          view.submit(log("view"));
          view.submit(log("view"), 1);
          view.submit(() -> ran.add("view"));
          view.schedule(log("view"), 1, MILLISECONDS);
          view.schedule(() -> ran.add("view"), 1, MILLISECONDS);
          view.scheduleAtFixedRate(log("view"), 0, 1, DAYS);
          view.scheduleWithFixedDelay(log("view"), 0, 1, DAYS);
        });
    assertEquals(8, ran.indexOf("standard"));
  }

  @Test
  void aViewInvokesTasksAndSharesTheLifeCycle() throws Exception {
    ScheduledExecutorService view = scheduler.atPriority(3);
    List<Callable<Integer>> tasks = List.of(() -> Integer.parseInt("x"), () -> 2);
    assertEquals(2, view.invokeAll(tasks).get(1).get());
    assertEquals(2, view.invokeAny(tasks));
    assertFalse(view.isShutdown());
    view.shutdown();
    assertTrue(scheduler.isShutdown());
    assertTrue(view.awaitTermination(1, DAYS));
    assertTrue(view.isTerminated());
  }

  @Test
  void theStandardMethodsReturnScheduledTasks() {
    for (ScheduledExecutorService each : List.of(scheduler, scheduler.atPriority(1))) {
      assertInstanceOf(ScheduledTask.class, each.submit(NOTHING));
      assertInstanceOf(ScheduledTask.class, each.schedule(() -> 1, 1, DAYS));
      assertInstanceOf(ScheduledTask.class, each.scheduleAtFixedRate(NOTHING, 1, 1, DAYS));
    }
  }

  @Test
  void futuresHoldResultsAndFailures() throws Exception {
    assertEquals(1, await(scheduler.schedule(7, () -> 1, ofDays(-1))));
    assertNull(await(scheduler.schedule(7, NOTHING, ofMillis(1))));
    Future<?> failing = scheduler.schedule(7, () -> Integer.parseInt("x"), ZERO);
    Throwable failure = assertThrows(ExecutionException.class, () -> await(failing)).getCause();
    assertInstanceOf(NumberFormatException.class, failure);
  }

  @Test
  void reprioritizingMovesATaskAmongTheDueOnes() throws Exception {
    whileBusy(
        () -> {
          ScheduledTask<?> lowered = scheduler.schedule(0, log("lowered"), ZERO);
          scheduler.schedule(2, log("unchanged"), ZERO);
          ScheduledTask<?> raised = scheduler.schedule(9, log("raised"), ZERO);
          ScheduledTask<?> distant = scheduler.schedule(9, log("distant"), ofDays(1));
          assertTrue(lowered.reprioritize(3) && raised.reprioritize(0) && distant.reprioritize(-1));
        });
    assertEquals(List.of("raised", "unchanged", "lowered"), ran);
  }

  @Test
  void reschedulingChangesTheTimeAndKeepsThePriority() throws Exception {
    whileBusy(
        () -> {
          scheduler.execute(log("standard"));
          ScheduledTask<?> never =
              scheduler.schedule(-1, log("sooner"), ChronoUnit.FOREVER.getDuration());
          ScheduledTask<?> postponed = scheduler.schedule(-2, log("postponed"), ZERO);
          assertTrue(never.reschedule(ofMillis(1)) && postponed.reschedule(ofDays(2)));
          assertTrue(postponed.getDelay(HOURS) >= 47);
        });
    assertEquals(List.of("sooner", "standard"), ran);
  }

  @Test
  void aTaskThatIsNotWaitingCannotBeMoved() throws Exception {
    CompletableFuture<ScheduledTask<?>> self = new CompletableFuture<>();
    ScheduledTask<Boolean> ended =
        scheduler.schedule(
            1, () -> self.get().reschedule(ZERO) || self.get().reprioritize(0), ZERO);
    self.complete(ended);
    assertFalse(await(ended));
    ScheduledTask<?> cancelled = scheduler.schedule(1, NOTHING, ofDays(1));
    cancelled.cancel(false);
    ScheduledTask<?> stopped = scheduler.schedule(1, NOTHING, ofDays(1));
    assertEquals(List.of(stopped), scheduler.shutdownNow());
    for (ScheduledTask<?> task : List.of(ended, cancelled, stopped)) {
      assertFalse(task.reschedule(ZERO));
      assertFalse(task.reprioritize(0));
    }
  }

  @Test
  void aPeriodicTaskKeepsItsPriorityFromRunToRun() throws Exception {
    List<ScheduledTask<?>> tasks =
        List.of(
            scheduler.scheduleAtFixedRate(1, log("rate"), ZERO, ofDays(1)),
            scheduler.scheduleWithFixedDelay(-1, log("gap"), ZERO, ofDays(1)));
    whileBusy(NOTHING);
    ran.clear();
    whileBusy(
        () -> {
          tasks.forEach(task -> assertTrue(task.reschedule(ZERO)));
          scheduler.execute(log("standard"));
        });
    assertEquals(List.of("gap", "standard", "rate"), ran);
  }

  @Test
  void aRunningPeriodicTaskSetsItsNextRunOnce() throws Exception {
    CompletableFuture<ScheduledTask<?>> self = new CompletableFuture<>();
    CompletableFuture<Void> ranAgain = new CompletableFuture<>();
    Runnable task =
        () -> {
          if (ran.isEmpty()) {
            ran.add(self.join().reschedule(ofMillis(1)) + " " + self.join().reprioritize(0));
          } else {
            ranAgain.complete(null);
          }
        };
    self.complete(scheduler.scheduleAtFixedRate(1, task, ZERO, ofDays(2)));
    await(ranAgain);
    whileBusy(NOTHING);
    assertEquals(List.of("true false"), ran);
    assertTrue(self.get().getDelay(HOURS) >= 47);
  }

  @Test
  void afterAShutdownOnlySingleRunsGoOn() throws Exception {
    ScheduledTask<Integer> single = scheduler.schedule(1, () -> 1, ofDays(1));
    ScheduledTask<?> periodic = scheduler.scheduleAtFixedRate(1, NOTHING, ofDays(1), ofDays(1));
    scheduler.shutdown();
    assertThrows(RejectedExecutionException.class, () -> scheduler.schedule(1, NOTHING, ZERO));
    assertTrue(periodic.isCancelled());
    assertFalse(periodic.reschedule(ZERO));
    assertTrue(single.reprioritize(2) && single.reschedule(ZERO));
    assertEquals(1, await(single));
    assertTrue(scheduler.awaitTermination(1, DAYS));
  }

  @Test
  void badArgumentsScheduleNothing() {
    Class<NullPointerException> missing = NullPointerException.class;
    assertThrows(missing, () -> scheduler.schedule(1, (Runnable) null, ZERO));
    assertThrows(missing, () -> scheduler.schedule(1, (Callable<?>) null, ZERO));
    assertThrows(missing, () -> scheduler.schedule(1, NOTHING, null));
    assertThrows(missing, () -> scheduler.scheduleAtFixedRate(1, NOTHING, ZERO, null));
    Class<IllegalArgumentException> bad = IllegalArgumentException.class;
    assertThrows(bad, () -> scheduler.scheduleAtFixedRate(1, NOTHING, ZERO, ZERO));
    assertThrows(bad, () -> scheduler.scheduleWithFixedDelay(1, NOTHING, ZERO, ofDays(-1)));
    assertEquals(List.of(), scheduler.shutdownNow());
  }
}
