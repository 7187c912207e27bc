package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes wrong with pools in servers: locks, bounds, policies and subclasses. */
class PoolCornersTest {
  private final List<Object> ran = new CopyOnWriteArrayList<>();
  private final Semaphore gate = new Semaphore(0);

  private Runnable note(Object name) {
    return () -> ran.add(name);
  }

  /** Returns a pool whose only worker is busy until the gate opens. */
  private ThreadPoolExecutor busy(boolean scheduler) {
    ThreadPoolExecutor pool = scheduler ? new PriorityScheduler(1) : PriorityExecutor.create(1);
    pool.execute(gate::acquireUninterruptibly);
    Threads.await(gate::hasQueuedThreads);
    return pool;
  }

  private static void bound(ThreadPoolExecutor pool, int tasks) {
    if (pool instanceof PriorityScheduler scheduler) {
      scheduler.setQueueCapacity(tasks);
    } else {
      ((PriorityExecutor) pool).setQueueCapacity(tasks);
    }
  }

  private void finish(ExecutorService pool) throws InterruptedException {
    pool.shutdown();
    gate.release(100);
    assertTrue(pool.awaitTermination(1, MINUTES));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void codeThatTheQueueCallsHoldsNoLock(boolean scheduler) throws Exception {
    ThreadPoolExecutor pool = busy(scheduler);
    List<Future<?>> futures =
        IntStream.range(0, 4).<Future<?>>mapToObj(i -> pool.submit(note(i))).toList();
    pool.shutdown();
    Runnable askElsewhere =
        () ->
            assertDoesNotThrow(
                () ->
                    Threads.start(() -> pool.getTaskCount() + pool.getQueue().toArray().length)
                        .get());
    Object curious =
        new Object() {
          @Override
          public boolean equals(Object other) {
            askElsewhere.run();
            return false;
          }

          @Override
          public int hashCode() {
            return 0;
          }
        };
    assertFalse(pool.getQueue().contains(curious) || pool.getQueue().remove(curious));
    List<Runnable> target =
        new AbstractList<>() {
          @Override
          public boolean add(Runnable task) {
            askElsewhere.run();
            return ((Future<?>) task).cancel(false);
          }

          @Override
          public Runnable get(int index) {
            throw new IndexOutOfBoundsException();
          }

          @Override
          public int size() {
            return 0;
          }
        };
    assertEquals(1, pool.getQueue().drainTo(target, 1));
    pool.getQueue().removeIf(task -> target.add(task));
    finish(pool);
    assertTrue(ran.isEmpty() && futures.stream().allMatch(Future::isCancelled));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDrainThatItsTargetRefusesLosesNothing(boolean scheduler) throws Exception {
    ThreadPoolExecutor pool = busy(scheduler);
    pool.execute(note(1));
    Future<?> second = pool.submit(note(2));
    Future<?> third = pool.submit(note(3));
    assertThrows(
        IllegalStateException.class, () -> pool.getQueue().drainTo(new ArrayBlockingQueue<>(1)));
    assertEquals(Set.of(second, third), Set.copyOf(pool.getQueue()));
    assertTrue(second.cancel(false) && pool.getQueue().size() == 1);
    finish(pool);
    assertEquals(List.of(3), ran);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aboveALoweredBoundAPolicyDropsOneTaskForEach(boolean scheduler) throws Exception {
    ThreadPoolExecutor pool = busy(scheduler);
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
    IntStream.range(0, 20_000).forEach(i -> pool.execute(i < 2 ? note(i) : () -> {}));
    bound(pool, 100);
    pool.execute(note("new"));
    assertEquals(20_000, pool.getQueue().size());
    finish(pool);
    assertEquals(List.of(1, "new"), ran);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRetryThatStallsUntilTheQueueIsWithinItsBoundKeepsToIt(boolean scheduler) throws Exception {
    ThreadPoolExecutor pool = busy(scheduler);
    IntStream.range(0, 3).forEach(i -> pool.execute(note(i)));
    bound(pool, 1);
    pool.setRejectedExecutionHandler(
        (task, same) -> {
          pool.setRejectedExecutionHandler(new ThreadPoolExecutor.AbortPolicy());
          assertNotNull(pool.getQueue().poll());
          pool.getQueue().clear();
          Threads.run(1, index -> pool.execute(note("meanwhile")));
          pool.execute(task);
        });
    assertThrows(RejectedExecutionException.class, () -> pool.execute(note("late")));
    finish(pool);
    assertEquals(List.of("meanwhile"), ran);
  }

  @ParameterizedTest
  @ValueSource(strings = {"CallerRuns", "DiscardOldest"})
  void aPolicyThatCannotApplyToATimerRefusesIt(String name) {
    PriorityScheduler scheduler = PriorityScheduler.builder().queueCapacity(1).build();
    boolean callerRuns = name.equals("CallerRuns");
    scheduler.setRejectedExecutionHandler(
        callerRuns
            ? new ThreadPoolExecutor.CallerRunsPolicy()
            : new ThreadPoolExecutor.DiscardOldestPolicy());
    Future<?> first = scheduler.schedule(note(1), 1, HOURS);
    String message =
        assertThrows(RejectedExecutionException.class, () -> scheduler.schedule(note(2), 1, HOURS))
            .getMessage();
    assertTrue(message.contains("full at 1 tasks"), message);
    assertThrows(
        RejectedExecutionException.class,
        () -> scheduler.scheduleAtFixedRate(note(3), 0, 1, HOURS));
    if (callerRuns) {
      assertTrue(scheduler.submit(note("due")).isDone());
    }
    assertEquals(callerRuns ? List.of("due") : List.of(), ran);
    assertEquals(List.of(first), scheduler.shutdownNow());
  }

  @ParameterizedTest
  @CsvSource({"false, cancel", "true, cancel", "false, raise", "false, clear"})
  void aPolicyThatBlocksWaitsForRoom(boolean decorated, String way) throws Exception {
    PriorityScheduler scheduler =
        new PriorityScheduler(
            1, (task, pool) -> assertDoesNotThrow(() -> pool.getQueue().put(task))) {
          @Override
          protected <T> RunnableScheduledFuture<T> decorateTask(
              Runnable runnable, RunnableScheduledFuture<T> task) {
            return decorated ? new Decorator<>(task, 0, () -> {}) : task;
          }
        };
    scheduler.setQueueCapacity(1);
    Future<?> first = scheduler.schedule(note(1), 1, HOURS);
    var second = Threads.start(() -> scheduler.schedule(note(2), 2, HOURS)).parked();
    assertThrows(IllegalStateException.class, () -> scheduler.getQueue().add(note(3)));
    switch (way) {
      case "cancel" -> first.cancel(false);
      case "raise" -> scheduler.setQueueCapacity(2);
      default -> scheduler.getQueue().clear();
    }
    assertTrue(second.get().getDelay(MINUTES) > 100 && scheduler.getQueue().contains(second.get()));
    assertTrue(second.get().cancel(false));
    assertEquals(way.equals("raise") ? List.of(first) : List.of(), scheduler.shutdownNow());
  }

  @Test
  @Tag("heavy")
  void theMemoryOfTasksThatAPolicyDropsComesBackWithNoFurtherCall() throws Exception {
    ThreadPoolExecutor pool = busy(false);
    bound(pool, 1);
    Queue<Runnable> held = new ConcurrentLinkedQueue<>();
    pool.setRejectedExecutionHandler((task, same) -> held.add(task));
    long before = Memory.used();
    IntStream.range(0, 200_000).forEach(i -> ((PriorityExecutor) pool).execute(7, note(i)));
    assertTrue(Memory.used() - before > 10_000_000);
    held.clear();
    while (Memory.used() - before >= 1_500_000) {
      // Collections in a row would leave the thread that frees them no time to run.
      Thread.sleep(100);
    }
    finish(pool);
  }

  @Test
  void aTaskIsRememberedByIdentityUntilEachOfItsRejectionsHasEnded() throws Exception {
    record Twin(List<Object> ran) implements Runnable {
      @Override
      public void run() {
        ran.add("twin");
      }
    }
    PriorityExecutor pool = (PriorityExecutor) busy(false);
    pool.setQueueCapacity(1);
    pool.setRejectedExecutionHandler((task, same) -> {});
    pool.execute(5, note(5));
    Runnable twice = new Twin(ran);
    pool.execute(9, twice);
    pool.execute(9, twice);
    pool.setQueueCapacity(9);
    List.of(new Twin(ran), twice, twice, twice).forEach(pool::execute);
    finish(pool);
    assertEquals(List.of("twin", "twin", 5, "twin", "twin"), ran);
  }

  @Test
  void extremePrioritiesKeepTheirOrderUnderAgeing() throws Exception {
    PriorityExecutor pool =
        PriorityExecutor.builder().maximumPoolSize(1).ageing(Duration.ofDays(1)).build();
    pool.pause();
    long limit = Long.MAX_VALUE / 2 / DAYS.toNanos(1);
    List<Long> rising =
        LongStream.of(Long.MIN_VALUE, -limit - 2, -2, limit - 1, Long.MAX_VALUE - 3)
            .flatMap(first -> LongStream.of(first, first + 1, first + 2, first + 3))
            .boxed()
            .toList();
    for (int i = rising.size() - 1; i >= 0; i--) {
      assertTrue(
          pool.submit(rising.get(i * 7 % rising.size()), note(rising.get(i)))
              .reprioritize(rising.get(i)));
    }
    finish(pool);
    assertEquals(rising, ran);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWrapperCarriesTheCallersContextOnce(boolean scheduler) throws Exception {
    ThreadLocal<String> user = new ThreadLocal<>();
    AtomicInteger calls = new AtomicInteger();
    UnaryOperator<Runnable> wrapper =
        task -> {
          calls.incrementAndGet();
          String caller = user.get();
          return () -> {
            user.set(caller);
            try {
              task.run();
            } catch (Exception swallowed) {
              ran.add(swallowed.getClass());
            }
          };
        };
    ThreadPoolExecutor pool =
        scheduler
            ? PriorityScheduler.builder().wrapping(wrapper).build()
            : PriorityExecutor.builder().maximumPoolSize(1).wrapping(wrapper).build();
    user.set("ann");
    assertEquals("ann", pool.submit(user::get).get());
    user.set("bob");
    assertEquals("bob", pool.invokeAll(List.<Callable<String>>of(user::get)).get(0).get());
    assertEquals("bob", pool.<String>invokeAny(List.of(user::get)));
    Future<?> failed =
        pool.submit(
            () -> {
              throw new TimeoutException();
            });
    assertInstanceOf(
        TimeoutException.class, assertThrows(ExecutionException.class, failed::get).getCause());
    user.set("cy");
    pool.execute(() -> ran.add(user.get()));
    finish(pool);
    assertEquals(List.of(TimeoutException.class, "cy"), ran);
    assertEquals(5, calls.get());
  }

  @Test
  void underWrappingTheQueueAndThePolicyStillShowTheCallersTask() {
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .queueCapacity(3)
            .wrapping(task -> new FutureTask<>(task, null))
            .rejectionPolicy((task, same) -> ran.add(task))
            .build();
    pool.pause();
    List<Runnable> tasks = List.of(note(0), note(1), note(2), note(3));
    tasks.forEach(pool::execute);
    assertEquals(List.of(tasks.get(3)), ran);
    assertSame(tasks.get(0), pool.getQueue().peek());
    assertTrue(pool.getQueue().contains(tasks.get(1)) && pool.remove(tasks.get(1)));
    assertEquals(List.of(tasks.get(0), tasks.get(2)), pool.shutdownNow());
    assertThrows(
        NullPointerException.class,
        () -> PriorityExecutor.builder().wrapping(task -> null).build().execute(note(0)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPoolDoesNotEndWhileADrainMayPutATaskBack(boolean scheduler) throws Exception {
    ThreadPoolExecutor pool = busy(scheduler);
    pool.execute(note(1));
    pool.shutdown();
    @SuppressWarnings("serial")
    List<Runnable> refusing =
        new ArrayList<>() {
          @Override
          public boolean add(Runnable task) {
            gate.release();
            assertFalse(assertDoesNotThrow(() -> pool.awaitTermination(50, MILLISECONDS)));
            throw new IllegalStateException();
          }
        };
    assertThrows(IllegalStateException.class, () -> pool.getQueue().drainTo(refusing));
    finish(pool);
    assertEquals(List.of(1), ran);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTaskThatADrainPutsBackAfterShutdownNowStaysInTheQueue(boolean scheduler) throws Exception {
    ThreadPoolExecutor pool = busy(scheduler);
    pool.execute(note(1));
    Runnable waiting = pool.getQueue().peek();
    @SuppressWarnings("serial")
    List<Runnable> refusing =
        new ArrayList<>() {
          @Override
          public boolean add(Runnable task) {
            assertEquals(List.of(), pool.shutdownNow());
            assertDoesNotThrow(() -> finish(pool));
            throw new IllegalStateException();
          }
        };
    assertThrows(IllegalStateException.class, () -> pool.getQueue().drainTo(refusing));
    assertEquals(List.of(), ran);
    assertEquals(List.of(waiting), List.copyOf(pool.getQueue()));
  }

  @Test
  void aRetryThatASubclassWrapsKeepsItsPriorityAndDropsOneTask() throws Exception {
    PriorityExecutor pool =
        new PriorityExecutor(
            PriorityExecutor.builder()
                .maximumPoolSize(1)
                .rejectionPolicy(new ThreadPoolExecutor.DiscardOldestPolicy())) {
          @Override
          public void execute(Runnable task) {
            super.execute(() -> task.run());
          }
        };
    pool.pause();
    IntStream.range(1, 5).forEach(i -> pool.execute(i, note(i)));
    pool.setQueueCapacity(1);
    pool.execute(9, note(9));
    finish(pool);
    assertEquals(List.of(2, 3, 4, 9), ran);
  }

  @Test
  void removingTheFirstTaskAsksEqualsOnce() {
    record Named(int name, AtomicInteger questions) implements Runnable {
      @Override
      public void run() {}

      @Override
      public boolean equals(Object other) {
        return questions.incrementAndGet() > 0 && other instanceof Named that && that.name == name;
      }

      @Override
      public int hashCode() {
        return name;
      }
    }
    AtomicInteger questions = new AtomicInteger();
    PriorityExecutor pool =
        PriorityExecutor.builder().wrapping(task -> new FutureTask<>(task, null)).build();
    pool.pause();
    IntStream.range(0, 5000).forEach(i -> pool.execute(i, new Named(i, questions)));
    IntStream.range(0, 5000).forEach(i -> assertTrue(pool.remove(new Named(i, questions))));
    assertEquals(5000, questions.get());
    assertEquals(List.of(), pool.shutdownNow());
  }

  @Test
  void aTaskThatWasAddedToTheQueueOfAPoolWithoutThreadsRunsAtTheShutdown() throws Exception {
    PriorityExecutor pool = PriorityExecutor.create(1);
    pool.getQueue().add(note(1));
    finish(pool);
    assertEquals(List.of(1), ran);
  }

  @Test
  void aTaskThatIsRejectedAgainComesBackAtTheLatestPriority() throws Exception {
    PriorityExecutor pool = (PriorityExecutor) busy(false);
    pool.setQueueCapacity(1);
    pool.setRejectedExecutionHandler((task, same) -> {});
    pool.execute(5, note(5));
    Runnable twice = note("twice");
    pool.execute(9, twice);
    pool.execute(0, twice);
    pool.setQueueCapacity(2);
    pool.execute(twice);
    finish(pool);
    assertEquals(List.of("twice", 5), ran);
  }

  @Test
  void aFullPausedPoolStartsNoThreadForATask() throws Exception {
    PriorityExecutor pool =
        PriorityExecutor.builder().corePoolSize(1).maximumPoolSize(4).queueCapacity(1).build();
    pool.pause();
    pool.execute(note(1));
    assertThrows(RejectedExecutionException.class, () -> pool.execute(note(2)));
    assertEquals(List.of(1, 0), List.of(pool.getPoolSize(), ran.size()));
    finish(pool);
    assertEquals(List.of(1), ran);
  }

  @Test
  void theSchedulerOverridesAllThatTheInheritedPoolWouldAnswerWrongly() throws Exception {
    Set<String> settings =
        Set.of(
            "getRemoveOnCancelPolicy",
            "setRemoveOnCancelPolicy",
            "getContinueExistingPeriodicTasksAfterShutdownPolicy",
            "getExecuteExistingDelayedTasksAfterShutdownPolicy",
            "getCorePoolSize",
            "getMaximumPoolSize",
            "getKeepAliveTime",
            "allowsCoreThreadTimeOut",
            "getThreadFactory",
            "setThreadFactory",
            "getRejectedExecutionHandler",
            "setRejectedExecutionHandler");
    List<String> inherited = new ArrayList<>();
    for (Method method : PriorityScheduler.class.getMethods()) {
      if (ThreadPoolExecutor.class.isAssignableFrom(method.getDeclaringClass())
          && method.getDeclaringClass() != PriorityScheduler.class) {
        inherited.add(method.getName());
      }
    }
    assertEquals(settings, Set.copyOf(inherited));
  }
}
