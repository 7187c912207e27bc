package io.concurrentpq.spring;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.TaskRejectedException;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** What users of {@link ThreadPoolTaskExecutor} can rely on. */
@SuppressWarnings("FutureReturnValueIgnored")
abstract class ExecutorContract extends PoolContract<ThreadPoolTaskExecutor> {

  ExecutorContract(ThreadPoolTaskExecutor pool, AsyncTaskExecutor tasks) {
    super(pool, tasks);
  }

  @Override
  ThreadPoolExecutor nativePool() {
    return pool.getThreadPoolExecutor();
  }

  @Override
  void setDecorator(TaskDecorator decorator) {
    pool.setTaskDecorator(decorator);
  }

  private void assertSizes(int core, int max, int keepAlive) {
    assertEquals(
        List.of(core, max, keepAlive),
        List.of(pool.getCorePoolSize(), pool.getMaxPoolSize(), pool.getKeepAliveSeconds()));
    assertEquals(core, nativePool().getCorePoolSize());
    assertEquals(max, nativePool().getMaximumPoolSize());
    assertEquals(keepAlive, nativePool().getKeepAliveTime(SECONDS));
  }

  private List<Integer> threadsActiveAndQueued() {
    return List.of(pool.getPoolSize(), pool.getActiveCount(), pool.getQueueSize());
  }

  @Test
  void theDefaultIsOneThreadAndNoBounds() {
    assertEquals(List.of(1, 0, 0), threadsActiveAndQueued());
    pool.initialize();
    assertSizes(1, Integer.MAX_VALUE, 60);
    assertEquals(List.of(0, 0, 0), threadsActiveAndQueued());
    assertEquals(Integer.MAX_VALUE, pool.getQueueCapacity());
    assertEquals(Integer.MAX_VALUE, nativePool().getQueue().remainingCapacity());
    assertFalse(nativePool().allowsCoreThreadTimeOut());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10})
  void sizesCanBeSetBeforeAndAfterInitialization(int queueCapacity) {
    pool.setQueueCapacity(queueCapacity);
    pool.setCorePoolSize(2);
    pool.setMaxPoolSize(3);
    pool.setKeepAliveSeconds(40);
    pool.setAllowCoreThreadTimeOut(true);
    pool.setPrestartAllCoreThreads(true);
    pool.initialize();
    assertSizes(2, 3, 40);
    assertEquals(2, pool.getPoolSize());
    assertTrue(nativePool().allowsCoreThreadTimeOut());
    pool.setMaxPoolSize(6);
    pool.setCorePoolSize(5);
    pool.setKeepAliveSeconds(7);
    assertSizes(5, 6, 7);
  }

  @Test
  void otherPropertiesDoNotChangeALivePool() {
    pool.setQueueCapacity(3);
    pool.initialize();
    pool.setQueueCapacity(9);
    pool.setAllowCoreThreadTimeOut(true);
    pool.setPrestartAllCoreThreads(true);
    assertEquals(9, pool.getQueueCapacity());
    assertEquals(3, nativePool().getQueue().remainingCapacity());
    assertFalse(nativePool().allowsCoreThreadTimeOut());
    assertEquals(0, pool.getPoolSize());
  }

  @Test
  void aBadSizeFailsInitializationOrIsNotKept() {
    List<Consumer<ThreadPoolTaskExecutor>> mistakes =
        List.of(
            executor -> executor.setCorePoolSize(-1),
            executor -> executor.setCorePoolSize(4),
            executor -> executor.setMaxPoolSize(0),
            executor -> executor.setMaxPoolSize(1),
            executor -> executor.setKeepAliveSeconds(-1));
    Runnable reset =
        () -> {
          pool.setCorePoolSize(2);
          pool.setMaxPoolSize(3);
          pool.setKeepAliveSeconds(40);
        };
    for (Consumer<ThreadPoolTaskExecutor> mistake : mistakes) {
      reset.run();
      mistake.accept(pool);
      assertThrows(IllegalArgumentException.class, pool::initialize);
    }
    reset.run();
    pool.initialize();
    for (Consumer<ThreadPoolTaskExecutor> mistake : mistakes) {
      assertThrows(IllegalArgumentException.class, () -> mistake.accept(pool));
      assertSizes(2, 3, 40);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 2})
  void thePoolGrowsWhenItsQueueIsFullAndThenRejects(int queueCapacity) throws Exception {
    int room = Math.max(queueCapacity, 0);
    pool.setQueueCapacity(queueCapacity);
    pool.setMaxPoolSize(2);
    pool.setKeepAliveSeconds(0);
    pool.initialize();
    occupy();
    for (int i = 0; i < room; i++) {
      tasks.execute(NOTHING);
    }
    assertEquals(List.of(1, 1, room), threadsActiveAndQueued());
    occupy();
    assertEquals(List.of(2, 2, room), threadsActiveAndQueued());
    assertThrows(TaskRejectedException.class, () -> tasks.execute(NOTHING));
    gate.open();
    Threads.await(() -> threadsActiveAndQueued().equals(List.of(1, 0, 0)));
  }

  @Test
  void aPoolWithoutCoreThreadsStillRunsTasks() throws Exception {
    pool.setCorePoolSize(0);
    pool.initialize();
    assertEquals(1, tasks.submit(() -> 1).get());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aTaskThatRunsOnItsCallerIsDecorated(int queueCapacity) throws Exception {
    pool.setQueueCapacity(queueCapacity);
    pool.setMaxPoolSize(1);
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
    pool.initialize();
    occupy();
    tasks.execute(NOTHING);
    List<Object> seen = new ArrayList<>();
    pool.setTaskDecorator(
        task ->
            () -> {
              seen.add("decoration");
              task.run();
            });
    tasks.execute(() -> seen.add(Thread.currentThread()));
    assertEquals(List.of("decoration", Thread.currentThread()), seen);
  }

  @Test
  @Tag("no-agents")
  void theQueueShowsWhatTheDecoratorReturned() throws Exception {
    pool.initialize();
    occupy();
    pool.setTaskDecorator(task -> NOTHING);
    tasks.submit(() -> 1);
    assertSame(NOTHING, nativePool().getQueue().peek());
  }

  @Test
  void whatAnExecutedTaskThrowsReachesItsThreadsHandler() throws Exception {
    CompletableFuture<Throwable> uncaught = new CompletableFuture<>();
    pool.setThreadFactory(
        task -> {
          Thread thread = new Thread(task);
          thread.setUncaughtExceptionHandler((unused, thrown) -> uncaught.complete(thrown));
          return thread;
        });
    pool.initialize();
    tasks.execute(
        () -> {
          throw new ArithmeticException();
        });
    assertInstanceOf(ArithmeticException.class, uncaught.get());
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    pool.stop(() -> stopped.complete(null));
    assertTrue(stopped.isDone());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyAStrictExecutorShutsDownAsSoonAsTheContextCloses(boolean strict) {
    GenericApplicationContext context = new GenericApplicationContext();
    pool.setApplicationContext(context);
    pool.initialize();
    pool.setStrictEarlyShutdown(strict);
    pool.onApplicationEvent(new ContextClosedEvent(context));
    assertEquals(strict, nativePool().isShutdown());
  }
}
