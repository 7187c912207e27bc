package io.concurrentpq.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.PriorityExecutor;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.task.AsyncTaskExecutor;

/** What the executor adds to Spring's. */
@SuppressWarnings("FutureReturnValueIgnored")
class PriorityTaskExecutorTest {
  private final PriorityTaskExecutor executor = new PriorityTaskExecutor();
  private final Gate gate = new Gate();
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void stop() {
    executor.shutdown();
  }

  private Runnable log(String name) {
    return () -> ran.add(name);
  }

  private void startBusy() throws InterruptedException {
    executor.initialize();
    executor.execute(gate);
    gate.awaitThreads(1);
  }

  private void assertRunInOrder(String... names) {
    gate.open();
    Threads.await(() -> ran.size() == names.length);
    assertEquals(List.of(names), ran);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void waitingTasksStartByPriorityAndThenInOrder(boolean decorated) throws Exception {
    if (decorated) {
      executor.setTaskDecorator(PoolContract.CARRY_TENANT);
    }
    AsyncTaskExecutor urgent = executor.atPriority(Long.MIN_VALUE);
    startBusy();
    assertInstanceOf(PriorityExecutor.class, executor.getThreadPoolExecutor());
    executor.atPriority(Long.MAX_VALUE).execute(log("last"));
    executor.execute(log("plain"));
    urgent.execute(log("a"));
    urgent.submit(log("b"));
    urgent.submit(() -> ran.add("c"));
    urgent.submitCompletable(log("d"));
    urgent.submitCompletable(() -> ran.add("e"));
    assertRunInOrder("a", "b", "c", "d", "e", "plain", "last");
  }

  @Test
  void aDecoratedTaskThatThePolicyPutsBackKeepsItsPriority() throws Exception {
    List<Runnable> rejected = new CopyOnWriteArrayList<>();
    executor.setTaskDecorator(PoolContract.CARRY_TENANT);
    executor.setMaxPoolSize(1);
    executor.setQueueCapacity(1);
    executor.setRejectedExecutionHandler((task, pool) -> rejected.add(task));
    startBusy();
    executor.execute(log("plain"));
    executor.atPriority(-1).execute(log("urgent"));
    ((PriorityExecutor) executor.getThreadPoolExecutor()).setQueueCapacity(2);
    executor.getThreadPoolExecutor().getQueue().put(rejected.get(0));
    assertRunInOrder("urgent", "plain");
  }

  @Test
  void withAgeingAnOldTaskGoesAheadOfAMoreUrgentOne() throws Exception {
    executor.setAgeing(Duration.ofMillis(1));
    startBusy();
    executor.atPriority(5).execute(log("old"));
    Thread.sleep(10);
    executor.execute(log("new"));
    assertRunInOrder("old", "new");
  }

  @Test
  void ageingMustBePositiveAndSetBeforeInitialization() {
    assertThrows(IllegalArgumentException.class, () -> executor.setAgeing(Duration.ZERO));
    assertThrows(IllegalArgumentException.class, () -> executor.setAgeing(Duration.ofDays(-1)));
    executor.initialize();
    assertThrows(IllegalStateException.class, () -> executor.setAgeing(Duration.ofDays(1)));
    executor.shutdown();
    executor.setAgeing(Duration.ofDays(1));
  }

  @Test
  @Tag("no-agents")
  void decoratedFuturesAreHeldWhileQueuedAndNoLonger() throws Exception {
    executor.setTaskDecorator(PoolContract.CARRY_TENANT);
    executor.initialize();
    var ended = new WeakReference<>(executor.submit(log("ended")));
    executor.execute(gate);
    gate.awaitThreads(1);
    Future<?> queued = executor.submit(log("queued"));
    Memory.assertCollected(List.of(ended));
    executor.shutdown();
    assertTrue(queued.isCancelled());
  }

  @Test
  void destroyingTheBeanOfAViewLeavesThePoolRunning() throws Exception {
    executor.initialize();
    try (var context = new AnnotationConfigApplicationContext()) {
      context.registerBean(
          AsyncTaskExecutor.class,
          () -> executor.atPriority(1),
          bean -> bean.setDestroyMethodName(AbstractBeanDefinition.INFER_METHOD));
      context.refresh();
    }
    assertEquals(1, executor.submit(() -> 1).get());
  }
}
