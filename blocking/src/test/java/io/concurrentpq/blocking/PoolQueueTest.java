package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What users do through a pool's {@code getQueue()}. */
class PoolQueueTest {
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
}
