package io.concurrentpq.spring;

import static java.time.Duration.ofDays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.testing.ManualScheduler;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.support.CronTrigger;
import org.springframework.scheduling.support.PeriodicTrigger;

/** What the scheduler adds to Spring's. */
@SuppressWarnings("FutureReturnValueIgnored")
class PriorityTaskSchedulerTest {
  private final List<String> ran = new CopyOnWriteArrayList<>();
  private PriorityTaskScheduler scheduler = new PriorityTaskScheduler();

  @AfterEach
  void stop() {
    scheduler.shutdown();
  }

  private Runnable log(String name) {
    return () -> ran.add(name);
  }

  private void runOn(ScheduledExecutorService executor) {
    scheduler =
        new PriorityTaskScheduler() {
          @Override
          protected ScheduledExecutorService createExecutor(
              int size, ThreadFactory threads, RejectedExecutionHandler policy) {
            return executor;
          }
        };
    scheduler.initialize();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dueTasksStartByPriority(boolean decorated) throws Exception {
    if (decorated) {
      scheduler.setTaskDecorator(PoolContract.CARRY_TENANT);
    }
    TaskScheduler urgent = scheduler.atPriority(Long.MIN_VALUE);
    scheduler.initialize();
    assertInstanceOf(PriorityScheduler.class, scheduler.getScheduledExecutor());
    Gate gate = new Gate();
    scheduler.execute(gate);
    gate.awaitThreads(1);
    Instant now = Instant.now();
    Future<?> last = scheduler.atPriority(Long.MAX_VALUE).schedule(log("last"), now);
    scheduler.schedule(log("plain"), now);
    urgent.schedule(log("a"), now);
    urgent.schedule(log("b"), new PeriodicTrigger(ofDays(1)));
    urgent.scheduleAtFixedRate(log("c"), ofDays(1));
    urgent.scheduleAtFixedRate(log("d"), now, ofDays(1));
    urgent.scheduleWithFixedDelay(log("e"), ofDays(1));
    urgent.scheduleWithFixedDelay(log("f"), now, ofDays(1));
    gate.open();
    last.get();
    assertEquals(List.of("a", "b", "c", "d", "e", "f", "plain", "last"), ran);
  }

  @Test
  void everyRunOfACronTaskHasItsPriorityInManualTime() {
    ManualScheduler time = new ManualScheduler();
    runOn(time);
    scheduler.setClock(time.clock());
    CronTrigger noon = new CronTrigger("0 0 12 * * *", ZoneOffset.UTC);
    scheduler.atPriority(1).schedule(log("low"), noon);
    scheduler.schedule(log("plain"), noon);
    scheduler.atPriority(-1).schedule(log("high"), noon);
    time.advance(ofDays(2));
    assertEquals(List.of("high", "plain", "low", "high", "plain", "low"), ran);
  }

  @Test
  void aViewOfAPoolWithoutPrioritiesSaysSo() {
    runOn(new ScheduledThreadPoolExecutor(1));
    TaskScheduler view = scheduler.atPriority(1);
    String message =
        assertThrows(IllegalStateException.class, () -> view.schedule(log("x"), Instant.now()))
            .getMessage();
    assertTrue(message.contains("ScheduledThreadPoolExecutor, which has no priorities"), message);
  }

  @Test
  void destroyingTheBeanOfAViewLeavesThePoolRunning() throws Exception {
    scheduler.initialize();
    try (var context = new AnnotationConfigApplicationContext()) {
      context.registerBean(
          TaskScheduler.class,
          () -> scheduler.atPriority(1),
          bean -> bean.setDestroyMethodName(AbstractBeanDefinition.INFER_METHOD));
      context.refresh();
    }
    assertEquals(1, scheduler.submit(() -> 1).get());
  }
}
