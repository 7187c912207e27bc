package io.concurrentpq.blocking.internal.executor;

import io.concurrentpq.internal.WordLock;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The priorities of rejected tasks, which a policy may hand back at any time. Nothing tells that it
 * has dropped one instead, so they are held weakly.
 */
final class RejectedPriorities {

  /** Above this many, a thread frees what was dropped, as the pool may never be called again. */
  private static final int SWEPT_FROM = 8192;

  private static final long SWEEPER_PATIENCE_MILLIS = 1000;

  private final WordLock lock = new WordLock();
  private final ReferenceQueue<Runnable> dropped = new ReferenceQueue<>();
  private Map<Identity, Rejected> rejected = new HashMap<>();
  private int peak;
  private boolean sweeping;

  /** Spares the usual call the lock. */
  private volatile boolean empty = true;

  /** One object may be rejected several times before it is retried. */
  private record Rejected(long priority, long times) {}

  @SuppressWarnings("ThreadPriorityCheck") // The sweeper must not inherit a low priority.
  void remember(Runnable task, long priority) {
    for (Reference<?> gone = dropped.poll(); gone != null; gone = dropped.poll()) {
      forget(gone);
    }
    boolean needsSweeper =
        locked(
            () -> {
              rejected.merge(
                  new Identity(task, dropped),
                  new Rejected(priority, 1),
                  (old, latest) -> new Rejected(priority, old.times + 1));
              return !sweeping && reviewSweeping();
            });
    if (needsSweeper) {
      Thread sweeper = new Thread(null, this::sweep, "concurrentpq-rejected-tasks", 0, false);
      sweeper.setDaemon(true);
      sweeper.setPriority(Thread.NORM_PRIORITY);
      sweeper.setContextClassLoader(null);
      sweeper.start();
    }
  }

  /** Returns 0 for a task that was not rejected. */
  long priorityOf(Runnable task) {
    Rejected earlier = empty ? null : locked(() -> rejected.get(new Identity(task, null)));
    return earlier == null ? 0 : earlier.priority;
  }

  /** As {@link #priorityOf}, for a rejection that has ended, in a retry or for good. */
  long claim(Runnable task) {
    if (empty) {
      return 0;
    }
    return locked(
        () -> {
          Identity identity = new Identity(task, null);
          Rejected earlier = rejected.get(identity);
          rejected.computeIfPresent(
              identity,
              (same, old) -> old.times == 1 ? null : new Rejected(old.priority, old.times - 1));
          return earlier == null ? 0 : earlier.priority;
        });
  }

  void clear() {
    if (!empty) {
      locked(() -> rejected = new HashMap<>());
    }
  }

  private void sweep() {
    while (locked(this::reviewSweeping)) {
      try {
        Reference<?> gone = dropped.remove(SWEEPER_PATIENCE_MILLIS);
        if (gone != null) {
          forget(gone);
        }
      } catch (InterruptedException e) {
        // It ends when its work does.
      }
    }
  }

  private boolean reviewSweeping() {
    sweeping = rejected.size() > SWEPT_FROM;
    return sweeping;
  }

  private void forget(Reference<?> gone) {
    locked(() -> rejected.remove((Identity) gone) != null);
  }

  private <R extends @Nullable Object> R locked(Supplier<R> step) {
    return lock.<R>holding(
        () -> {
          R result = step.get();
          reviewSize();
          return result;
        });
  }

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

  /** By identity, as tasks may be equal. */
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
