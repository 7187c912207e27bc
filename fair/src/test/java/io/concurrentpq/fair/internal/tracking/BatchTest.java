package io.concurrentpq.fair.internal.tracking;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.fair.internal.policy.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Plays one of our own threads by hand, to stop it in the middle of a batch. */
class BatchTest {
  private static final int CAPACITY = 100;
  private static final long MAXIMUM_WAIT = 1_000_000;
  private static final int HASH = "key".hashCode();

  private final List<Task> tasks = new ArrayList<>();
  private Tracker tracker;
  private Runner worker;

  /** The task that the worker is running. */
  private Task current;

  private static final class Plain extends Task {
    private final boolean synchronous;

    Plain(long priority, boolean synchronous) {
      super(priority);
      this.synchronous = synchronous;
    }

    @Override
    public boolean run() {
      throw new AssertionError();
    }

    @Override
    public void report() {
      throw new AssertionError();
    }

    @Override
    protected boolean isSynchronous() {
      return synchronous;
    }

    @Override
    protected long maximumWait() {
      return MAXIMUM_WAIT;
    }

    @Override
    protected long cost() {
      return 1;
    }

    @Override
    protected boolean isEvictable() {
      return true;
    }
  }

  @Test
  void aTaskThatWasOnItsWayOpensNoBatchPastANewKey() {
    open(limits(2, 1, 0, CAPACITY));
    tracker.configure(queue -> queue.hold("other", 0, 1), 0);
    admit("other", 0, new Plain(0, true));
    admit("other", 0, new Plain(0, true));
    tracker.catchUp(false, 1);
    admit("new key", 1, new Plain(0, true));
    assertNotNull(finishAndBeginNext(1));
    assertNull(nextInBatch(1));
  }

  @Test
  void aBatchIsRecordedWhenItsThreadComesBack() {
    begin(5);
    assertSame(tasks.get(1), nextInBatch(0));
    assertSame(tasks.get(2), nextInBatch(Batch.MAX_NANOS - 1));
    assertNull(nextInBatch(Batch.MAX_NANOS));
    assertSame(tasks.get(3), finishAndBeginNext(0));
    assertSame(tasks.get(4), nextInBatch(0));
    assertNull(nextInBatch(0));
    assertEquals(1, tracker.running());
    assertNull(finishAndBeginNext(0));
    assertEquals(0, tracker.running());
    assertEquals(NEVER, tracker.nextDue());
    tracker.shutDown(0);
    assertTrue(tracker.isTerminated());
  }

  @Test
  void whateverCouldChangeTheOrderClosesIt() {
    List<Runnable> calls =
        List.of(
            () -> admit("new key", 1, new Plain(0, true)),
            () -> submit(-1, 1),
            () -> tracker.configure(queue -> queue.hold("key", HASH, 1), 0),
            () -> assertFalse(tracker.withdraw(tasks.get(1), null, 0)),
            () -> assertTrue(tracker.withdraw(tasks.get(2), null, 0)),
            () -> tracker.catchUp(false, 0),
            () -> assertEquals(List.of(worker), tracker.stop(0)),
            () -> assertEquals(3, tracker.queued()),
            () -> assertEquals(3, tracker.queued("key", HASH)),
            () -> tracker.begin(tasks.get(4), new Runner(false), MAXIMUM_WAIT));
    for (Runnable call : calls) {
      begin(5);
      assertNotNull(nextInBatch(0));
      call.run();
      assertNull(nextInBatch(0));
      assertEquals(Task.State.RUNNING, tasks.get(1).state);
    }
  }

  @Test
  void aTaskThatJoinsTheEndLeavesItOpenUntilTheQueueLooksFull() {
    for (int capacityPerKey : new int[] {10, 2 * CAPACITY}) {
      open(limits(2, 1, 0, capacityPerKey));
      submit(0, 5);
      finishAndBeginNext(0);
      submit(0, Math.min(capacityPerKey, CAPACITY) - 4);
      assertNotNull(nextInBatch(0));
      submit(0, 1);
      assertNull(nextInBatch(0));
    }
  }

  @Test
  void itStopsAtItsLengthAnAsyncTaskOrADeadline() {
    begin(CAPACITY);
    assertEquals(
        Batch.MAX_TASKS - 1,
        Stream.generate(() -> nextInBatch(0)).takeWhile(Objects::nonNull).count());

    open(limits(2, 1, 0, CAPACITY));
    submit(0, 2);
    admit("key", HASH, new Plain(0, false));
    finishAndBeginNext(MAXIMUM_WAIT - 1);
    assertNull(nextInBatch(MAXIMUM_WAIT));
    assertNotNull(nextInBatch(0));
    assertNull(nextInBatch(0));
  }

  @Test
  void thereIsNoneWhereEachStartNeedsADecision() {
    for (Limits limits :
        List.of(
            limits(1, 1, 0, 9),
            limits(2, 2, 0, 9),
            limits(2, 1, 1, 9),
            new Limits(2, 1, CAPACITY, 9, 0, true, false, null),
            new Limits(2, 1, CAPACITY, 9, 0, false, true, null),
            new Limits(2, 1, CAPACITY, 9, 0, false, false, new Limits.Rate(9, 9)))) {
      open(limits);
      submit(0, 5);
      assertNotNull(finishAndBeginNext(1));
      assertNull(nextInBatch(1));
    }

    open(limits(2, 1, 0, CAPACITY));
    admit("key", HASH, new Plain(0, false));
    submit(0, 5);
    assertNotNull(finishAndBeginNext(0));
    assertNull(nextInBatch(0));

    open(limits(2, 1, 0, CAPACITY));
    submit(1, 30);
    submit(0, 2);
    assertNotNull(finishAndBeginNext(0));
    assertNull(nextInBatch(0));
  }

  private static Limits limits(int slots, int perKey, long spacing, int capacityPerKey) {
    return new Limits(slots, perKey, CAPACITY, capacityPerKey, spacing, false, false, null);
  }

  /** Starts a task that holds the key's slot while a test queues others. */
  private void open(Limits limits) {
    tasks.clear();
    tracker = new Tracker(limits, NEVER);
    worker = new Runner(true);
    current = new Plain(0, true);
    admit("key", HASH, current);
    assertTrue(tracker.begin(current, worker, 0));
  }

  private void begin(int count) {
    open(limits(2, 1, 0, CAPACITY));
    submit(0, count);
    assertSame(tasks.get(0), finishAndBeginNext(0));
  }

  private Task nextInBatch(long now) {
    Task next = worker.nextInBatch(current, () -> now);
    if (next != null) {
      endCurrent();
      current = next;
    }
    return next;
  }

  private Task finishAndBeginNext(long now) {
    endCurrent();
    current = tracker.finishAndBeginNext(current, worker, now);
    return current;
  }

  private void endCurrent() {
    current.end(Ending.RETURNED, null);
    tracker.count(current);
  }

  private void submit(long priority, int count) {
    for (int i = 0; i < count; i++) {
      Task task = new Plain(priority, true);
      tasks.add(task);
      admit("key", HASH, task);
    }
  }

  private void admit(String key, int hash, Task task) {
    assertNotEquals(Admission.REJECTED, tracker.admit(key, hash, 1, task, 0));
  }
}
