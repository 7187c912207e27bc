package io.concurrentpq.fair;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Makes every kind of call that can need the alarm, at many distances from the end of the stack.
 */
@Tag("own-jvm")
@SuppressWarnings("FutureReturnValueIgnored")
class AlarmOverflowTest {
  private static final Callable<String> TASK = () -> "done";
  private static final Duration SOON = Duration.ofMillis(50);
  private static final Duration LATE = Duration.ofHours(1);

  private static final int AMPLE = -1;

  private final Overflow overflow = new Overflow();
  private PriorityScheduler timers;
  private int frames = AMPLE;

  // A field, as nothing may be called after the call itself.
  private CompletableFuture<?> accepted;

  @Test
  void noTaskIsLeftWithoutItsAlarmOrFailedForAnothersStack() {
    Overflow.inEveryMode(AlarmOverflowTest.class, "alarm");
  }

  public static void main(String[] args) {
    // Past the deepest probe, which is more frames away when those are compiled.
    int farthest = args[1].equals("warm") ? 640 : 400;
    Overflow.onSmallStack(index -> new AlarmOverflowTest().sweep(farthest));
    System.out.print("intact");
  }

  private void sweep(int farthest) {
    // Each is the last call that its executor gets, and returns a future that needs the alarm.
    List<Supplier<CompletableFuture<?>>> calls =
        List.of(
            this::submitToAHeldKey,
            this::submitWhatExpires,
            this::submitToASpacedKey,
            this::holdAndSubmit,
            this::submitAfterTheTimersRefused,
            this::endTheStageAhead,
            this::cancelTheTaskAhead,
            this::submitWhatTheExecutorRefuses);
    // Each kind has timers of its own, on which its alarm is then the earliest.
    List<PriorityScheduler> schedulers = calls.stream().map(call -> withASleepingLeader()).toList();
    // The first round links the lambdas.
    for (; frames < farthest; frames += farthest / Rounds.of(32, 200)) {
      List<CompletableFuture<?>> ends = new ArrayList<>();
      for (int i = 0; i < calls.size(); i++) {
        timers = schedulers.get(i);
        ends.add(calls.get(i).get().handle((result, failure) -> true));
      }
      for (int i = 0; i < ends.size(); i++) {
        CompletableFuture<?> end = ends.get(i);
        assertDoesNotThrow(() -> end.get(30, SECONDS), "call " + i + " at " + frames + " frames");
      }
      submitWhileTheAlarmRings();
      startOthersOnThisStack();
    }
    assertTrue(overflow.failures() > 0);
  }

  private CompletableFuture<?> submitToAHeldKey() {
    FairExecutor<String> executor = withALateAlarm(builder());
    // While its task runs, a key's hold needs no alarm.
    executor.submitAsync("key", CompletableFuture<String>::new);
    executor.hold("key", SOON);
    call(() -> accepted = executor.submit("key", TASK));
    return accepted;
  }

  private CompletableFuture<?> submitWhatExpires() {
    FairExecutor<String> executor = withALateAlarm(builder().maximumWait(SOON));
    call(() -> accepted = executor.submit("late", TASK));
    return accepted;
  }

  private CompletableFuture<?> submitToASpacedKey() {
    FairExecutor<String> executor = withALateAlarm(builder().spacing(SOON));
    call(
        () -> {
          executor.submit("key", TASK);
          accepted = executor.submit("key", TASK);
        });
    return accepted;
  }

  private CompletableFuture<?> holdAndSubmit() {
    FairExecutor<String> executor = withALateAlarm(builder());
    call(
        () -> {
          executor.hold("key", SOON);
          accepted = executor.submit("key", TASK);
        });
    return accepted;
  }

  private CompletableFuture<?> submitAfterTheTimersRefused() {
    PriorityScheduler refusing = new PriorityScheduler(1);
    refusing.shutdown();
    FairExecutor<String> executor = withALateAlarm(builder().time(refusing, System::nanoTime));
    call(() -> accepted = executor.submit("late", TASK));
    return accepted;
  }

  private CompletableFuture<?> endTheStageAhead() {
    FairExecutor<String> executor = withALateAlarm(builder().concurrencyPerKey(1));
    CompletableFuture<String> stage = new CompletableFuture<>();
    CompletableFuture<String> ahead = executor.submitAsync("key", () -> stage);
    CompletableFuture<String> next = executor.submit("key", TASK);
    executor.hold("key", SOON);
    call(() -> stage.complete("done"));
    // An end that could not be reported is left to the next call, and changes nothing.
    return ahead.isDone() ? next : stage;
  }

  private CompletableFuture<?> cancelTheTaskAhead() {
    AtomicInteger given = new AtomicInteger();
    Executor stallingOnce =
        task -> {
          if (given.getAndIncrement() > 0) {
            task.run();
          }
        };
    FairExecutor<String> executor =
        withALateAlarm(builder().concurrencyPerKey(1).runOn(stallingOnce));
    CompletableFuture<String> ahead = executor.submit("key", TASK);
    CompletableFuture<String> next = executor.submit("key", TASK);
    executor.hold("key", SOON);
    call(() -> ahead.cancel(false));
    return next;
  }

  /** The refusal frees a key that has meanwhile been held, and has been given another task. */
  private CompletableFuture<?> submitWhatTheExecutorRefuses() {
    Semaphore entered = new Semaphore(0);
    AtomicBoolean refusing = new AtomicBoolean();
    RuntimeException refusal = new RejectedExecutionException();
    Executor refusingOnce =
        task -> {
          if (refusing.get()) {
            task.run();
            return;
          }
          entered.release();
          while (!refusing.get()) {
            Thread.onSpinWait();
          }
          throw refusal;
        };
    FairExecutor<String> executor =
        withALateAlarm(builder().concurrencyPerKey(1).runOn(refusingOnce));
    CompletableFuture<CompletableFuture<String>> next = new CompletableFuture<>();
    Threads.start(
        () -> {
          entered.acquire();
          executor.hold("key", SOON);
          next.complete(executor.submit("key", TASK));
          return refusing.getAndSet(true);
        });
    call(() -> executor.submit("key", TASK));
    return next.thenCompose(future -> future);
  }

  private void startOthersOnThisStack() {
    FairExecutor<String> executor = builder().concurrency(1).build();
    CompletableFuture<String> stage = new CompletableFuture<>();
    executor.submitAsync("key", () -> stage);
    CompletableFuture<String> bystander = executor.submit("other", TASK);
    call(() -> stage.complete("done"));
    assertFalse(bystander.isCompletedExceptionally(), "at " + frames + " frames");
  }

  /** Stalls the ringing thread in the clock, so that a caller finds the alarm to be unset. */
  private void submitWhileTheAlarmRings() {
    Thread caller = Thread.currentThread();
    Semaphore stall = new Semaphore(0);
    FairExecutor.Builder<String> builder =
        builder()
            .time(
                timers,
                () -> {
                  if (Thread.currentThread() != caller) {
                    stall.acquireUninterruptibly();
                    stall.release();
                  }
                  return System.nanoTime();
                });
    FairExecutor<String> executor = withALateAlarm(builder);
    CompletableFuture<String> bystander = executor.submit("late", TASK);
    // A hold can end before the alarm is set for it.
    while (!stall.hasQueuedThreads()) {
      executor.hold("brief", Duration.ofNanos(200_000));
      LockSupport.parkNanos(1_000_000);
    }
    call(() -> executor.submit("late", TASK));
    stall.release();
    Threads.run(1, index -> assertEquals(2, executor.queued()));
    assertFalse(bystander.isDone());
  }

  private void call(Runnable call) {
    if (frames == AMPLE) {
      call.run();
    } else {
      overflow.untilItFits(frames, call);
    }
  }

  private FairExecutor.Builder<String> builder() {
    return FairExecutor.<String>builder()
        .concurrency(2)
        .runOn(Runnable::run)
        .time(timers, System::nanoTime);
  }

  private static FairExecutor<String> withALateAlarm(FairExecutor.Builder<String> builder) {
    FairExecutor<String> executor = builder.build();
    executor.hold("late", LATE);
    return executor;
  }

  /** Scheduling takes the most stack when it has a thread to wake. */
  private static PriorityScheduler withASleepingLeader() {
    PriorityScheduler timers = new PriorityScheduler(2, Threads::daemon);
    timers.prestartAllCoreThreads();
    timers.schedule(() -> {}, 2, HOURS);
    return timers;
  }
}
