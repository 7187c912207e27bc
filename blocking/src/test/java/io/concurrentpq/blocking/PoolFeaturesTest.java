package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The executor as a {@link ThreadPoolExecutor}, and what it adds to one. */
class PoolFeaturesTest {
  private final List<Object> ran = new CopyOnWriteArrayList<>();

  private Runnable note(Object name) {
    return () -> ran.add(name);
  }

  private static PriorityExecutor paused(PriorityExecutor.Builder builder) {
    PriorityExecutor executor = builder.maximumPoolSize(1).build();
    executor.pause();
    return executor;
  }

  private static void finish(ExecutorService executor) throws InterruptedException {
    executor.shutdown();
    assertTrue(executor.awaitTermination(1, MINUTES));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void nothingStartsWhilePausedAndIdleThreadsUseNoCpu(int core) throws Exception {
    List<Thread> threads = new CopyOnWriteArrayList<>();
    PriorityExecutor executor =
        paused(
            PriorityExecutor.builder()
                .corePoolSize(core)
                .keepAlive(Duration.ZERO)
                .threadFactory(task -> add(threads, new Thread(task))));
    IntStream.of(3, 1, 2).forEach(priority -> executor.execute(priority, note(priority)));
    Threads.await(
        () -> threads.stream().allMatch(thread -> thread.getState() != Thread.State.RUNNABLE));
    Threads.assertAsleep(threads);
    assertEquals(List.of(), ran);
    assertTrue(executor.isPaused());
    assertEquals(3, executor.getQueue().size());
    executor.resume();
    Threads.await(() -> ran.size() == 3);
    assertEquals(List.of(1, 2, 3), ran);
    executor.pause();
    executor.execute(note(4));
    finish(executor);
    executor.pause();
    assertEquals(List.of(false, 4), List.of(executor.isPaused(), ran.size()));
    assertThrows(RejectedExecutionException.class, () -> executor.execute(note(5)));
  }

  private static <T> T add(List<T> list, T element) {
    list.add(element);
    return element;
  }

  @Test
  @Tag("heavy")
  void noTaskIsLostOrStrandedWhilePausesAndAShutdownRaceIt() throws Exception {
    for (int round = 0; round < 200; round++) {
      PriorityExecutor executor = PriorityExecutor.builder().corePoolSize(round % 3).build();
      AtomicInteger ends = new AtomicInteger();
      executor.setRejectedExecutionHandler((task, pool) -> ends.incrementAndGet());
      Threads.run(
          Threads::impostor,
          2,
          index -> {
            for (int i = 0; i < 40; i++) {
              if (index == 0) {
                executor.execute(i, ends::incrementAndGet);
              } else if (i == 30) {
                executor.shutdown();
              } else if (i % 3 == 2) {
                executor.resume();
              } else {
                executor.pause();
              }
            }
          });
      assertTrue(executor.awaitTermination(1, MINUTES));
      assertEquals(40, ends.get());
    }
  }

  @Test
  void thePoolResizesWhileTasksRunAndWhileItIsPaused() throws Exception {
    PriorityExecutor executor =
        PriorityExecutor.builder()
            .corePoolSize(1)
            .maximumPoolSize(4)
            .keepAlive(Duration.ofMillis(5))
            .build();
    Semaphore gate = new Semaphore(0);
    IntStream.range(0, 6).forEach(i -> executor.execute(gate::acquireUninterruptibly));
    executor.setCorePoolSize(2);
    Threads.await(() -> gate.getQueueLength() == 2);
    executor.pause();
    executor.setCorePoolSize(4);
    gate.release(2);
    Threads.await(() -> executor.getCompletedTaskCount() == 2);
    assertEquals(List.of(4, 4), List.of(executor.getPoolSize(), executor.queuedTasks()));
    executor.allowCoreThreadTimeOut(true);
    Threads.await(() -> executor.getPoolSize() == 1);
    executor.resume();
    Threads.await(() -> gate.getQueueLength() == 4);
    gate.release(4);
    Threads.await(() -> executor.getPoolSize() == 0);
    finish(executor);
  }

  @Test
  @Tag("no-agents")
  void theQueueShowsAndGivesUpTheCallersOwnTasks() throws Exception {
    PriorityExecutor executor = paused(PriorityExecutor.builder().queueCapacity(4));
    Runnable plain = note("plain");
    FutureTask<?> foreign = new FutureTask<>(note("foreign"), null);
    executor.execute(1, plain);
    executor.execute(2, foreign);
    Runnable own = (Runnable) executor.submit(3, note("own"));
    executor.execute(4, note("kept"));
    assertTrue(executor.getQueue().containsAll(List.of(plain, foreign, own)));
    assertThrows(RejectedExecutionException.class, () -> executor.execute(plain));
    foreign.cancel(false);
    executor.purge();
    assertTrue(executor.remove(plain) && executor.remove(own));
    assertFalse(executor.remove(own));
    executor.setQueueCapacity(1);
    assertThrows(RejectedExecutionException.class, () -> executor.execute(plain));
    executor.setQueueCapacity(2);
    executor.execute(own);
    finish(executor);
    assertEquals(List.of("own", "kept"), ran);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pool", "offer", "put", "nested"})
  void aRetriedTaskKeepsItsPriority(String way) throws Exception {
    List<Runnable> rejected = new ArrayList<>();
    RejectedExecutionHandler policy =
        (task, pool) -> {
          if (rejected.add(task) && way.equals("nested") && rejected.size() == 2) {
            ((PriorityExecutor) pool).setQueueCapacity(9);
            rejected.forEach(pool::execute);
          }
        };
    PriorityExecutor executor =
        paused(PriorityExecutor.builder().queueCapacity(1).rejectionPolicy(policy));
    assertSame(policy, executor.getRejectedExecutionHandler());
    executor.execute(5, note(5));
    Runnable late = note(9);
    executor.execute(9, late);
    executor.execute(7, note(7));
    executor.setQueueCapacity(9);
    Threads.run(
        1,
        index -> {
          for (Runnable task : rejected) {
            switch (way) {
              case "pool" -> executor.execute(task);
              case "offer" -> assertTrue(executor.getQueue().offer(task));
              case "put" -> executor.getQueue().put(task);
              default -> assertEquals(3, executor.queuedTasks());
            }
          }
        });
    executor.execute(late);
    finish(executor);
    assertEquals(List.of(9, 5, 7, 9), ran);
  }

  @Test
  void aTaskThatAPolicyDropsOrRefusesIsForgotten() throws Exception {
    PriorityExecutor executor = paused(PriorityExecutor.builder().queueCapacity(1));
    executor.execute(5, note(5));
    executor.setRejectedExecutionHandler((task, pool) -> {});
    WeakReference<Runnable> dropped = new WeakReference<>(note(1));
    executor.execute(1, dropped.get());
    Memory.assertCollected(List.of(dropped));
    Runnable refused = note("refused");
    executor.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    executor.execute(9, refused);
    executor.setRejectedExecutionHandler(
        (task, pool) -> {
          throw new RejectedExecutionException();
        });
    assertThrows(RejectedExecutionException.class, () -> executor.execute(9, refused));
    executor.setQueueCapacity(2);
    executor.execute(refused);
    finish(executor);
    assertEquals(List.of("refused", 5), ran);
  }

  @Test
  void invokeAnyLeavesNoLoserBehind() throws Exception {
    PriorityExecutor executor = paused(PriorityExecutor.builder());
    List<Callable<Integer>> tasks = List.of(() -> 1 / ran.size(), () -> 2, () -> 3);
    assertThrows(TimeoutException.class, () -> executor.invokeAny(tasks, 5, MILLISECONDS));
    assertEquals(0, executor.queuedTasks());
    executor.resume();
    assertEquals(2, executor.invokeAny(tasks));
    assertEquals(0, executor.queuedTasks());
    assertEquals(2, executor.atPriority(1).invokeAny(tasks, 1, MINUTES));
    assertInstanceOf(
        ArithmeticException.class,
        assertThrows(ExecutionException.class, () -> executor.invokeAny(tasks.subList(0, 1)))
            .getCause());
    assertThrows(IllegalArgumentException.class, () -> executor.invokeAny(List.of()));
    finish(executor);
  }

  @Test
  void aViewGivesItsPriorityToEveryCall() throws Exception {
    PriorityExecutor executor = paused(PriorityExecutor.builder());
    ExecutorService view = executor.atPriority(5);
    view.execute(note("execute"));
    Future<String> submitted = view.submit(note("submit"), "result");
    Threads.Running<?> all = Threads.start(() -> view.invokeAll(List.of(() -> ran.add("all"))));
    Threads.await(() -> executor.queuedTasks() == 3);
    Threads.Running<?> any = Threads.start(() -> view.invokeAny(List.of(() -> ran.add("any"))));
    Threads.await(() -> executor.queuedTasks() == 4);
    executor.execute(6, note(6));
    executor.execute(4, note(4));
    assertFalse(view.isShutdown() || view.isTerminated() || view.awaitTermination(0, MINUTES));
    finish(view);
    assertTrue(view.isShutdown() && view.isTerminated() && view.shutdownNow().isEmpty());
    assertEquals(List.of(4, "execute", "submit", "all", "any", 6), ran);
    assertEquals(List.of("result", true), List.of(submitted.get(), any.get()));
    all.get();
  }

  @Test
  void anAgedTaskGoesAheadOfThoseSubmittedLongAfterIt() throws Exception {
    AtomicLong now = new AtomicLong(Long.MAX_VALUE - 20_000_000);
    PriorityExecutor executor =
        paused(PriorityExecutor.builder().ageing(Duration.ofMillis(10)).clock(now::get));
    LongStream.of(Long.MAX_VALUE, Long.MAX_VALUE / 2, Long.MIN_VALUE / 2, Long.MIN_VALUE)
        .forEach(priority -> executor.execute(priority, note(priority)));
    executor.execute(5, note("old"));
    for (int millis = 7; millis < 60; millis += 7) {
      now.addAndGet(7_000_000);
      executor.execute(0, note(millis));
    }
    finish(executor);
    assertEquals(
        List.of(Long.MIN_VALUE, Long.MIN_VALUE / 2, 7, 14, 21, 28, 35, 42, 49, "old", 56),
        ran.subList(0, 11));
    assertEquals(List.of(Long.MAX_VALUE / 2, Long.MAX_VALUE), ran.subList(11, 13));
    assertThrows(
        IllegalArgumentException.class, () -> PriorityExecutor.builder().ageing(Duration.ZERO));
  }

  @Test
  void micrometerReportsWhatItDoesForTheJdksPool() throws Exception {
    assertEquals(
        Meters.ofABusyPool(new ThreadPoolExecutor(2, 3, 1, MINUTES, new LinkedBlockingQueue<>(9))),
        Meters.ofABusyPool(
            PriorityExecutor.builder()
                .corePoolSize(2)
                .maximumPoolSize(3)
                .queueCapacity(9)
                .build()));
  }

  @Test
  void aFullQueueRefusesAHandBackOrMakesItWait() throws Exception {
    PriorityExecutor executor = paused(PriorityExecutor.builder().queueCapacity(1));
    executor.execute(note(1));
    assertFalse(executor.getQueue().offer(note(2)));
    assertFalse(executor.getQueue().offer(note(2), 1, MILLISECONDS));
    Threads.Running<Boolean> waiting =
        Threads.start(() -> executor.getQueue().offer(note(3), 1, MINUTES)).parked();
    executor.setQueueCapacity(2);
    assertTrue(waiting.get());
    assertEquals(2, executor.atPriority(1).shutdownNow().size());
    assertFalse(executor.isPaused());
  }

  @Test
  void anotherPoolsFutureKeepsItsOwnPlace() throws Exception {
    PriorityExecutor home = paused(PriorityExecutor.builder());
    PriorityExecutor other = paused(PriorityExecutor.builder());
    PriorityFuture<?> future = home.submit(note(1));
    other.execute((Runnable) future);
    assertTrue(other.remove((Runnable) future));
    assertEquals(List.of(1, 0), List.of(home.queuedTasks(), other.queuedTasks()));
    finish(home);
    finish(other);
    assertFalse(future.cancel(false));
  }

  @Test
  @Tag("no-agents")
  void aPoolThatIsShutDownEndsWhenItsLastTaskIsCancelledOrPurged() {
    for (boolean own : new boolean[] {true, false}) {
      PriorityExecutor executor = PriorityExecutor.builder().threadFactory(task -> null).build();
      Future<?> future = own ? executor.submit(note(1)) : new FutureTask<>(note(1), null);
      if (!own) {
        executor.execute((Runnable) future);
      }
      executor.shutdown();
      assertTrue(!executor.isTerminated() && future.cancel(false));
      assertEquals(own, executor.isTerminated());
      executor.purge();
      assertTrue(executor.isTerminated());
    }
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
}
