package io.concurrentpq.blocking.internal.executor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class RejectedPrioritiesTest {
  private final RejectedPriorities rejected = new RejectedPriorities();
  private final List<Runnable> held = new ArrayList<>();
  private final Set<Thread> earlierThreads = Thread.getAllStackTraces().keySet();

  private void reject(int count) {
    for (int i = 0; i < count; i++) {
      Runnable task = new FutureTask<>(() -> null);
      held.add(task);
      rejected.remember(task, held.size());
    }
  }

  private List<Thread> sweepers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("concurrentpq-rejected-tasks"))
        .filter(thread -> !earlierThreads.contains(thread))
        .toList();
  }

  @Test
  void oneDaemonSweepsWhileManyAreRememberedAndEndsOnceTheyAreDropped() {
    reject(8192);
    assertEquals(List.of(), sweepers());
    reject(100);
    assertEquals(1, sweepers().size());
    Thread sweeper = sweepers().get(0);
    assertTrue(sweeper.isDaemon());
    assertNull(sweeper.getContextClassLoader());
    Threads.await(() -> sweeper.getState() == Thread.State.TIMED_WAITING);
    held.clear();
    Threads.await(
        () -> {
          System.gc();
          return !sweeper.isAlive();
        });
  }

  @Test
  void prioritiesOutliveTheShrinkingOfTheTableButNotAClearing() {
    reject(100);
    for (int i = 0; i < 99; i++) {
      assertEquals(i + 1, rejected.claim(held.get(i)));
      assertEquals(0, rejected.priorityOf(held.get(i)));
    }
    assertEquals(100, rejected.priorityOf(held.get(99)));
    rejected.clear();
    assertEquals(0, rejected.priorityOf(held.get(99)));
  }
}
