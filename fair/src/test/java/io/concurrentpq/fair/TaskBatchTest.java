package io.concurrentpq.fair;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.fair.PendingWork.Host;
import io.concurrentpq.fair.Task.Kind;
import io.concurrentpq.fair.Task.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Plays one of our own threads by hand, to stop it in the middle of a batch. */
class TaskBatchTest {
  private static final int CAPACITY = 100;
  private static final long MAXIMUM_WAIT = 1_000_000;

  private final List<Task> tasks = new ArrayList<>();
  private final PendingWork caller = new PendingWork(Host.CALLER);
  private final PendingWork worker = new PendingWork(Host.OWN);
  private TaskTracker tracker = tracker(2, 1, 0, CAPACITY);

  /** Holds the key's place while a test queues its tasks. A batch opens as it ends. */
  private Task opener;

  @Test
  void aTaskThatWasOnItsWayOpensNoBatchPastAHoldOrANewKey() {
    List<Runnable> calls =
        List.of(
            () -> tracker.hold("key", "key".hashCode(), 1, 0),
            () -> admit("new key", 0, Kind.CALLABLE));
    for (Runnable call : calls) {
      tracker = tracker(2, 1, 0, CAPACITY);
      admit("other", 0, Kind.CALLABLE);
      Task placed = admit("key", 0, Kind.CALLABLE);
      admit("key", 0, Kind.CALLABLE);
      call.run();
      tracker.begin(placed, 0, worker);
      assertEquals(placed, worker.toRun);
      assertNull(worker.batch);
    }
  }

  @Test
  void aBatchIsBookedWhenItsThreadComesBack() {
    TaskBatch batch = begin(5);
    assertEquals(tasks.get(1), batch.next(0));
    assertEquals(tasks.get(2), batch.next(TaskBatch.LONGEST_NANOS - 1));
    assertNull(batch.next(TaskBatch.LONGEST_NANOS));
    tracker.finish(tasks.get(2), 0, worker);
    assertEquals(tasks.get(3), worker.toRun);
    assertEquals(tasks.subList(3, 5), worker.batch.tasks);
    assertTrue(worker.batch.hasNext());
    assertEquals(tasks.get(4), worker.batch.next(0));
    assertFalse(worker.batch.hasNext());
    assertNull(worker.batch.next(0));
    tracker.finish(tasks.get(4), 0, worker);
    tasks.forEach(task -> assertEquals(State.DONE, task.state));
    assertEquals(Long.MAX_VALUE, tracker.nextDue());
    tracker.shutDown();
    assertTrue(tracker.isTerminated());
  }

  @Test
  void whateverCouldChangeTheOrderEndsIt() {
    List<Consumer<TaskTracker>> calls =
        List.of(
            l -> submit("new key", 0, Kind.CALLABLE),
            l -> submit("key", -1, Kind.CALLABLE),
            l -> l.hold("key", "key".hashCode(), 1, 0),
            l -> assertFalse(l.withdraw(tasks.get(1), 0, caller)),
            l -> assertTrue(l.withdraw(tasks.get(2), 0, caller)),
            l -> l.catchUp(0, caller),
            l -> l.collectStranded(caller),
            l -> assertTrue(l.stop(caller).contains(tasks.get(1))),
            l -> assertEquals(3, l.queued()),
            l -> assertEquals(3, l.queued("key", "key".hashCode())),
            l -> l.finish(tasks.get(5), MAXIMUM_WAIT, caller));
    for (Consumer<TaskTracker> call : calls) {
      tasks.clear();
      tracker = tracker(2, 1, 0, CAPACITY);
      submit("key", 0, Kind.CALLABLE, 5);
      tracker.begin(submit("other", 0, Kind.CALLABLE), 0, new PendingWork(Host.BORROWED));
      TaskBatch batch = begin(0);
      assertNotNull(batch.next(0));
      call.accept(tracker);
      assertFalse(batch.hasNext());
      assertNull(batch.next(0));
      assertEquals(State.RUNNING, tasks.get(1).state);
    }
  }

  @Test
  void aTaskThatJoinsTheEndLeavesItOpenUntilTheQueueLooksFull() {
    for (int capacityPerKey : new int[] {10, 2 * CAPACITY}) {
      tasks.clear();
      tracker = tracker(2, 1, 0, capacityPerKey);
      TaskBatch batch = begin(5);
      assertNotNull(batch.next(0));
      submit("key", 0, Kind.CALLABLE, Math.min(capacityPerKey, CAPACITY) - 4);
      assertTrue(batch.isOpen());
      submit("key", 0, Kind.CALLABLE);
      assertFalse(batch.isOpen());
    }
  }

  @Test
  void itStopsAtItsLengthAnAsyncTaskOrADeadline() {
    assertEquals(TaskBatch.MOST_TASKS, begin(CAPACITY).tasks.size());

    tasks.clear();
    tracker = tracker(2, 1, 0, CAPACITY);
    submit("key", 0, Kind.RUNNABLE, 2);
    submit("key", 0, Kind.ASYNC);
    worker.batch = null;
    tracker.finish(opener, MAXIMUM_WAIT - 1, worker);
    assertEquals(tasks.subList(0, 2), worker.batch.tasks);
    assertNull(worker.batch.next(MAXIMUM_WAIT));
  }

  @Test
  void thereIsNoneWhereEachStartNeedsADecision() {
    Stream.of(tracker(1, 1, 0, 9), tracker(2, 2, 0, 9), tracker(2, 1, 1, 9))
        .forEach(
            other -> {
              tasks.clear();
              tracker = other;
              submit("key", 0, Kind.CALLABLE, 5);
              tracker.finish(opener, 1, worker);
              assertNotNull(worker.toRun);
              assertNull(worker.batch);
              worker.toRun = null;
            });
    tasks.clear();
    tracker = tracker(2, 1, 0, CAPACITY);
    submit("key", 0, Kind.ASYNC);
    assertNull(begin(5));

    tasks.clear();
    tracker = tracker(2, 1, 0, CAPACITY);
    submit("key", 1, Kind.CALLABLE, 30);
    assertNull(begin(2));
  }

  private static TaskTracker tracker(int places, int perKey, long spacing, int capacityPerKey) {
    return new TaskTracker(
        new Settings(
            places, perKey, CAPACITY, capacityPerKey, spacing, MAXIMUM_WAIT, null, null, () -> 0),
        () -> 0);
  }

  private TaskBatch begin(int more) {
    submit("key", 0, Kind.CALLABLE, more);
    worker.toRun = null;
    worker.batch = null;
    tracker.finish(opener, 0, worker);
    assertNotNull(worker.toRun);
    worker.toRun = null;
    return worker.batch;
  }

  private void submit(String key, long priority, Kind kind, int count) {
    for (int i = 0; i < count; i++) {
      submit(key, priority, kind);
    }
  }

  private Task submit(String key, long priority, Kind kind) {
    if (tasks.isEmpty()) {
      opener = admit(key, 0, Kind.CALLABLE);
      tracker.begin(opener, 0, new PendingWork(Host.BORROWED));
    }
    Task task = admit(key, priority, kind);
    tasks.add(task);
    return task;
  }

  private Task admit(String key, long priority, Kind kind) {
    Task task = new Task(priority, kind, key);
    assertNull(tracker.admit(key, key.hashCode(), 1, task, 0, caller));
    return task;
  }
}
