package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs a seeded program on one pool, and tells after each step what a user can see. A task holds
 * its worker until the program lets it go, so each step has one outcome.
 */
abstract class PoolProgram {
  final SplittableRandom random;
  final List<Job> jobs = new CopyOnWriteArrayList<>();
  final Queue<String> events = new ConcurrentLinkedQueue<>();
  final ThreadFactory factory = this::newWorker;
  ThreadPoolExecutor pool;

  private final List<Thread> workers = new CopyOnWriteArrayList<>();
  private final Set<Job> running = ConcurrentHashMap.newKeySet();
  private final Map<Object, Job> byEntry = Collections.synchronizedMap(new IdentityHashMap<>());

  PoolProgram(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Runs the same program on both, and fails at the first difference. */
  static void compare(long seed, int steps, PoolProgram jdk, PoolProgram ours) throws Exception {
    List<String> history = new ArrayList<>();
    try {
      for (int step = 0; step < steps; step++) {
        String expected = jdk.step(step > steps / 2);
        String actual = ours.step(step > steps / 2);
        assertEquals(expected, actual, () -> "seed " + seed + " after " + history);
        history.add(expected.substring(0, expected.indexOf('|')));
      }
    } finally {
      jdk.stop();
      ours.stop();
    }
  }

  final class Job implements Runnable {
    final int id = jobs.size();
    long priority = random.nextInt(-1, 3);
    final boolean fails = random.nextInt(8) == 0;
    final Semaphore gate = new Semaphore(0);

    /** What the queue shows for it. */
    Runnable entry = this;

    Job() {
      jobs.add(this);
      byEntry.put(this, this);
    }

    void queuedAs(Object shown) {
      entry = (Runnable) shown;
      byEntry.put(shown, this);
    }

    @Override
    public void run() {
      events.add("run " + id);
      if (workers.contains(Thread.currentThread())) {
        running.add(this);
        gate.acquireUninterruptibly();
        events.add("end " + id + (Thread.interrupted() ? " interrupted" : ""));
      }
      if (fails) {
        throw new ArithmeticException();
      }
    }

    @Override
    public boolean equals(Object other) {
      callBack();
      return this == other;
    }

    @Override
    public int hashCode() {
      return id;
    }
  }

  /** Submits a new job in some way. */
  abstract Object submit() throws Exception;

  /** Changes a setting, or makes a call that only this kind of pool has. */
  abstract Object configure() throws Exception;

  /** Hands a task to the queue itself. */
  abstract Object handBack() throws Exception;

  /** Returns whether an idle worker would take something. */
  boolean hasWork() {
    return !pool.getQueue().isEmpty();
  }

  boolean cancel(Future<?> future) {
    return future.cancel(random.nextBoolean());
  }

  final Job jobOf(Object entry) {
    return byEntry.get(entry);
  }

  final String name(Object entry) {
    return entry == null ? "none" : jobOf(entry) == null ? "unknown" : "#" + jobOf(entry).id;
  }

  final void noteBefore(Runnable task) {
    callBack();
    events.add("before " + name(task));
  }

  final void noteAfter(Runnable task, Throwable thrown) {
    callBack();
    events.add("after " + name(task) + (thrown == null ? "" : " threw"));
  }

  final void noteTermination() {
    events.add("terminated");
  }

  final Job anyJob() {
    return jobs.get(jobs.size() - 1 - random.nextInt(Math.min(jobs.size(), 6)));
  }

  /** Lets the oldest running job end. */
  final String release() {
    Job oldest = running.stream().min(Comparator.comparingInt(job -> job.id)).orElse(null);
    if (oldest != null) {
      running.remove(oldest);
      oldest.gate.release();
    }
    return name(oldest);
  }

  private Thread newWorker(Runnable worker) {
    Thread thread = new Thread(worker);
    thread.setUncaughtExceptionHandler((same, e) -> {});
    workers.add(thread);
    return thread;
  }

  private void callBack() {
    assertTrue(pool.getTaskCount() >= 0 && pool.getQueue().size() <= jobs.size());
  }

  private String step(boolean mayShutDown) throws Exception {
    int choice = jobs.isEmpty() ? 0 : random.nextInt(mayShutDown ? 42 : 40);
    Object result;
    try {
      result = act(choice);
    } catch (RejectedExecutionException
        | IllegalStateException
        | IllegalArgumentException
        | ArithmeticException
        | NoSuchElementException e) {
      result = e.getClass().getSimpleName();
    }
    settle();
    List<String> seen = events.stream().sorted().toList();
    events.clear();
    return choice + ": " + result + "|" + seen + state();
  }

  private Object act(int choice) throws Exception {
    if (choice < 14) {
      return submit();
    } else if (choice < 21) {
      return release();
    } else if (choice < 25) {
      return configure();
    } else if (choice < 28) {
      return anyJob().entry instanceof Future<?> future && cancel(future);
    } else if (choice < 30) {
      return handBack();
    } else if (choice < 40) {
      return useQueue(pool.getQueue());
    } else if (choice == 41 && random.nextBoolean()) {
      return names(pool.shutdownNow());
    }
    pool.shutdown();
    return "shutdown";
  }

  private Object useQueue(BlockingQueue<Runnable> queue) throws InterruptedException {
    Runnable some = anyJob().entry;
    int third = random.nextInt(3);
    List<Runnable> drained = new ArrayList<>();
    switch (random.nextInt(16)) {
      case 0 -> drained.add(queue.poll());
      case 1 -> drained.add(queue.poll(10, MICROSECONDS));
      case 2 -> drained.add(hasWork() ? queue.take() : queue.remove());
      case 3 -> drained.add(queue.element());
      case 4 -> queue.drainTo(drained, third);
      case 5 -> queue.drainTo(drained);
      case 6 -> queue.clear();
      case 7 -> pool.purge();
      case 8 -> {
        for (Iterator<Runnable> tasks = queue.iterator(); tasks.hasNext(); ) {
          if (tasks.next() == some) {
            tasks.remove();
          }
        }
      }
      case 9 -> {
        return queue.removeIf(task -> !some.equals(this) && jobOf(task).id % 3 == third);
      }
      case 10 -> {
        return queue.removeAll(List.of(some));
      }
      case 11 -> {
        return queue.retainAll(List.of(some, anyJob().entry));
      }
      case 12 -> {
        return queue.remove(some);
      }
      case 13 -> {
        return pool.remove(some);
      }
      case 14 -> {
        return queue.contains(some) + " " + queue.containsAll(List.of(some, anyJob().entry));
      }
      default -> {
        return names(queue.stream().toList())
            + " "
            + names(List.of(queue.toArray(new Runnable[0])));
      }
    }
    return drained.stream().map(this::name).toList();
  }

  private List<String> names(Collection<Runnable> entries) {
    return entries.stream().map(this::name).sorted().toList();
  }

  private void settle() {
    // The JDK's pool overlooks that its queue was emptied behind its back. Ours does not.
    if (pool.getClass().getSuperclass().getName().startsWith("java.")) {
      pool.remove(null);
    }
    long deadline = System.nanoTime() + SECONDS.toNanos(20);
    for (int calm = 0; calm < 2; calm = isSettled() ? calm + 1 : 0) {
      assertTrue(System.nanoTime() < deadline, () -> "never settled: " + pool);
      LockSupport.parkNanos(calm == 0 ? 20_000 : 0);
    }
  }

  private boolean isSettled() {
    int threads = pool.getPoolSize();
    boolean busy = threads == running.size();
    boolean drained = pool.isShutdown() && pool.getQueue().isEmpty();
    if (drained && !busy && !running.isEmpty()) {
      // The JDK's pool may let an idle worker stay for as long as a busy one does.
      pool.shutdown();
    }
    boolean still = (busy || !(hasWork() || drained)) && pool.getActiveCount() == running.size();
    for (Thread worker : workers) {
      // A thread that waits for a lock is on its way.
      Object blocker = LockSupport.getBlocker(worker);
      still &=
          !worker.isAlive()
              || (blocker != null
                  && !blocker.getClass().getName().contains("Lock$Nonfair")
                  && worker.getState().name().endsWith("WAITING"));
    }
    return still
        && workers.stream().filter(Thread::isAlive).count() == threads
        && (pool.isTerminated() || !drained || threads > 0);
  }

  private String state() {
    StringBuilder futures = new StringBuilder();
    for (Job job : jobs) {
      if (job.entry instanceof Future<?> future) {
        futures.append(future.isCancelled() ? 'c' : future.isDone() ? 'd' : '-');
      }
    }
    String text = pool.toString();
    return List.of(
            names(pool.getQueue()),
            futures,
            text.substring(text.indexOf('[')),
            pool.getQueue().remainingCapacity(),
            pool.getTaskCount(),
            pool.getCorePoolSize(),
            pool.getMaximumPoolSize(),
            pool.isTerminating())
        .toString();
  }

  private void stop() throws InterruptedException {
    pool.shutdownNow();
    jobs.forEach(job -> job.gate.release(1000));
    assertTrue(pool.awaitTermination(1, MINUTES));
  }
}
