package io.concurrentpq.blocking.internal.executor;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.internal.WordLock;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The priorities of rejected tasks, which a rejection policy may resubmit at any later time. The
 * executor cannot tell when a policy has dropped a task instead, so the tasks are held weakly.
 */
final class RejectedPriorities {

  /**
   * Above this many entries, a background thread removes those of collected tasks, because the pool
   * may never be called again.
   */
  private static final int SWEPT_FROM = 8192;

  private static final long SWEEPER_PATIENCE_MILLIS = 1000;

  private final WordLock lock = new WordLock();
  private final ReferenceQueue<Runnable> dropped = new ReferenceQueue<>();

  @GuardedBy("lock")
  private Map<Identity, Rejected> rejected = new HashMap<>();

  @GuardedBy("lock")
  private int peak;

  @GuardedBy("lock")
  private boolean sweeping;

  /** Lets the usual call, which finds nothing rejected, skip the lock. */
  private volatile boolean empty = true;

  /** One object may be rejected several times before it is retried. */
  private record Rejected(long priority, long times) {}

  @SuppressWarnings("ThreadPriorityCheck") // The sweeper must not inherit a low priority.
  void remember(Runnable task, long priority) {
    for (Reference<?> gone = dropped.poll(); gone != null; gone = dropped.poll()) {
      forget(gone);
    }
    boolean needsSweeper;
    lock.lock();
    try {
      rejected.merge(
          new Identity(task, dropped),
          new Rejected(priority, 1),
          (old, latest) -> new Rejected(priority, old.times + 1));
      reviewSize();
      needsSweeper = !sweeping && rejected.size() > SWEPT_FROM;
      sweeping |= needsSweeper;
    } finally {
      lock.unlock();
    }

    if (needsSweeper) {
      Thread sweeper = new Thread(null, this::sweep, "concurrentpq-rejected-tasks", 0, false);
      sweeper.setDaemon(true);
      sweeper.setPriority(Thread.NORM_PRIORITY);
      sweeper.setContextClassLoader(null);
      sweeper.start();
    }
  }

  boolean isEmpty() {
    return empty;
  }

  /** Returns 0 for a task that was not rejected. */
  long priorityOf(Runnable task) {
    return empty ? 0 : find(task, false);
  }

  /** As {@link #priorityOf}, but also forgets one rejection of the task. */
  long claim(Runnable task) {
    return empty ? 0 : find(task, true);
  }

  void clear() {
    lock.lock();
    try {
      rejected.clear();
      reviewSize();
    } finally {
      lock.unlock();
    }
  }

  private long find(Runnable task, boolean claiming) {
    Identity identity = new Identity(task, null);
    lock.lock();
    try {
      Rejected earlier = rejected.get(identity);
      if (earlier != null && claiming) {
        rejected.compute(
            identity,
            (same, old) ->
                earlier.times == 1 ? null : new Rejected(earlier.priority, earlier.times - 1));
        reviewSize();
      }
      return earlier == null ? 0 : earlier.priority;
    } finally {
      lock.unlock();
    }
  }

  private void sweep() {
    while (keepsSweeping()) {
      try {
        Reference<?> gone = dropped.remove(SWEEPER_PATIENCE_MILLIS);
        if (gone != null) {
          forget(gone);
        }
      } catch (InterruptedException e) {
        // The sweeper ignores interrupts, and stops only when few entries are left.
      }
    }
  }

  private boolean keepsSweeping() {
    lock.lock();
    try {
      sweeping = rejected.size() > SWEPT_FROM;
      return sweeping;
    } finally {
      lock.unlock();
    }
  }

  private void forget(Reference<?> gone) {
    lock.lock();
    try {
      rejected.remove((Identity) gone);
      reviewSize();
    } finally {
      lock.unlock();
    }
  }

  @GuardedBy("lock")
  private void reviewSize() {
    int size = rejected.size();
    empty = size == 0;
    peak = Math.max(peak, size);
    if (size < peak / 8) {
      // A hash table never shrinks by itself.
      rejected = new HashMap<>(rejected);
      peak = size;
    }
  }

  /** A weak key that compares tasks by identity, because different tasks may be equal. */
  private static final class Identity extends WeakReference<Runnable> {
    private final int hash;

    Identity(Runnable task, @Nullable ReferenceQueue<Runnable> queue) {
      super(task, queue);
      hash = System.identityHashCode(task);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Runnable task = get();
      return other == this
          || (task != null && other instanceof Identity that && that.get() == task);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
