package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;

/** Gives a test a pool whose only worker is busy, and notes which tasks run. */
abstract class BusyPoolFixture {
  final List<Object> ran = new CopyOnWriteArrayList<>();
  final Semaphore gate = new Semaphore(0);

  Runnable note(Object name) {
    return () -> ran.add(name);
  }

  /** Returns a pool whose only worker is busy until the gate opens. */
  ThreadPoolExecutor busy(boolean scheduler) {
    ThreadPoolExecutor pool = scheduler ? new PriorityScheduler(1) : PriorityExecutor.create(1);
    pool.execute(gate::acquireUninterruptibly);
    Threads.await(gate::hasQueuedThreads);
    return pool;
  }

  static void bound(ThreadPoolExecutor pool, int tasks) {
    if (pool instanceof PriorityScheduler scheduler) {
      scheduler.setQueueCapacity(tasks);
    } else {
      ((PriorityExecutor) pool).setQueueCapacity(tasks);
    }
  }

  void finish(ExecutorService pool) throws InterruptedException {
    pool.shutdown();
    gate.release(100);
    assertTrue(pool.awaitTermination(1, MINUTES));
  }
}
