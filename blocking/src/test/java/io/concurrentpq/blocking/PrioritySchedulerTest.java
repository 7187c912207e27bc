package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the scheduler adds. It has no threads here: a test moves the clock and runs what is due. */
class PrioritySchedulerTest {
  private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 15);
  private final List<Object> ran = new CopyOnWriteArrayList<>();
  private final PriorityScheduler scheduler =
      PriorityScheduler.builder().threadFactory(task -> null).clock(now::get).build();

  private Runnable note(Object name) {
    return () -> ran.add(name);
  }

  private List<Object> after(long nanos) {
    ran.clear();
    now.addAndGet(nanos);
    for (Runnable due = scheduler.getQueue().poll();
        due != null;
        due = scheduler.getQueue().poll()) {
      due.run();
    }
    return ran;
  }

  private static Duration nanos(long count) {
    return Duration.ofNanos(count);
  }

  @Test
  void dueTimeComesFirstAndThenPriority() throws Exception {
    ScheduledTask<?> a = scheduler.schedule(2, note("A"), nanos(10));
    ScheduledTask<Boolean> b = scheduler.schedule(1, () -> ran.add("B"), nanos(20));
    ScheduledTask<?> c = scheduler.schedule(-1, note("C"), nanos(30));
    assertEquals(List.of(), after(9));
    assertEquals(List.of(1L, -1), List.of(a.getDelay(NANOSECONDS), a.compareTo(b)));
    assertEquals(List.of("B", "A"), after(11));
    assertEquals(List.of("C"), after(10));
    assertTrue(b.get() && c.isDone());
  }

  @Test
  void aWaitingTaskCanBeMovedUntilItStarts() {
    ScheduledTask<?> a = scheduler.schedule(0, note("A"), nanos(10));
    ScheduledTask<?> b = scheduler.schedule(1, note("B"), nanos(10));
    ScheduledTask<?> c = scheduler.schedule(2, note("C"), nanos(10));
    assertTrue(a.reschedule(nanos(20)));
    now.addAndGet(10);
    assertSame(b, scheduler.getQueue().peek());
    assertTrue(c.reprioritize(0));
    assertEquals(List.of("C", "B"), after(0));
    assertFalse(b.reschedule(nanos(1)) || b.reprioritize(1));
    scheduler.setRemoveOnCancelPolicy(false);
    assertTrue(a.cancel(false));
    assertFalse(a.reschedule(nanos(1)) || a.reprioritize(1));
    assertEquals(List.of(), after(10));
  }

  @Test
  void negativeDelaysAreNowAndHugeOnesNever() {
    List<ScheduledFuture<?>> never =
        List.of(
            scheduler.schedule(note("days"), Long.MAX_VALUE, DAYS),
            scheduler.schedule(-9, note("ages"), Duration.ofSeconds(Long.MAX_VALUE)),
            scheduler.scheduleAtFixedRate(note("once"), 0, Long.MAX_VALUE, NANOSECONDS),
            scheduler.scheduleWithFixedDelay(note("again"), Long.MIN_VALUE, Long.MAX_VALUE, DAYS));
    assertEquals(List.of("once", "again"), after(5));
    assertEquals(List.of(), after(Long.MAX_VALUE - 5));
    never.forEach(task -> assertEquals(Long.MAX_VALUE, task.getDelay(NANOSECONDS)));
    assertEquals(4, new TreeSet<>(never).size());
  }

  @Test
  void aFixedRateCatchesUpAndAFixedDelayDoesNot() {
    ScheduledTask<?> rate = scheduler.scheduleAtFixedRate(2, note("rate"), nanos(10), nanos(10));
    ScheduledTask<?> gap = scheduler.scheduleWithFixedDelay(1, note("gap"), nanos(10), nanos(10));
    assertEquals(List.of("gap", "rate", "rate", "rate"), after(35));
    assertEquals(List.of(5L, 10L), List.of(rate.getDelay(NANOSECONDS), gap.getDelay(NANOSECONDS)));
    assertTrue(rate.reschedule(nanos(11)) && gap.cancel(false));
    assertEquals(List.of("rate", "rate"), after(21));
  }

  @Test
  void theBoundRejectsNewTasksButNotPeriodicOnes() {
    scheduler.setQueueCapacity(1);
    List<Future<?>> inner = new ArrayList<>();
    Future<?> periodic =
        scheduler.scheduleAtFixedRate(
            0, () -> inner.add(scheduler.schedule(3, note("inner"), nanos(5))), nanos(0), nanos(9));
    assertThrows(RejectedExecutionException.class, () -> scheduler.execute(note("rejected")));
    after(0);
    assertEquals(
        List.of(2, 0),
        List.of(scheduler.getQueue().size(), scheduler.getQueue().remainingCapacity()));
    List<Runnable> rejected = new ArrayList<>();
    scheduler.setRejectedExecutionHandler((task, pool) -> rejected.add(task));
    assertEquals(List.of(scheduler.schedule(2, note("retried"), nanos(5))), rejected);
    assertTrue(periodic.cancel(false));
    scheduler.setQueueCapacity(3);
    assertTrue(
        scheduler.getQueue().offer(rejected.get(0)) && scheduler.getQueue().add(note("now")));
    assertEquals(List.of("now", "retried", "inner"), after(5));
    assertTrue(inner.get(0).isDone());
  }

  @Test
  void aCancelledTaskLeavesAtOnceAndLetsGoOfItsAction() {
    WeakReference<Runnable> action = new WeakReference<>(note("timeout"));
    Future<?> timeout = scheduler.schedule(action.get(), 1, DAYS);
    assertTrue(scheduler.getRemoveOnCancelPolicy() && timeout.cancel(false));
    assertTrue(scheduler.getQueue().isEmpty());
    Memory.assertCollected(List.of(action));
    assertTrue(timeout.isCancelled());
  }

  @Test
  @Tag("heavy")
  void aTaskThatRacesAShutdownRunsOrIsRejected() throws Exception {
    for (int round = 0; round < 300; round++) {
      AtomicLong ends = new AtomicLong();
      PriorityScheduler real =
          new PriorityScheduler(round % 2, (task, pool) -> ends.incrementAndGet());
      Threads.run(
          2,
          index -> {
            for (int i = 0; index == 0 && i < 5; i++) {
              assertFalse(real.schedule(ends::incrementAndGet, i % 2, MILLISECONDS).isCancelled());
            }
            real.shutdown();
          });
      assertTrue(real.awaitTermination(1, MINUTES));
      assertEquals(5, ends.get());
    }
  }

  @Test
  void theStandardFixedDelayDoesNotCatchUpEither() {
    Future<?> gap = scheduler.scheduleWithFixedDelay(note("gap"), 10, 10, NANOSECONDS);
    assertEquals(List.of("gap"), after(35));
    assertTrue(gap.toString().contains(getClass().getSimpleName()), gap.toString());
    assertTrue(gap.cancel(false));
    assertFalse(scheduler.remove((Runnable) gap));
  }

  @Test
  void aPolicyThatChangesAfterTheShutdownCancelsAtOnceWhatIsNotDue() {
    scheduler.setContinueExistingPeriodicTasksAfterShutdownPolicy(true);
    Future<?> periodic = scheduler.scheduleAtFixedRate(note("periodic"), 5, 5, NANOSECONDS);
    Future<?> delayed = scheduler.schedule(note("delayed"), 1, NANOSECONDS);
    Future<?> due = scheduler.submit(note("due"));
    scheduler.shutdown();
    assertTrue(scheduler.getExecuteExistingDelayedTasksAfterShutdownPolicy());
    scheduler.setContinueExistingPeriodicTasksAfterShutdownPolicy(false);
    assertEquals(List.of(true, false), List.of(periodic.isCancelled(), delayed.isCancelled()));
    scheduler.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    assertEquals(List.of(true, false), List.of(delayed.isCancelled(), due.isCancelled()));
    assertEquals(List.of("due"), after(0));
    assertFalse(due.cancel(false));
  }

  @Test
  void anotherSchedulersTaskIsQueuedByItsDelayAndRemovedByASearch() {
    PriorityScheduler other = new PriorityScheduler(1, (ThreadFactory) task -> null);
    ScheduledFuture<?> foreign = other.schedule(note("foreign"), 1, DAYS);
    ScheduledFuture<?> own = scheduler.schedule(note("own"), 5, NANOSECONDS);
    assertTrue(own.compareTo(foreign) < 0 && scheduler.getQueue().offer((Runnable) foreign));
    assertEquals(List.of("own"), after(5));
    assertTrue(scheduler.remove((Runnable) foreign));
    assertEquals(List.of(0, 1), List.of(scheduler.getQueue().size(), other.getQueue().size()));
  }

  @Test
  void aTaskThatIsHandedBackToAFullQueueIsRefused() {
    scheduler.setQueueCapacity(1);
    List<Boolean> accepted = new ArrayList<>();
    scheduler.setRejectedExecutionHandler(
        (task, pool) -> accepted.add(pool.getQueue().offer(task)));
    scheduler.execute(note("first"));
    scheduler.execute(note("second"));
    assertEquals(List.of(false), accepted);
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
