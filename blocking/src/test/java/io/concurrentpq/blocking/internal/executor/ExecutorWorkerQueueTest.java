package io.concurrentpq.blocking.internal.executor;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.internal.Wrapping;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The queue as the JDK's pool calls it, and as a library does that reads the pool's field. */
class ExecutorWorkerQueueTest {
  private final ReadyTasks tasks = new ReadyTasks(new Ageing(0, new Clock(() -> 0)), 3);
  private final ExecutorWorkerQueue queue = new ExecutorWorkerQueue(tasks);
  private final ExecutorQueue shown = queue.show(Wrapping.NONE, null, new Running());

  private static final class Running implements ExecutorState {
    @Override
    public boolean isShutdown() {
      return false;
    }

    @Override
    public boolean isTerminated() {
      return false;
    }

    @Override
    public void checkTermination() {}

    @Override
    public void startCoreThread() {}
  }

  private record Job(int id) implements Runnable {
    @Override
    public void run() {}
  }

  @Test
  void outsideExecuteItIsABoundedQueue() throws Exception {
    assertEquals(3, queue.remainingCapacity());
    queue.put(new Job(1));
    assertTrue(queue.offer(new Job(2)));
    assertTrue(queue.offer(new Job(3), 0, SECONDS));
    assertFalse(queue.offer(new Job(4)));
    assertFalse(queue.offer(new Job(4), 0, SECONDS));
    assertEquals(new Job(1), queue.peek());
    assertEquals(new Job(1), queue.poll());
    List<Runnable> drained = new ArrayList<>();
    assertEquals(1, queue.drainTo(drained, 1));
    assertEquals(1, queue.drainTo(drained));
    assertEquals(List.of(new Job(2), new Job(3)), drained);
  }

  @Test
  void thePoolTakesBackTheVeryTaskThatRacedAShutdown() {
    Runnable twin = new Job(1);
    queue.add(twin);
    Runnable entry = new Job(1);
    Submission submission = shown.open(5, entry);
    try {
      assertFalse(queue.remove(null));
      assertTrue(queue.offer(entry));
      assertFalse(queue.remove(new Job(2)));
      assertTrue(queue.remove(entry));
      assertTrue(queue.offer(entry));
      // If a worker has been first, the equal task must not go instead.
      assertTrue(tasks.contents.removeSame(entry));
      assertFalse(queue.remove(entry));
    } finally {
      submission.close();
    }
    assertSame(twin, queue.poll());
    assertNull(queue.poll());
  }
}
