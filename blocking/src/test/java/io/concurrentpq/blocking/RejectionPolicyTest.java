package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What rejection policies can do with a full pool, and what becomes of the tasks. */
class RejectionPolicyTest extends BusyPoolFixture {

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
  @Tag("no-agents")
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
}
