package io.concurrentpq.spring;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.concurrentpq.contract.Threads;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.TaskRejectedException;
import org.springframework.scheduling.SchedulingTaskExecutor;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;
import org.springframework.util.ReflectionUtils;

/** What Spring's executor and scheduler have in common: threads, tasks and the life cycle. */
@SuppressWarnings({"FutureReturnValueIgnored", "UnnecessaryLambda", "ThreadPriorityCheck"})
abstract class PoolContract<P extends ExecutorConfigurationSupport & SchedulingTaskExecutor> {
  static final Runnable NOTHING = () -> {};
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  /** Carries the tenant from the submitting thread to the task. */
  static final TaskDecorator CARRY_TENANT =
      task -> {
        String tenant = TENANT.get();
        return () -> {
          TENANT.set(tenant);
          try {
            task.run();
          } finally {
            TENANT.remove();
          }
        };
      };

  final P pool;

  /** Where tasks are submitted: the pool itself, or a view of it. */
  final AsyncTaskExecutor tasks;

  final Gate gate = new Gate();

  PoolContract(P pool, AsyncTaskExecutor tasks) {
    this.pool = pool;
    this.tasks = tasks;
  }

  abstract ThreadPoolExecutor nativePool();

  abstract void setDecorator(TaskDecorator decorator);

  @AfterEach
  void release() {
    TENANT.remove();
    gate.open();
    pool.setWaitForTasksToCompleteOnShutdown(false);
    pool.shutdown();
  }

  /** Returns once a thread is inside the gate. */
  Future<?> occupy() throws InterruptedException {
    Future<?> running = tasks.submit(gate);
    gate.awaitThreads(1);
    return running;
  }

  private Thread worker() throws Exception {
    return tasks.submit(Thread::currentThread).get();
  }

  private GenericApplicationContext context() {
    GenericApplicationContext context = new GenericApplicationContext();
    context.registerBean("pool", ExecutorConfigurationSupport.class, () -> pool);
    context.refresh();
    return context;
  }

  @Test
  void nothingRunsBeforeInitialization() {
    assertThrows(IllegalStateException.class, () -> tasks.execute(NOTHING));
    assertThrows(IllegalStateException.class, () -> tasks.submit(NOTHING));
    assertThrows(IllegalStateException.class, this::nativePool);
    pool.start();
    assertFalse(pool.isRunning());
    pool.initiateShutdown();
  }

  @Test
  void threadsHaveTheConfiguredProperties() throws Exception {
    pool.setThreadNamePrefix("before-");
    pool.setThreadPriority(3);
    pool.setDaemon(true);
    pool.setThreadGroupName("group");
    pool.afterPropertiesSet();
    Thread worker = worker();
    assertEquals("before-1", worker.getName());
    assertEquals(3, worker.getPriority());
    assertTrue(worker.isDaemon());
    assertEquals("group", worker.getThreadGroup().getName());
    assertEquals("before-", pool.getThreadNamePrefix());
    assertEquals(3, pool.getThreadPriority());
    assertTrue(pool.isDaemon());
    assertSame(worker.getThreadGroup(), pool.getThreadGroup());
  }

  @Test
  void threadPropertiesSetAfterInitializationApplyToNewThreads() throws Exception {
    pool.initialize();
    ThreadGroup group = new ThreadGroup("later");
    pool.setThreadNamePrefix("after-");
    pool.setThreadPriority(4);
    pool.setDaemon(true);
    pool.setThreadGroup(group);
    for (Thread thread : List.of(worker(), pool.newThread(NOTHING), pool.createThread(NOTHING))) {
      assertTrue(thread.getName().startsWith("after-") && thread.isDaemon());
      assertEquals(4, thread.getPriority());
      assertSame(group, thread.getThreadGroup());
    }
  }

  @Test
  void threadsAreNamedAfterTheBean() throws Exception {
    pool.setBeanName("reports");
    pool.initialize();
    assertEquals("reports-1", worker().getName());
  }

  @Test
  @Tag("no-agents")
  void theFactoryAndThePolicyAreReadAtInitialization() throws Exception {
    List<Object> rejected = new CopyOnWriteArrayList<>();
    pool.setThreadFactory(task -> new Thread(task, "custom"));
    pool.setRejectedExecutionHandler((task, executor) -> rejected.addAll(List.of(task, executor)));
    pool.initialize();
    pool.setThreadFactory(null);
    pool.setRejectedExecutionHandler(null);
    pool.setVirtualThreads(true);
    assertEquals("custom", worker().getName());
    pool.initiateShutdown();
    assertEquals(List.of(tasks.submit(NOTHING), nativePool()), rejected);
  }

  @Test
  void threadsCanBeVirtual() throws Exception {
    pool.setVirtualThreads(true);
    if (Runtime.version().feature() < 21) {
      assertThrows(UnsupportedOperationException.class, pool::initialize);
    } else {
      pool.initialize();
      assertEquals(true, Thread.class.getMethod("isVirtual").invoke(worker()));
    }
  }

  @Test
  void theContainerSeesTheUsualLifeCycleProperties() throws Exception {
    assertEquals(Integer.MAX_VALUE / 2, pool.getPhase());
    pool.setPhase(7);
    pool.initialize();
    assertEquals(7, pool.getPhase());
    assertTrue(pool.isAutoStartup());
    assertTrue(pool.supportsAsyncExecution());
    assertTrue(pool.prefersShortLivedTasks());
    Method onlyInSpring7 = ReflectionUtils.findMethod(pool.getClass(), "isPauseable");
    if (onlyInSpring7 != null) {
      assertEquals(true, onlyInSpring7.invoke(pool));
    }
  }

  @Test
  @SuppressWarnings("deprecation")
  void everyWayOfSubmittingRunsTheTask() throws Exception {
    pool.initialize();
    CountDownLatch ran = new CountDownLatch(4);
    Runnable task = ran::countDown;
    tasks.execute(task);
    tasks.execute(task, 0);
    assertNull(tasks.submit(task).get());
    assertNull(tasks.submitCompletable(task).get());
    assertEquals(1, tasks.submit(() -> 1).get());
    assertEquals(2, tasks.submitCompletable(() -> 2).get());
    ran.await();
  }

  @Test
  void listenableFuturesCompleteOrAreCancelledByAShutdown() throws Exception {
    Method ofRunnable =
        ReflectionUtils.findMethod(pool.getClass(), "submitListenable", Runnable.class);
    assumeTrue(ofRunnable != null, "only Spring 6 has listenable futures");
    Method ofCallable = pool.getClass().getMethod("submitListenable", Callable.class);
    setDecorator(CARRY_TENANT);
    pool.initialize();
    TENANT.set("a");
    assertEquals("a", ((Future<?>) ofCallable.invoke(pool, (Callable<?>) TENANT::get)).get());
    occupy();
    Future<?> waiting = (Future<?>) ofRunnable.invoke(pool, NOTHING);
    pool.shutdown();
    assertTrue(waiting.isCancelled());
  }

  @Test
  void aFailureReachesTheFuture() {
    pool.initialize();
    Callable<Integer> failing = () -> Integer.parseInt("x");
    for (Future<?> future : List.of(tasks.submit(failing), tasks.submitCompletable(failing))) {
      assertInstanceOf(
          NumberFormatException.class,
          assertThrows(ExecutionException.class, future::get).getCause());
    }
  }

  @Test
  void aDecoratorCarriesContextToEveryKindOfTask() throws Exception {
    setDecorator(CARRY_TENANT);
    pool.initialize();
    List<String> seen = new CopyOnWriteArrayList<>();
    Runnable look = () -> seen.add(TENANT.get());
    TENANT.set("a");
    tasks.execute(look);
    TENANT.set("b");
    tasks.submit(look).get();
    TENANT.set("c");
    tasks.submitCompletable(look).get();
    assertEquals(List.of("a", "b", "c"), seen);
    assertEquals("c", tasks.submit(TENANT::get).get());
    assertEquals("c", nativePool().submit(TENANT::get).get());
    assertEquals("c", nativePool().invokeAll(List.<Callable<String>>of(TENANT::get)).get(0).get());
    assertEquals("c", nativePool().invokeAny(List.<Callable<String>>of(TENANT::get)));
  }

  @Test
  void aDecoratorCanBeSetLaterAndIsGivenEachFutureOnce() throws Exception {
    pool.initialize();
    List<Runnable> given = new CopyOnWriteArrayList<>();
    setDecorator(
        task -> {
          given.add(task);
          return task;
        });
    tasks.submit(() -> 1).get();
    assertEquals(1, given.size());
    assertEquals(1, ((Future<?>) given.get(0)).get());
  }

  @Test
  void whatADecoratorThrowsReachesTheSubmitter() {
    pool.initialize();
    setDecorator(
        task -> {
          throw new ArithmeticException();
        });
    assertThrows(ArithmeticException.class, () -> tasks.submit(NOTHING));
    assertEquals(0, nativePool().getTaskCount());
  }

  @Test
  void stopHoldsTasksBackUntilStart() throws Exception {
    pool.initialize();
    assertTrue(pool.isRunning());
    pool.stop();
    assertFalse(pool.isRunning());
    Future<Integer> held = tasks.submit(() -> 1);
    assertThrows(TimeoutException.class, () -> held.get(30, MILLISECONDS));
    pool.start();
    assertTrue(pool.isRunning());
    assertEquals(1, held.get());
  }

  @Test
  void stopCallsBackWhenTheRunningTasksHaveEnded() throws Exception {
    pool.initialize();
    Future<?> running = occupy();
    CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    pool.stop(() -> stopped.complete(running.isDone()));
    assertFalse(stopped.isDone());
    gate.open();
    assertTrue(stopped.get());
  }

  @Test
  void pauseHoldsTasksBackUntilRestart() throws Exception {
    Method pause = ReflectionUtils.findMethod(pool.getClass(), "pause", Runnable.class);
    assumeTrue(pause != null, "this version of Spring has no pause");
    pool.initialize();
    CountDownLatch paused = new CountDownLatch(1);
    pause.invoke(pool, (Runnable) paused::countDown);
    paused.await();
    Future<Integer> held = tasks.submit(() -> 1);
    assertThrows(TimeoutException.class, () -> held.get(30, MILLISECONDS));
    pool.getClass().getMethod("restart").invoke(pool);
    assertEquals(1, held.get());
  }

  @Test
  @Tag("no-agents")
  void byDefaultAShutdownInterruptsAndCancels() throws Exception {
    pool.setAwaitTerminationSeconds(60);
    pool.initialize();
    occupy();
    Future<?> plain = tasks.submit(NOTHING);
    setDecorator(CARRY_TENANT);
    Future<?> decorated = tasks.submit(NOTHING);
    pool.destroy();
    assertTrue(gate.wasInterrupted());
    assertTrue(plain.isCancelled());
    assertTrue(decorated.isCancelled());
    assertTrue(nativePool().isTerminated());
    assertFalse(pool.isRunning());
  }

  @Test
  void aGracefulShutdownWaitsForRunningAndQueuedTasks() throws Exception {
    pool.initialize();
    pool.setWaitForTasksToCompleteOnShutdown(true);
    pool.setAwaitTerminationSeconds(60);
    occupy();
    Future<Integer> queued = tasks.submit(() -> 1);
    var shutdown =
        Threads.start(
            () -> {
              pool.shutdown();
              return queued.isDone();
            });
    Threads.await(nativePool()::isShutdown);
    gate.open();
    assertTrue(shutdown.get());
    assertEquals(1, queued.get());
    assertFalse(gate.wasInterrupted());
  }

  @Test
  void theWaitForTerminationIsBounded() throws Exception {
    pool.setWaitForTasksToCompleteOnShutdown(true);
    pool.setAwaitTerminationMillis(1);
    pool.initialize();
    Future<?> running = occupy();
    pool.shutdown();
    assertFalse(running.isDone());
  }

  @Test
  void afterInitiateShutdownNewTasksAreRejectedAndOldOnesRun() throws Exception {
    pool.initialize();
    occupy();
    Future<Integer> queued = tasks.submit(() -> 1);
    pool.initiateShutdown();
    assertThrows(TaskRejectedException.class, () -> tasks.execute(NOTHING));
    assertThrows(TaskRejectedException.class, () -> tasks.submit(NOTHING));
    assertThrows(TaskRejectedException.class, () -> tasks.submit(() -> 1));
    assertThrows(TaskRejectedException.class, () -> tasks.submitCompletable(NOTHING));
    gate.open();
    assertEquals(1, queued.get());
    assertTrue(nativePool().awaitTermination(1, MINUTES));
  }

  @Test
  void initializingAgainMakesANewPool() throws Exception {
    pool.initialize();
    pool.shutdown();
    pool.initialize();
    assertEquals(1, tasks.submit(() -> 1).get());
  }

  @Test
  void closingTheContextLetsARunningTaskFinish() throws Exception {
    GenericApplicationContext context = context();
    occupy();
    var closing =
        Threads.start(
            () -> {
              context.close();
              return nativePool().isShutdown();
            });
    Threads.await(() -> !pool.isRunning());
    closing.parked();
    gate.open();
    assertTrue(closing.get());
    assertFalse(gate.wasInterrupted());
  }

  @Test
  void tasksCanBeAcceptedAfterTheContextHasClosed() throws Exception {
    GenericApplicationContext context = new GenericApplicationContext();
    pool.setApplicationContext(context);
    pool.initialize();
    pool.setAcceptTasksAfterContextClose(true);
    pool.onApplicationEvent(new ContextClosedEvent(context));
    pool.stop();
    assertEquals(1, tasks.submit(() -> 1).get());
  }
}
