package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What users do through a pool's {@code getQueue()}. */
class PoolQueueTest extends BusyPoolFixture {
  private static final ThreadFactory NO_THREADS = worker -> null;

  private record Job(int id) implements Runnable {
    @Override
    public void run() {}
  }

  private static List<ThreadPoolExecutor> poolsWithoutThreads() {
    return List.of(
        PriorityExecutor.builder().corePoolSize(1).threadFactory(NO_THREADS).build(),
        new PriorityScheduler(1, NO_THREADS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"poll", "take", "drain", "remove", "equal", "iterator", "clear"})
  void aPoolThatIsShutDownEndsWithItsLastTask(String way) throws Exception {
    for (ThreadPoolExecutor pool : poolsWithoutThreads()) {
      BlockingQueue<Runnable> queue = pool.getQueue();
      if (way.equals("equal")) {
        queue.add(new Job(1));
      } else {
        pool.execute(new Job(1));
      }
      pool.shutdown();
      assertFalse(pool.isTerminated());
      switch (way) {
        case "poll" -> assertNotNull(queue.poll());
        case "take" -> assertNotNull(queue.take());
        case "drain" -> assertEquals(1, queue.drainTo(new ArrayList<>()));
        case "remove" -> assertTrue(queue.remove(queue.peek()));
        case "equal" -> assertTrue(queue.remove(new Job(1)));
        case "clear" -> queue.clear();
        default -> {
          Iterator<Runnable> tasks = queue.iterator();
          assertNotNull(tasks.next());
          tasks.remove();
        }
      }
      assertTrue(pool.isTerminated(), pool.toString());
    }
  }

  @Test
  void anEqualTaskIsRemovedFromBehindTheFirst() {
    for (ThreadPoolExecutor pool : poolsWithoutThreads()) {
      BlockingQueue<Runnable> queue = pool.getQueue();
      queue.addAll(List.of(new Job(1), new Job(2)));
      assertFalse(queue.contains(new Job(3)) || queue.remove(new Job(3)));
      assertTrue(queue.remove(new Job(2)));
      assertEquals(List.of(new Job(1)), List.copyOf(queue));
    }
  }

  @Test
  void aTaskThatIsQueuedThriceLeavesAsOftenAsItIsChosen() {
    for (ThreadPoolExecutor pool : poolsWithoutThreads()) {
      Job job = new Job(1);
      pool.getQueue().addAll(List.of(job, job, job));
      int[] asked = {0};
      assertTrue(pool.getQueue().removeIf(task -> asked[0]++ == 0));
      assertEquals(2, pool.getQueue().size());
    }
  }

  @Test
  void aSchedulerStartsAThreadForATaskThatIsAddedToItsQueue() throws Exception {
    PriorityScheduler scheduler = new PriorityScheduler(2);
    for (int i = 0; i < 2; i++) {
      FutureTask<Integer> task = new FutureTask<>(() -> 7);
      scheduler.getQueue().add(task);
      assertEquals(1, scheduler.getPoolSize());
      assertEquals(7, task.get(1, DAYS));
    }
    scheduler.shutdown();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyAStricterShutdownPolicyDropsWhatWasCancelled(boolean periodic) {
    for (ScheduledThreadPoolExecutor pool :
        List.of(
            new ScheduledThreadPoolExecutor(1, NO_THREADS), new PriorityScheduler(1, NO_THREADS))) {
      Consumer<Boolean> policy =
          periodic
              ? pool::setContinueExistingPeriodicTasksAfterShutdownPolicy
              : pool::setExecuteExistingDelayedTasksAfterShutdownPolicy;
      pool.setRemoveOnCancelPolicy(false);
      Future<?> task = pool.schedule(new Job(1), 1, DAYS);
      pool.shutdown();
      assertTrue(task.cancel(false));
      policy.accept(true);
      assertEquals(1, pool.getQueue().size());
      policy.accept(false);
      assertEquals(0, pool.getQueue().size());
    }
  }

  @Test
  void aSchedulerWithoutCoreThreadsPrestartsNone() {
    PriorityScheduler scheduler = new PriorityScheduler(0);
    assertFalse(scheduler.prestartCoreThread());
    assertEquals(0, scheduler.prestartAllCoreThreads());
    assertEquals(0, scheduler.getPoolSize());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("no-agents")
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
  @Tag("no-agents")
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
  @Tag("no-agents")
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
}
