package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code PriorityExecutor.Builder.evicting}, and the other builder options for a full pool. */
class ExecutorEvictionTest extends BusyPoolFixture {
  private static final long[] EXTREMES = {Long.MIN_VALUE, Long.MAX_VALUE};

  private final List<Runnable> evicted = new CopyOnWriteArrayList<>();

  /**
   * A task in the model, whose urgency is its priority plus the time of its arrival, if it ages.
   */
  private record Queued(long urgency, Runnable task) {}

  private static void assertEvicted(Future<?> future) {
    Throwable cause =
        assertThrows(ExecutionException.class, () -> future.get(0, SECONDS)).getCause();
    assertEquals(
        RejectedException.Reason.EVICTED,
        assertInstanceOf(RejectedException.class, cause).reason());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("no-agents")
  void seededProgramsAgreeWithASortedList(boolean ages) {
    for (int seed = 0; seed < Rounds.of(30); seed++) {
      followModel(new SplittableRandom(seed), ages);
    }
  }

  private void followModel(SplittableRandom random, boolean ages) {
    AtomicLong now = new AtomicLong();
    List<Runnable> rejected = new ArrayList<>();
    int capacity = random.nextInt(1, 12);
    PriorityExecutor.Builder builder =
        PriorityExecutor.builder()
            .threadFactory(worker -> null)
            .queueCapacity(capacity)
            .evicting(evicted::add)
            .rejectionPolicy((task, same) -> rejected.add(task))
            .clock(now::get);
    if (random.nextBoolean()) {
      builder.wrapping(task -> () -> task.run());
    }
    PriorityExecutor pool = (ages ? builder.ageing(Duration.ofNanos(1)) : builder).build();
    List<Queued> model = new ArrayList<>();
    for (int step = 0; step < 200; step++) {
      now.addAndGet(random.nextInt(2));
      int action = random.nextInt(12);
      if (action == 0) {
        capacity = random.nextInt(1, 12);
        pool.setQueueCapacity(capacity);
      } else if (action < 3) {
        assertSame(model.isEmpty() ? null : model.remove(0).task, pool.getQueue().poll());
      } else {
        boolean extreme = random.nextInt(8) == 0;
        long priority = extreme ? EXTREMES[random.nextInt(2)] : random.nextInt(-6, 6);
        long urgency = ages && !extreme ? priority + now.get() : priority;
        boolean full = model.size() >= capacity;
        boolean accepted = !full || urgency < model.get(model.size() - 1).urgency;
        Runnable task = submit(pool, priority, action % 3);
        assertEquals(accepted ? List.of() : List.of(task), rejected);
        checkEviction(full && accepted ? model.remove(model.size() - 1).task : null);
        if (accepted) {
          model.add(new Queued(urgency, task));
          model.sort(Comparator.comparingLong(Queued::urgency));
        }
        rejected.clear();
      }
      assertEquals(model.size(), pool.queuedTasks());
    }
    assertEquals(model.stream().map(Queued::task).toList(), pool.shutdownNow());
  }

  private Runnable submit(PriorityExecutor pool, long priority, int kind) {
    if (kind == 0) {
      return (Runnable) pool.submit(priority, () -> 1);
    }
    Runnable task = kind == 1 ? new FutureTask<>(() -> 1) : note(priority);
    pool.execute(priority, task);
    return task;
  }

  private void checkEviction(Runnable victim) {
    assertEquals(victim == null ? List.of() : List.of(victim), evicted);
    if (victim instanceof PriorityFuture<?> own) {
      assertEvicted(own);
    } else if (victim instanceof Future<?> other) {
      assertTrue(other.isCancelled());
    }
    evicted.clear();
  }

  @Test
  void thePoolGrowsBeforeItEvictsAndEvictsNothingAfterAShutdown() throws Exception {
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .corePoolSize(1)
            .maximumPoolSize(2)
            .queueCapacity(1)
            .evicting(evicted::add)
            .build();
    pool.execute(gate::acquireUninterruptibly);
    Future<?> batch = pool.submit(9, note("batch"));
    pool.execute(1, gate::acquireUninterruptibly);
    assertEquals(List.of(2, 0), List.of(pool.getPoolSize(), evicted.size()));
    pool.execute(1, note("urgent"));
    assertEvicted(batch);
    pool.shutdown();
    assertThrows(RejectedExecutionException.class, () -> pool.execute(0, note("late")));
    finish(pool);
    assertEquals(List.of(List.of("urgent"), 1), List.of(ran, evicted.size()));
  }

  @Test
  void theListenerHoldsNoLockAndItsFailureLeavesTheNewTaskQueued() throws Exception {
    AtomicReference<PriorityExecutor> self = new AtomicReference<>();
    Consumer<Runnable> listener =
        task -> {
          Threads.run(
              1,
              index ->
                  ran.add(self.get().getTaskCount() > 0 && self.get().getQueue().peek() != null));
          throw new ArithmeticException();
        };
    PriorityExecutor pool = PriorityExecutor.builder().queueCapacity(1).evicting(listener).build();
    self.set(pool);
    pool.pause();
    Future<?> batch = pool.submit(9, note("batch"));
    assertThrows(ArithmeticException.class, () -> pool.execute(1, note("urgent")));
    assertEvicted(batch);
    finish(pool);
    assertEquals(List.of(true, "urgent"), ran);
  }

  @Test
  void nothingIsEvictedIfRoomComesWhileThePoolTriesToGrow() {
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .corePoolSize(0)
            .threadFactory(worker -> null)
            .queueCapacity(2)
            .evicting(evicted::add)
            .build();
    Future<?> cancelled = pool.submit(5, note(5));
    pool.execute(9, note(9));
    pool.setThreadFactory(
        worker -> {
          cancelled.cancel(false);
          return null;
        });
    pool.execute(1, note(1));
    pool.shutdownNow().forEach(Runnable::run);
    assertEquals(List.of(List.of(1, 9), List.of()), List.of(ran, evicted));
  }

  @Test
  void underContentionEachTaskRunsOrIsEvictedOrIsRejectedOnce() throws Exception {
    AtomicInteger endings = new AtomicInteger();
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .corePoolSize(0)
            .maximumPoolSize(2)
            .queueCapacity(2)
            .evicting(task -> endings.incrementAndGet())
            .rejectionPolicy((task, same) -> endings.incrementAndGet())
            .build();
    int each = Rounds.of(3000);
    Threads.run(
        4,
        index -> IntStream.range(0, each).forEach(i -> pool.execute(-i, endings::incrementAndGet)));
    finish(pool);
    assertEquals(4 * each, endings.get());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("no-agents")
  void racingCancelsTakesPausesAndShutdownsEndEachTaskOnce(boolean abruptly) throws Exception {
    for (int round = 0; round < Rounds.of(24); round++) {
      race(abruptly, round);
    }
  }

  // Yielding varies the interleavings, and futures are compared by identity.
  @SuppressWarnings({"ThreadPriorityCheck", "CollectionUndefinedEquality"})
  private static void race(boolean abruptly, int round) throws InterruptedException {
    Map<Object, List<String>> endings = new ConcurrentHashMap<>();
    BiConsumer<Object, String> end =
        (task, how) -> endings.computeIfAbsent(task, same -> new CopyOnWriteArrayList<>()).add(how);
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .corePoolSize(round % 2)
            .maximumPoolSize(1)
            .queueCapacity(1 + round % 3)
            .evicting(task -> end.accept(task, "evicted"))
            .rejectionPolicy((task, same) -> end.accept(task, "rejected"))
            .build();
    Queue<Future<?>> futures = new ConcurrentLinkedQueue<>();
    AtomicInteger steps = new AtomicInteger();
    Threads.run(
        3,
        index -> {
          SplittableRandom random = new SplittableRandom(3L * round + index);
          for (int step; (step = steps.incrementAndGet()) < 600; ) {
            Future<?> future = pool.submit(-step, Thread::yield);
            futures.add(future);
            int action = random.nextInt(12);
            if (step == 500 && abruptly) {
              pool.shutdownNow().forEach(task -> end.accept(task, "removed"));
            } else if (step == 500) {
              pool.shutdown();
            } else if (action < 3) {
              Thread.yield();
              future.cancel(false);
            } else if (action == 3) {
              Optional.ofNullable(pool.getQueue().poll())
                  .ifPresent(task -> end.accept(task, "removed"));
            } else if (action == 4) {
              pool.pause();
            } else if (action == 5) {
              pool.resume();
            }
          }
        });
    assertTrue(pool.awaitTermination(30, SECONDS));
    assertEquals(0, pool.queuedTasks());
    for (Future<?> future : futures) {
      List<String> how = endings.getOrDefault(future, List.of());
      if (how.equals(List.of("evicted"))) {
        assertEvicted(future);
      } else if (how.isEmpty()) {
        assertTrue(
            future.isCancelled() || assertDoesNotThrow(() -> future.get(0, SECONDS)) == null);
      } else {
        assertEquals(1, how.size(), how::toString);
        assertTrue(future.isCancelled() || !future.isDone(), how::toString);
      }
    }
  }

  @Test
  @Tag("no-agents")
  void aShutdownJustBeforeTheSwapRejectsTheNewTask() {
    for (int reading = 1; reading <= 3; reading++) {
      AtomicInteger readingsLeft = new AtomicInteger(-1);
      AtomicReference<PriorityExecutor> self = new AtomicReference<>();
      LongSupplier clock =
          () -> {
            if (readingsLeft.decrementAndGet() == 0) {
              self.get().shutdown();
            }
            return 0;
          };
      PriorityExecutor pool =
          PriorityExecutor.builder()
              .threadFactory(worker -> null)
              .queueCapacity(1)
              .ageing(Duration.ofSeconds(1))
              .clock(clock)
              .evicting(evicted::add)
              .build();
      self.set(pool);
      Future<?> batch = pool.submit(9, note("batch"));
      readingsLeft.set(reading);
      assertThrows(RejectedExecutionException.class, () -> pool.execute(1, note("late")));
      assertEquals(List.of(List.of(batch), List.of()), List.of(pool.shutdownNow(), evicted));
    }
  }

  @Test
  @Tag("no-agents")
  void theListenerIsToldEvenIfCancellingAnotherFutureThrows() {
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .threadFactory(worker -> null)
            .queueCapacity(1)
            .evicting(evicted::add)
            .build();
    Runnable faulty =
        new FutureTask<>(() -> 1) {
          @Override
          protected void done() {
            throw new ArithmeticException();
          }
        };
    pool.execute(9, faulty);
    Runnable urgent = note("urgent");
    assertThrows(ArithmeticException.class, () -> pool.execute(1, urgent));
    assertEquals(List.of(List.of(urgent), List.of(faulty)), List.of(pool.shutdownNow(), evicted));
  }

  /** A submission finds no thread to start when a racing one has already been counted for it. */
  @Test
  void aRejectionDuringAPauseLeavesAThreadForTheQueuedTask() throws Exception {
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .corePoolSize(0)
            .queueCapacity(1)
            .threadFactory(worker -> null)
            .build();
    pool.pause();
    Future<?> queued = pool.submit(note("queued"));
    pool.setThreadFactory(Threads::daemon);
    assertThrows(RejectedExecutionException.class, () -> pool.execute(note("rejected")));
    assertEquals(List.of(), ran);
    pool.resume();
    queued.get(30, SECONDS);
    finish(pool);
    assertEquals(List.of("queued"), ran);
  }

  @Test
  void aSchedulersBuilderTakesAPolicy() {
    PriorityScheduler scheduler =
        PriorityScheduler.builder()
            .queueCapacity(1)
            .rejectionPolicy((task, same) -> ran.add(task))
            .build();
    Future<?> first = scheduler.schedule(note(1), 1, HOURS);
    assertEquals(List.of(scheduler.schedule(note(2), 1, HOURS)), ran);
    assertEquals(List.of(first), scheduler.shutdownNow());
  }

  @Test
  void theBuildersNameANullArgument() {
    assertEquals("listener is null", messageOf(() -> PriorityExecutor.builder().evicting(null)));
    assertEquals("nanoTime is null", messageOf(() -> PriorityExecutor.builder().clock(null)));
    assertEquals(
        "rejectionPolicy is null",
        messageOf(() -> PriorityScheduler.builder().rejectionPolicy(null)));
  }

  private static String messageOf(Runnable call) {
    return assertThrows(NullPointerException.class, call::run).getMessage();
  }
}
