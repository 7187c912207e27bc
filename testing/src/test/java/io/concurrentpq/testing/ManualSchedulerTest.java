package io.concurrentpq.testing;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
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
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

@SuppressWarnings({"FutureReturnValueIgnored", "UnnecessaryLambda"})
class ManualSchedulerTest {
  private static final Runnable NOTHING = () -> {};

  private static <T extends Throwable> T assertSays(Class<T> type, String text, Executable call) {
    T thrown = assertThrows(type, call);
    assertTrue(thrown.getMessage().contains(text), thrown.getMessage());
    return thrown;
  }

  @Test
  void theClockAndNanoTimeShowEachTaskItsOwnTime() throws Exception {
    Instant start = Instant.parse("2030-01-01T00:00:00.75Z");
    ManualScheduler time = new ManualScheduler(start);
    Clock tokyo = time.clock().withZone(ZoneId.of("Asia/Tokyo"));
    Future<Instant> seen = time.schedule(tokyo::instant, 2, SECONDS);
    time.advance(Duration.ofMillis(7500));
    assertEquals(start.plusSeconds(2), seen.get());
    assertEquals(start.plusMillis(7500), time.clock().instant());
    assertEquals(7_500_000_000L, time.nanoTime());
    assertEquals(time.clock(), tokyo.withZone(time.clock().getZone()));
  }

  @Test
  void timesDoNotOverflow() throws Exception {
    ManualScheduler time = new ManualScheduler();
    for (TimeUnit unit : TimeUnit.values()) {
      time.schedule(NOTHING, Long.MAX_VALUE, unit);
    }
    for (int round = 1; round <= 5; round++) {
      long before = time.nanoTime();
      Future<Long> almostNever = time.schedule(time::nanoTime, Long.MAX_VALUE - 1, NANOSECONDS);
      Future<Long> longAgo = time.schedule(time::nanoTime, Long.MIN_VALUE, DAYS);
      time.runDue();
      assertTrue(time.advanceToNext());
      assertEquals(before, longAgo.get());
      assertEquals(Long.MAX_VALUE - 1, almostNever.get() - before);
    }
    time.advance(ofDays(365_000_000));
    Instant now = time.clock().instant();
    assertFalse(time.advanceToNext());
    assertSays(
        IllegalArgumentException.class,
        "pass less",
        () -> time.advance(ChronoUnit.FOREVER.getDuration()));
    assertEquals(now, time.clock().instant());
    assertEquals(TimeUnit.values().length, time.pending().size());
    assertEquals(Long.MAX_VALUE, time.pending().get(0).getDelay(NANOSECONDS));

    ManualScheduler late = new ManualScheduler(Instant.MAX.minusSeconds(1));
    late.schedule(NOTHING, 1, DAYS);
    assertFalse(late.advanceToNext());
  }

  @Test
  void manyTimersRunInOrder() {
    ManualScheduler time = new ManualScheduler();
    SplittableRandom random = new SplittableRandom(1);
    List<Long> expected = new ArrayList<>();
    List<Long> ran = new ArrayList<>();
    List<Future<?>> doomed = new ArrayList<>();
    for (int i = 0; i < 60_000; i++) {
      long delay = random.nextInt(5000);
      long order = delay << 32 | i;
      Future<?> future = time.schedule(() -> ran.add(order), delay, SECONDS);
      if (i % 3 == 0) {
        doomed.add(future);
      } else {
        expected.add(order);
      }
    }
    doomed.forEach(future -> future.cancel(false));
    expected.sort(null);
    assertEquals(
        expected.stream().map(order -> order >> 32).toList(),
        time.pending().stream().map(future -> future.getDelay(SECONDS)).toList());
    time.advance(ofDays(1));
    assertEquals(expected, ran);
  }

  @Test
  void aTaskThatHasLeftIsNotKept() {
    ManualScheduler time = new ManualScheduler();
    time.schedule(NOTHING, 1, DAYS);
    var ran = new WeakReference<>(time.schedule(NOTHING, 1, SECONDS));
    var cancelled = new WeakReference<>(time.schedule(NOTHING, 9, SECONDS));
    time.pending().get(1).cancel(false);
    time.advance(ofSeconds(1));
    Memory.assertCollected(List.of(ran, cancelled));
    assertEquals(1, time.pending().size());
  }

  private interface Call {
    Object on(ScheduledExecutorService scheduler) throws Exception;
  }

  @Test
  void callsThatNeedNoTimeAnswerAsTheJdkDoes() {
    Callable<Integer> one = () -> 1;
    Callable<Integer> failing = () -> Integer.parseInt("x");
    List<Call> calls =
        List.of(
            s -> s.submit((Runnable) null),
            s -> s.submit((Callable<?>) null),
            s -> s.schedule(one, 1, null),
            s -> s.scheduleAtFixedRate(null, 1, 1, DAYS),
            s -> s.scheduleAtFixedRate(NOTHING, 1, 0, DAYS),
            s -> s.scheduleWithFixedDelay(NOTHING, 1, -1, DAYS),
            s -> s.schedule(one, 1, DAYS).get(0, DAYS),
            s -> s.schedule(one, 1, DAYS).compareTo(s.schedule(one, 2, DAYS)),
            s -> s.schedule(one, Long.MAX_VALUE, DAYS).getDelay(DAYS) > 50_000,
            s -> s.invokeAll(null),
            s -> s.invokeAll(List.of()),
            s -> s.invokeAll(Arrays.asList(one, null)),
            s -> s.invokeAll(List.of(failing, one)).get(0).get(),
            s -> s.invokeAll(List.of(failing, one), 1, DAYS).get(1).get(),
            s -> s.invokeAll(List.of(one), 0, DAYS).get(0).isCancelled(),
            s -> s.invokeAny(List.of()),
            s -> s.invokeAny(List.of(failing, one)),
            s -> s.invokeAny(List.of(failing, failing), 1, DAYS),
            s -> s.invokeAny(List.of(one), 1, null),
            s -> s.awaitTermination(0, DAYS),
            s -> {
              Thread.currentThread().interrupt();
              return s.schedule(one, 1, DAYS).get();
            },
            s -> {
              s.shutdown();
              return s.invokeAll(List.of(one));
            },
            s -> {
              Future<?> once = s.schedule(one, 1, DAYS);
              Future<?> periodic = s.scheduleAtFixedRate(NOTHING, 1, 1, DAYS);
              s.shutdown();
              return List.of(once.isDone(), periodic.isCancelled(), s.isTerminated());
            },
            s -> {
              Future<?> once = s.schedule(one, 1, DAYS);
              List<Runnable> unrun = s.shutdownNow();
              boolean doneAtFirst = once.isDone();
              boolean ended = s.awaitTermination(1, DAYS);
              unrun.get(0).run();
              return List.of(unrun.equals(List.of(once)), doneAtFirst, ended, once.isCancelled());
            });
    for (int i = 0; i < calls.size(); i++) {
      assertEquals(
          outcome(calls.get(i), new ScheduledThreadPoolExecutor(1)),
          outcome(calls.get(i), new ManualScheduler()),
          "call " + i);
    }
  }

  private static Object outcome(Call call, ScheduledExecutorService scheduler) {
    try {
      return call.on(scheduler);
    } catch (Exception e) {
      return e.getClass() + " from " + (e.getCause() == null ? null : e.getCause().getClass());
    } finally {
      scheduler.shutdownNow();
    }
  }

  @Test
  void submittingRunsNothing() throws Exception {
    ManualScheduler time = new ManualScheduler();
    Future<String> result = time.submit(NOTHING, "result");
    Future<?> plain = time.submit(NOTHING);
    assertEquals(List.of(result, plain), time.pending());
    time.runDue();
    assertEquals("result", result.get());
    assertNull(plain.get());
  }

  @Test
  void invokeAnyStopsAtTheFirstSuccess() throws Exception {
    ManualScheduler time = new ManualScheduler();
    AtomicInteger runs = new AtomicInteger();
    Callable<Integer> count = runs::incrementAndGet;
    assertEquals(1, time.invokeAny(List.of(count, count)));
    assertThrows(TimeoutException.class, () -> time.invokeAny(List.of(count), 0, DAYS));
    assertEquals(List.of(), time.pending());
    assertEquals(1, runs.get());
  }

  @Test
  void aPeriodicTaskThatIsRunByHandStaysQueuedOnce() throws Exception {
    ManualScheduler time = new ManualScheduler();
    AtomicInteger runs = new AtomicInteger();
    ScheduledFuture<?> task = time.scheduleAtFixedRate(runs::incrementAndGet, 1, 1, SECONDS);
    ((Runnable) task).run();
    assertEquals(List.of(task), Threads.start(time::pending).get());
    time.advance(ofSeconds(2));
    assertEquals(2, runs.get());
  }

  @Test
  void aTaskMayInvokeOthers() throws Exception {
    ManualScheduler time = new ManualScheduler();
    Future<Integer> outer =
        time.submit(() -> time.invokeAll(List.of(() -> 7)).get(0).get().hashCode());
    time.runDue();
    assertEquals(7, outer.get());
  }

  @Test
  void invokingEndsWhenATaskStopsTheScheduler() throws Exception {
    ManualScheduler time = new ManualScheduler();
    List<Future<Object>> futures = time.invokeAll(List.of(time::shutdownNow, () -> 1));
    assertTrue(futures.get(1).isCancelled());
    assertFalse(Thread.interrupted());
  }

  @Test
  void closeRunsWhatIsDueAndRefusesToWaitForTheRest() {
    ManualScheduler time = new ManualScheduler();
    Future<?> due = time.submit(NOTHING);
    time.schedule(NOTHING, 1, SECONDS);
    assertSays(IllegalStateException.class, "advance the time", time::close);
    assertTrue(due.isDone());
    assertThrows(RejectedExecutionException.class, () -> time.execute(NOTHING));
    time.advanceToNext();
    time.close();
    assertTrue(time.isTerminated());
  }

  @Test
  void aWaitThatCannotEndSaysSo() throws Exception {
    ManualScheduler time = new ManualScheduler();
    Future<?> future = time.schedule(NOTHING, 5, SECONDS);
    assertSays(IllegalStateException.class, "due in PT5S", future::get);
    assertSays(TimeoutException.class, "advance the time", () -> future.get(1, DAYS));
    Future<?> inside = time.submit(() -> future.get());
    Threads.start(() -> time.invokeAll(List.of(() -> 1))).get();
    assertSays(ExecutionException.class, "inside a task", inside::get);

    time.shutdown();
    assertFalse(time.awaitTermination(1, DAYS));
    assertSays(
        IllegalStateException.class,
        "advance the time",
        () -> time.awaitTermination(Long.MAX_VALUE, DAYS));
    assertSays(
        IllegalStateException.class,
        "advance the time",
        () -> {
          while (!time.awaitTermination(1, SECONDS)) {
            assertFalse(future.isDone());
          }
        });
    assertSays(TimeoutException.class, "1 of 2", () -> time.awaitPending(2, Duration.ofMillis(1)));
  }

  @Test
  void theLastThreadToMoveTheTimeIsTheOneThatMayNotWait() throws Exception {
    ManualScheduler time = new ManualScheduler();
    Future<Integer> future = time.schedule(() -> 1, 5, SECONDS);
    Thread maker = Thread.currentThread();
    CountDownLatch moved = new CountDownLatch(1);
    var other =
        Threads.start(
            () -> {
              time.runDue();
              Throwable refusal = assertThrows(IllegalStateException.class, future::get);
              moved.countDown();
              Threads.await(() -> maker.getState() == Thread.State.WAITING);
              time.advanceToNext();
              return refusal;
            });
    assertTrue(moved.await(1, DAYS));
    assertEquals(1, future.get());
    assertInstanceOf(IllegalStateException.class, other.get());
  }

  @Test
  void aFailedRunnableFailsTheCallAndACallableOnlyItsFuture() {
    ManualScheduler time = new ManualScheduler();
    RuntimeException fault = new RuntimeException();
    Runnable failing =
        () -> {
          throw fault;
        };
    Future<?> callable = time.submit(() -> Integer.parseInt("x"));
    time.runDue();
    assertThrows(ExecutionException.class, callable::get);

    Future<?> periodic = time.scheduleAtFixedRate(failing, 1, 1, SECONDS);
    time.schedule(failing, 2, SECONDS);
    Future<?> later = time.schedule(NOTHING, 3, SECONDS);
    AssertionError error =
        assertSays(AssertionError.class, "00:00:01Z", () -> time.advance(ofDays(1)));
    assertSame(fault, error.getCause());
    assertEquals(1, error.getSuppressed().length);
    assertSame(fault, assertThrows(ExecutionException.class, periodic::get).getCause());
    assertTrue(later.isDone());
    assertFalse(time.advanceToNext());
  }

  @Test
  void anEndlessLoopIsStopped() {
    ManualScheduler time = new ManualScheduler();
    AtomicInteger runs = new AtomicInteger();
    time.execute(
        new Runnable() {
          @Override
          public void run() {
            runs.incrementAndGet();
            time.execute(this);
          }
        });
    assertSays(AssertionError.class, "setLoopLimit, which is now 1000000", time::runDue);
    assertEquals(1_000_000, runs.get());
    time.pending().get(0).cancel(false);
    assertFalse(time.advanceToNext());

    ManualScheduler impatient = new ManualScheduler();
    impatient.setLoopLimit(10);
    impatient.scheduleAtFixedRate(NOTHING, 0, 1, NANOSECONDS);
    impatient.advance(Duration.ofNanos(1000));
    assertSays(AssertionError.class, "smaller steps", () -> impatient.advance(ofDays(1)));
  }

  @Test
  void aLongChainOfTasksRunsOnceTheLimitIsRaised() {
    ManualScheduler time = new ManualScheduler();
    AtomicInteger left = new AtomicInteger(1_100_000);
    time.execute(
        new Runnable() {
          @Override
          public void run() {
            if (left.decrementAndGet() > 0) {
              time.execute(this);
            }
          }
        });
    time.setLoopLimit(Integer.MAX_VALUE);
    time.runDue();
    assertEquals(0, left.get());
  }

  @Test
  void badArgumentsAreNamed() {
    ManualScheduler time = new ManualScheduler();
    assertSays(IllegalArgumentException.class, "tasks is 0", () -> time.setLoopLimit(0));
    assertSays(IllegalArgumentException.class, "PT-1S", () -> time.advance(ofSeconds(-1)));
    assertSays(IllegalArgumentException.class, "PT-1S", () -> time.jump(ofSeconds(-1)));
    assertSays(
        IllegalArgumentException.class, "realTime", () -> time.awaitPending(1, ofSeconds(-1)));
    assertSays(IllegalArgumentException.class, "count", () -> time.awaitPending(-1, ofSeconds(1)));
    assertSays(IllegalArgumentException.class, "start", () -> new ManualScheduler(Instant.MAX));
    assertSays(NullPointerException.class, "time", () -> time.advance(null));
    assertSays(NullPointerException.class, "start", () -> new ManualScheduler(null));
    assertEquals(0, time.nanoTime());
  }

  @Test
  void aTaskMayNotRunOtherTasksOrClose() {
    List<Consumer<ManualScheduler>> calls =
        List.of(
            time -> time.advance(ofSeconds(1)),
            ManualScheduler::advanceToNext,
            ManualScheduler::runDue,
            ManualScheduler::close);
    for (Consumer<ManualScheduler> call : calls) {
      ManualScheduler time = new ManualScheduler();
      time.execute(() -> call.accept(time));
      Throwable cause = assertThrows(AssertionError.class, time::runDue).getCause();
      assertTrue(cause.getMessage().contains("call it from the test"), cause.getMessage());
      assertEquals(0, time.nanoTime());
    }
  }

  @Test
  void waitsOnOtherThreadsEndWhenTheTimeMoves() throws Exception {
    ManualScheduler time = new ManualScheduler();
    var untimed = Threads.start(() -> time.schedule(() -> 1, 2, DAYS).get());
    var timed = Threads.start(() -> time.schedule(() -> 2, 2, DAYS).get(1, DAYS));
    time.awaitPending(2, ofDays(1));
    var termination = Threads.start(() -> time.awaitTermination(1, DAYS)).parked();
    var closing =
        Threads.start(
            () -> {
              time.close();
              return time.isTerminated();
            });
    Threads.await(time::isShutdown);
    List.of(untimed, timed, closing).forEach(Threads.Running::parked);
    time.advance(ofDays(2));
    assertEquals(
        List.of(1, 2, true, true),
        List.of(untimed.get(), timed.get(), termination.get(), closing.get()));
  }

  @Test
  void anInterruptReachesOnlyWhomItWasMeantFor() throws Exception {
    for (boolean stop : new boolean[] {false, true}) {
      ManualScheduler time = new ManualScheduler();
      CountDownLatch started = new CountDownLatch(1);
      Future<?> task =
          time.submit(
              () -> {
                started.countDown();
                while (!Thread.currentThread().isInterrupted()) {
                  LockSupport.park();
                }
              });
      var mover = Threads.start(() -> time.advanceToNext() && !Thread.interrupted());
      started.await();
      assertTrue(stop ? time.shutdownNow().isEmpty() : task.cancel(true));
      assertTrue(mover.get());
    }
    ManualScheduler time = new ManualScheduler();
    Future<Boolean> sawFlag = time.submit(() -> Thread.currentThread().isInterrupted());
    Thread.currentThread().interrupt();
    time.runDue();
    assertTrue(Thread.interrupted());
    assertFalse(sawFlag.get());
  }

  @Test
  void threadsThatScheduleCancelAndAdvanceLoseNothing() {
    ManualScheduler time = new ManualScheduler();
    int threads = 6;
    int each = 3000;
    List<Long> times = new ArrayList<>();
    ScheduledFuture<?>[] futures = new ScheduledFuture<?>[threads * each];
    long[] ranAt = new long[futures.length];
    Threads.run(
        threads,
        thread -> {
          for (int i = 0; i < each; i++) {
            int id = thread * each + i;
            Runnable task =
                () -> {
                  times.add(time.nanoTime());
                  ranAt[id] += time.nanoTime();
                };
            futures[id] = time.schedule(task, 1 + i % 7, NANOSECONDS);
            if (i % 5 == 4) {
              futures[id - 1].cancel(false);
            }
            time.advance(Duration.ofNanos(1));
          }
        });
    assertEquals(futures.length, time.nanoTime());
    time.advance(ofSeconds(1));
    assertEquals(times.stream().sorted().toList(), times);
    for (int id = 0; id < futures.length; id++) {
      long due = time.nanoTime() + futures[id].getDelay(NANOSECONDS);
      assertTrue(ranAt[id] == due || (ranAt[id] == 0 && futures[id].isCancelled()));
    }
  }
}
