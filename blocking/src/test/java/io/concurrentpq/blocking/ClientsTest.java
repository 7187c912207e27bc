package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Delayed;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.DelayKt;
import kotlinx.coroutines.ExecutorsKt;
import org.junit.jupiter.api.Test;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.support.PeriodicTrigger;

/** The scheduler under the real frameworks, as the recipes have it. */
class ClientsTest {

  @SuppressWarnings("serial")
  private static ThreadPoolTaskScheduler spring() {
    return new ThreadPoolTaskScheduler() {
      @Override
      protected ScheduledExecutorService createExecutor(
          int size, ThreadFactory threads, RejectedExecutionHandler policy) {
        return new PriorityScheduler(size, threads, policy);
      }
    };
  }

  @Test
  void springSchedulesResizesAndCounts() throws Exception {
    ThreadPoolTaskScheduler spring = spring();
    spring.initialize();
    Duration often = Duration.ofMillis(2);
    List<Semaphore> runs = List.of(new Semaphore(0), new Semaphore(0), new Semaphore(0));
    List<Future<?>> futures =
        List.of(
            spring.scheduleAtFixedRate(runs.get(0)::release, often),
            spring.scheduleWithFixedDelay(runs.get(1)::release, often),
            spring.schedule(runs.get(2)::release, new PeriodicTrigger(often)));
    runs.forEach(run -> run.acquireUninterruptibly(3));
    futures.forEach(future -> future.cancel(false));
    spring.setPoolSize(3);
    Semaphore gate = new Semaphore(0);
    IntStream.range(0, 4).forEach(i -> spring.execute(gate::acquireUninterruptibly));
    Threads.await(() -> gate.getQueueLength() == 3);
    assertEquals(List.of(3, 3), List.of(spring.getPoolSize(), spring.getActiveCount()));
    gate.release(4);
    spring.shutdown();
    assertTrue(spring.getScheduledExecutor().awaitTermination(1, MINUTES));
  }

  @Test
  void springsShutdownPoliciesApply() {
    ThreadPoolTaskScheduler spring = spring();
    spring.setWaitForTasksToCompleteOnShutdown(true);
    spring.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    spring.setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
    spring.initialize();
    Semaphore runs = new Semaphore(0);
    Future<?> delayed = spring.schedule(() -> {}, Instant.now().plusSeconds(3600));
    Future<?> periodic = spring.scheduleAtFixedRate(runs::release, Duration.ofMillis(1));
    spring.shutdown();
    runs.acquireUninterruptibly(runs.availablePermits() + 3);
    assertTrue(delayed.isCancelled() && periodic.cancel(false));
    Threads.await(spring.getScheduledExecutor()::isTerminated);
  }

  @Test
  void micrometerReportsWhatItDoesForTheJdksScheduler() {
    assertEquals(
        Meters.ofABusyPool(new ScheduledThreadPoolExecutor(2)),
        Meters.ofABusyPool(new PriorityScheduler(2)));
  }

  @Test
  void aCoroutinesDelayIsOneOfOurTimers() throws Exception {
    PriorityScheduler scheduler = new PriorityScheduler(1);
    var dispatcher = ExecutorsKt.from(scheduler.atPriority(5));
    var waiting =
        Threads.start(
            () ->
                BuildersKt.runBlocking(
                    dispatcher, (scope, then) -> DelayKt.delay(HOURS.toMillis(1), then)));
    Threads.await(
        () -> scheduler.getQueue().peek() instanceof Delayed first && first.getDelay(MINUTES) > 50);
    assertTrue(((ScheduledTask<?>) scheduler.getQueue().element()).reschedule(Duration.ZERO));
    assertEquals(kotlin.Unit.INSTANCE, waiting.get());
    dispatcher.close();
    assertTrue(scheduler.awaitTermination(1, MINUTES));
  }
}
