package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of {@link ScheduledThreadPoolExecutor}, tested on it and on ours. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class AsJdkSchedulerTest {
  private final List<Object> events = new CopyOnWriteArrayList<>();
  private final Runnable nothing = Thread::onSpinWait;
  private final Semaphore gate = new Semaphore(0);
  private final ScheduledThreadPoolExecutor pool;
  private volatile UnaryOperator<RunnableScheduledFuture<Object>> decorator = task -> task;

  AsJdkSchedulerTest(boolean ours) {
    pool =
        ours
            ? new PriorityScheduler(1) {
              @Override
              protected void beforeExecute(Thread thread, Runnable task) {
                events.add(task);
              }

              @Override
              protected void afterExecute(Runnable task, Throwable thrown) {
                events.add(thrown == null ? task : thrown);
              }

              @Override
              protected <T> RunnableScheduledFuture<T> decorateTask(
                  Runnable runnable, RunnableScheduledFuture<T> task) {
                return decorate(task);
              }
            }
            : new ScheduledThreadPoolExecutor(1) {
              @Override
              protected void beforeExecute(Thread thread, Runnable task) {
                events.add(task);
              }

              @Override
              protected void afterExecute(Runnable task, Throwable thrown) {
                events.add(thrown == null ? task : thrown);
              }

              @Override
              protected <T> RunnableScheduledFuture<T> decorateTask(
                  Runnable runnable, RunnableScheduledFuture<T> task) {
                return decorate(task);
              }
            };
  }

  @SuppressWarnings("unchecked")
  private <T> RunnableScheduledFuture<T> decorate(RunnableScheduledFuture<T> task) {
    return (RunnableScheduledFuture<T>) decorator.apply((RunnableScheduledFuture<Object>) task);
  }

  @AfterEach
  void stop() throws InterruptedException {
    gate.release(100);
    pool.shutdownNow();
    assertTrue(pool.awaitTermination(1, MINUTES));
  }

  @Test
  void runsNoSoonerThanAskedAndTiesInOrder() throws Exception {
    long start = System.nanoTime();
    assertTrue(pool.schedule(System::nanoTime, 20, MILLISECONDS).get() - start >= 20_000_000);
    List<Integer> order = new CopyOnWriteArrayList<>();
    pool.execute(gate::acquireUninterruptibly);
    pool.execute(() -> order.add(1));
    List<Future<?>> futures =
        List.of(
            pool.schedule(() -> order.add(2), -5, DAYS),
            pool.submit((Runnable) () -> order.add(3)),
            pool.submit(() -> order.add(4), "result"));
    gate.release();
    assertEquals("result", futures.get(2).get());
    assertNull(futures.get(1).get());
    assertEquals(List.of(1, 2, 3, 4), order);
    assertEquals(7, pool.<Integer>invokeAny(List.of(() -> 7)));
  }

  @Test
  void periodicRunsNeverOverlapAndStopAtAnException() {
    pool.setCorePoolSize(3);
    for (boolean atRate : new boolean[] {true, false}) {
      AtomicInteger running = new AtomicInteger();
      AtomicInteger left = new AtomicInteger(20);
      Runnable task =
          () -> {
            assertEquals(1, running.incrementAndGet());
            LockSupport.parkNanos(200_000);
            running.addAndGet(-1 + 0 / left.decrementAndGet());
          };
      Future<?> future =
          atRate
              ? pool.scheduleAtFixedRate(task, 0, 1, NANOSECONDS)
              : pool.scheduleWithFixedDelay(task, 0, 1, NANOSECONDS);
      assertInstanceOf(
          ArithmeticException.class,
          assertThrows(ExecutionException.class, future::get).getCause());
      assertEquals(List.of(0, 0), List.of(left.get(), pool.getQueue().size()));
    }
  }

  @Test
  void theQueueHoldsTheFuturesAndGivesOnlyThoseThatAreDue() throws Exception {
    pool.setRemoveOnCancelPolicy(false);
    List<ScheduledFuture<?>> futures = new ArrayList<>();
    for (int days = 1; days <= 5; days++) {
      futures.add(pool.schedule(nothing, days, DAYS));
    }
    assertSame(futures.get(0), pool.getQueue().peek());
    assertNull(pool.getQueue().poll());
    assertEquals(0, pool.getQueue().drainTo(new ArrayList<>()));
    assertEquals(Integer.MAX_VALUE, pool.getQueue().remainingCapacity());
    assertFalse(pool.remove(nothing));
    assertTrue(pool.remove((Runnable) futures.get(0)) && futures.get(1).cancel(false));
    assertEquals(4, pool.getQueue().size());
    pool.purge();
    pool.setRemoveOnCancelPolicy(true);
    assertTrue(futures.get(2).cancel(false));
    assertEquals(Set.copyOf(futures.subList(3, 5)), Set.copyOf(pool.getQueue()));
    assertEquals(Set.copyOf(futures.subList(3, 5)), Set.copyOf(pool.shutdownNow()));
    assertFalse(futures.get(3).isDone());
  }

  @Test
  void byDefaultAShutdownKeepsDelayedTasksAndCancelsPeriodicOnes() throws Exception {
    Future<?> delayed = pool.schedule(nothing, 30, MILLISECONDS);
    Future<?> periodic = pool.scheduleAtFixedRate(nothing, 1, 1, DAYS);
    pool.shutdown();
    assertThrows(RejectedExecutionException.class, () -> pool.execute(nothing));
    assertTrue(periodic.isCancelled() && pool.awaitTermination(1, MINUTES));
    assertNull(delayed.get());
  }

  @Test
  void thePoliciesTurnThatRoundEvenAfterTheShutdown() throws Exception {
    pool.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    pool.setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
    pool.execute(gate::acquireUninterruptibly);
    Semaphore runs = new Semaphore(0);
    Future<?> due = pool.submit(nothing);
    Future<?> delayed = pool.schedule(nothing, 1, DAYS);
    Future<?> periodic = pool.scheduleAtFixedRate(runs::release, 0, 1, MILLISECONDS);
    pool.shutdown();
    gate.release();
    runs.acquire(3);
    assertTrue(delayed.isCancelled() && due.get() == null && !periodic.isDone());
    pool.setContinueExistingPeriodicTasksAfterShutdownPolicy(false);
    assertTrue(pool.awaitTermination(1, MINUTES) && periodic.isCancelled());
  }

  @Test
  void cancellingTheLastTaskAfterAShutdownEndsThePool() throws Exception {
    pool.setRemoveOnCancelPolicy(true);
    Future<?> last = pool.schedule(nothing, 1, DAYS);
    pool.shutdown();
    assertFalse(pool.awaitTermination(20, MILLISECONDS));
    assertTrue(last.cancel(false) && pool.awaitTermination(1, MINUTES));
  }

  @Test
  void theHooksAndThePolicySeeTheFutureAsDecorated() throws Exception {
    decorator = task -> new Decorator<>(task, 0, nothing);
    Future<?> failing = pool.submit((Runnable) () -> events.add(1 / gate.availablePermits()));
    Threads.await(() -> events.size() == 2);
    assertInstanceOf(Decorator.class, failing);
    assertEquals(List.of(failing, failing), events);
    Future<?> waiting = pool.scheduleAtFixedRate(nothing, 1, 1, DAYS);
    assertSame(waiting, pool.getQueue().peek());
    RejectedExecutionHandler policy = (task, same) -> events.add(task);
    pool.setRejectedExecutionHandler(policy);
    assertSame(policy, pool.getRejectedExecutionHandler());
    pool.shutdown();
    assertSame(pool.submit(nothing), events.get(2));
    assertTrue(waiting.isCancelled());
  }

  @Test
  void aDecoratorsDelayCountsForEveryRun() throws Exception {
    decorator = task -> new Decorator<>(task, MILLISECONDS.toNanos(60), nothing);
    BlockingQueue<Long> starts = new LinkedBlockingQueue<>();
    long start = System.nanoTime();
    Future<?> periodic =
        pool.scheduleWithFixedDelay(() -> starts.add(System.nanoTime()), 0, 1, MILLISECONDS);
    long first = starts.take();
    assertTrue(Math.min(first - start, starts.take() - first) >= MILLISECONDS.toNanos(60));
    assertTrue(periodic.cancel(false));
  }

  @Test
  void aPeriodicTaskThatRunsAtTheShutdownIsCancelledThroughItsDecorator() throws Exception {
    decorator = task -> new Decorator<>(task, 0, () -> events.add("cancel"));
    Future<?> periodic = pool.scheduleAtFixedRate(gate::acquireUninterruptibly, 0, 1, DAYS);
    Threads.await(gate::hasQueuedThreads);
    pool.shutdown();
    gate.release();
    assertTrue(pool.awaitTermination(1, MINUTES));
    assertEquals(List.of(periodic, "cancel", periodic), events);
  }

  @Test
  void withoutCoreThreadsAPeriodicTaskThatRunsElsewhereRepeats() {
    pool.setCorePoolSize(0);
    decorator =
        task ->
            new Decorator<>(task, 0, nothing) {
              @Override
              public void run() {
                new Thread(task).start();
              }
            };
    Runnable outlastsTheWorker =
        () -> {
          Threads.await(() -> pool.getPoolSize() == 0);
          gate.release();
        };
    Future<?> periodic = pool.scheduleWithFixedDelay(outlastsTheWorker, 0, 1, MILLISECONDS);
    gate.acquireUninterruptibly(3);
    assertTrue(periodic.cancel(false));
  }

  @Test
  void whatAShutdownDropsIsCancelledBeforeThePoolEnds() throws Exception {
    Runnable slowly =
        () -> events.add(assertDoesNotThrow(() -> Threads.start(() -> pool.isTerminated()).get()));
    decorator = task -> new Decorator<>(task, 0, slowly);
    pool.setThreadFactory(worker -> null);
    pool.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    Future<?> dropped = pool.schedule(nothing, 1, DAYS);
    pool.shutdown();
    assertEquals(List.of(false), events);
    assertTrue(dropped.isCancelled() && pool.isTerminated() && !pool.isTerminating());
  }

  @Test
  void theSettingsReachTheThreads() {
    pool.setThreadFactory(worker -> new Thread(worker, "named"));
    pool.setCorePoolSize(3);
    pool.setKeepAliveTime(1, DAYS);
    assertEquals(3, pool.prestartAllCoreThreads());
    assertEquals(
        "named",
        assertDoesNotThrow(() -> pool.submit(() -> Thread.currentThread().getName()).get()));
    pool.setCorePoolSize(0);
    assertFalse(pool.prestartCoreThread() || pool.prestartAllCoreThreads() > 0);
    pool.setMaximumPoolSize(2);
    Threads.await(() -> pool.getPoolSize() == 2);
    assertThrows(IllegalArgumentException.class, () -> pool.setCorePoolSize(3));
    pool.setCorePoolSize(2);
    pool.allowCoreThreadTimeOut(true);
    pool.setKeepAliveTime(1, MILLISECONDS);
    Threads.await(() -> pool.getPoolSize() == 0);
    assertEquals(3, pool.getLargestPoolSize());
  }

  @Test
  void aPoolWithoutCoreThreadsStillRunsItsTasks() throws Exception {
    pool.setCorePoolSize(0);
    assertEquals(7, pool.schedule(() -> 7, 30, MILLISECONDS).get());
    Threads.await(() -> pool.getPoolSize() == 0);
    assertEquals(1, pool.getCompletedTaskCount());
  }

  @Test
  void refusesBadArguments() {
    assertThrows(NullPointerException.class, () -> pool.execute(null));
    assertThrows(NullPointerException.class, () -> pool.submit((Callable<?>) null));
    assertThrows(NullPointerException.class, () -> pool.schedule(nothing, 1, null));
    assertThrows(
        IllegalArgumentException.class, () -> pool.scheduleAtFixedRate(nothing, 1, 0, DAYS));
    assertThrows(
        IllegalArgumentException.class, () -> pool.scheduleWithFixedDelay(nothing, 1, -1, DAYS));
    assertEquals(0, pool.getQueue().size());
  }
}
