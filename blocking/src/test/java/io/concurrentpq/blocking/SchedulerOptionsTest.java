package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the scheduler's builder adds. */
class SchedulerOptionsTest {
  private final AtomicLong now = new AtomicLong();
  private final List<Object> seen = new CopyOnWriteArrayList<>();
  private final Semaphore gate = new Semaphore(0);
  private final ArithmeticException failure = new ArithmeticException();
  private final Executor threadEach = task -> new Thread(task).start();
  private PriorityScheduler scheduler;

  private void manual(PriorityScheduler.Builder builder) {
    scheduler = builder.threadFactory(worker -> null).clock(now::get).build();
  }

  private void advanceTo(long millis) {
    now.set(MILLISECONDS.toNanos(millis));
    for (Runnable due = scheduler.getQueue().poll();
        due != null;
        due = scheduler.getQueue().poll()) {
      due.run();
    }
  }

  private void noteTime() {
    seen.add((int) NANOSECONDS.toMillis(now.get()));
  }

  private void fail() {
    throw failure;
  }

  private static Throwable causeOf(Future<?> future) {
    return assertThrows(ExecutionException.class, future::get).getCause();
  }

  @AfterEach
  void stop() throws InterruptedException {
    gate.release(100);
    scheduler.shutdownNow();
    assertTrue(scheduler.awaitTermination(1, MINUTES));
  }

  @Test
  void theListenerHearsOfEachFailureOnceAndMayThrow() throws Exception {
    scheduler =
        PriorityScheduler.builder()
            .onFailure(
                thrown -> {
                  seen.add(thrown);
                  throw new AssertionError();
                })
            .build();
    Callable<Object> callable = Executors.callable(this::fail);
    scheduler.execute(this::fail);
    assertSame(failure, causeOf(scheduler.submit(callable)));
    assertSame(failure, causeOf(scheduler.scheduleAtFixedRate(this::fail, 0, 1, NANOSECONDS)));
    assertSame(failure, causeOf(scheduler.invokeAll(List.of(callable)).get(0)));
    assertThrows(ExecutionException.class, () -> scheduler.invokeAny(List.of(callable)));
    for (Executor executor : List.of(scheduler, scheduler.atPriority(1))) {
      assertSame(failure, causeOf(new ExecutorCompletionService<>(executor).submit(callable)));
      assertSame(failure, causeOf(new ExecutorCompletionService<>(executor).submit(this::fail, 1)));
    }
    assertEquals(Collections.nCopies(9, failure), seen);
  }

  @Test
  void aPeriodicTaskCanOutliveAnExceptionButNotAnError() {
    manual(PriorityScheduler.builder().repeatAfterFailure().onFailure(seen::add));
    Error error = new AssertionError();
    Future<?> periodic =
        scheduler.scheduleAtFixedRate(
            () -> {
              if (seen.size() == 2) {
                throw error;
              }
              fail();
            },
            0,
            10,
            MILLISECONDS);
    advanceTo(100);
    assertEquals(List.of(failure, failure, error), seen);
    assertSame(error, causeOf(periodic));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterAStallThereIsOneRunAndThenTheOldRhythm(boolean itsOwn) {
    manual(PriorityScheduler.builder().skipMissedRuns());
    Runnable task =
        () -> {
          noteTime();
          if (itsOwn && seen.size() == 1) {
            now.set(MILLISECONDS.toNanos(1005));
          }
        };
    Future<?> periodic = scheduler.scheduleAtFixedRate(task, 20, 20, MILLISECONDS);
    IntStream.of(20, 1005, 1019, 1020, 1040).forEach(this::advanceTo);
    assertEquals(List.of(20, 1005, 1020, 1040), seen);
    assertFalse(periodic.isDone());
  }

  @Test
  void aPeriodicTaskThatReschedulesItselfSetsItsNextRun() {
    manual(PriorityScheduler.builder());
    List<ScheduledTask<?>> own = new ArrayList<>();
    Runnable backingOff =
        () -> {
          noteTime();
          assertTrue(
              seen.size() > 2 || own.get(0).reschedule(Duration.ofMillis(100L * seen.size())));
        };
    own.add(scheduler.scheduleAtFixedRate(0, backingOff, Duration.ZERO, Duration.ofMillis(10)));
    own.add(scheduler.schedule(0, () -> own.get(1).reschedule(Duration.ZERO), Duration.ZERO));
    IntStream.rangeClosed(0, 320).forEach(this::advanceTo);
    assertEquals(List.of(0, 100, 300, 310, 320), seen);
    assertEquals(false, assertDoesNotThrow(() -> own.get(1).get()));
    assertTrue(scheduler.remove((Runnable) own.get(0)));
    assertFalse(own.get(0).reschedule(Duration.ZERO));
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored")
  void aViewGivesItsPriorityToEveryCall() throws Exception {
    manual(PriorityScheduler.builder());
    ScheduledExecutorService view = scheduler.atPriority(-1);
    scheduler.execute(() -> seen.add("plain"));
    view.execute(() -> seen.add(0));
    view.submit((Runnable) () -> seen.add(1));
    view.submit(() -> seen.add(2));
    Future<String> withResult = view.submit(() -> seen.add(3), "result");
    view.schedule(() -> seen.add(4), 4, MILLISECONDS);
    view.schedule((Runnable) () -> seen.add(5), 5, MILLISECONDS);
    view.scheduleAtFixedRate(() -> seen.add(6), 6, 3, MILLISECONDS);
    view.scheduleWithFixedDelay(() -> seen.add(7), 7, 1, MILLISECONDS);
    advanceTo(10);
    assertEquals(List.of(0, 1, 2, 3, 4, 5, 6, 7, 6, "plain"), seen);
    assertEquals("result", withResult.get());
    view.shutdown();
    assertTrue(scheduler.isTerminated() && view.isTerminated());
  }

  @Test
  void underRunOnASlowTaskDelaysNoOtherAndTerminationWaitsForIt() throws Exception {
    scheduler = PriorityScheduler.builder().runOn(threadEach).build();
    scheduler.execute(gate::acquireUninterruptibly);
    assertEquals(7, scheduler.schedule(() -> 7, 5, MILLISECONDS).get());
    Threads.await(() -> scheduler.getCompletedTaskCount() == 1);
    assertEquals(List.of(1, 2L), List.of(scheduler.getActiveCount(), scheduler.getTaskCount()));
    scheduler.shutdown();
    assertFalse(scheduler.awaitTermination(30, MILLISECONDS));
    gate.release();
    assertTrue(scheduler.awaitTermination(1, MINUTES));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void underRunOnTheThreadThatRunsATaskIsInterrupted(boolean byShutdown) throws Exception {
    scheduler = PriorityScheduler.builder().runOn(threadEach).onFailure(seen::add).build();
    Future<?> stuck = scheduler.submit(() -> gate.tryAcquire(1, DAYS));
    Threads.await(gate::hasQueuedThreads);
    assertTrue(byShutdown ? scheduler.shutdownNow().isEmpty() : stuck.cancel(true));
    scheduler.shutdown();
    assertTrue(scheduler.awaitTermination(1, MINUTES));
    assertInstanceOf(InterruptedException.class, seen.get(0));
  }

  @Test
  void underRunOnAPeriodicTaskNeverOverlapsItselfEvenAfterAShutdown() {
    scheduler = PriorityScheduler.builder().threads(2).runOn(threadEach).build();
    scheduler.setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
    AtomicInteger running = new AtomicInteger();
    Runnable task =
        () -> {
          seen.add(running.incrementAndGet());
          LockSupport.parkNanos(100_000);
          running.decrementAndGet();
        };
    Future<?> periodic = scheduler.scheduleAtFixedRate(task, 0, 1, NANOSECONDS);
    scheduler.shutdown();
    Threads.await(() -> seen.size() > 50);
    assertTrue(periodic.cancel(false));
    Threads.await(scheduler::isTerminated);
    assertEquals(Set.of(1), Set.copyOf(seen));
  }

  @Test
  void whatTheOtherExecutorThrowsIsTheTasksFailure() throws Exception {
    scheduler =
        PriorityScheduler.builder()
            .runOn(task -> fail())
            .onFailure(seen::add)
            .repeatAfterFailure()
            .build();
    assertSame(failure, causeOf(scheduler.submit(() -> 1)));
    assertSame(failure, causeOf(scheduler.invokeAll(List.of(() -> 1)).get(0)));
    assertThrows(ExecutionException.class, () -> scheduler.invokeAny(List.of(() -> 1)));
    assertThrows(ExecutionException.class, () -> scheduler.invokeAny(List.of(() -> 1), 1, DAYS));
    FutureTask<?> foreign = new FutureTask<>(() -> 1);
    scheduler.getQueue().add(foreign);
    assertThrows(CancellationException.class, foreign::get);
    assertEquals(Collections.nCopies(5, failure), seen);
    Future<?> periodic = scheduler.scheduleAtFixedRate(() -> {}, 0, 1, MILLISECONDS);
    Threads.await(() -> seen.size() > 8);
    assertFalse(periodic.isDone());
  }

  @Test
  void shutdownNowTakesBackWhatTheOtherExecutorHasNotStarted() throws Exception {
    BlockingQueue<Runnable> parked = new LinkedBlockingQueue<>();
    scheduler = PriorityScheduler.builder().runOn(parked::add).build();
    Future<?> future = scheduler.submit(this::noteTime);
    Runnable handedOver = parked.take();
    assertEquals(List.of(future), scheduler.shutdownNow());
    assertTrue(scheduler.awaitTermination(1, MINUTES));
    handedOver.run();
    assertTrue(seen.isEmpty() && !future.isDone());
  }

  @Test
  void tasksRunOnVirtualThreads() throws Exception {
    scheduler = new PriorityScheduler(0);
    ThreadFactory virtual = Threads.virtual();
    scheduler = PriorityScheduler.builder().runOn(task -> virtual.newThread(task).start()).build();
    IntStream.range(0, 2000).forEach(i -> scheduler.execute(gate::acquireUninterruptibly));
    assertEquals(
        true,
        scheduler
            .submit(() -> Thread.class.getMethod("isVirtual").invoke(Thread.currentThread()))
            .get());
    gate.release(2000);
  }

  @Test
  void theBuilderChecksItsArguments() {
    PriorityScheduler.Builder builder = PriorityScheduler.builder();
    assertThrows(IllegalArgumentException.class, () -> builder.threads(-1));
    assertThrows(IllegalArgumentException.class, () -> builder.queueCapacity(0));
    assertThrows(NullPointerException.class, () -> builder.runOn(null));
    assertThrows(NullPointerException.class, () -> builder.onFailure(null));
    assertThrows(NullPointerException.class, () -> builder.wrapping(null));
    scheduler = builder.build();
    assertEquals(1, scheduler.getCorePoolSize());
  }
}
