package io.concurrentpq.blocking.internal.pool;

import io.concurrentpq.blocking.internal.timer.Clock;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gives an executor's tasks their keys, and remembers the priorities of those that it rejected. */
public final class Priorities {
  private final long nanosPerLevel;
  private final Clock clock;
  private final Map<Identity, Rejected> rejected = new ConcurrentHashMap<>();
  private final ReferenceQueue<Runnable> dropped = new ReferenceQueue<>();

  /** One object may be rejected several times before it is retried. */
  private record Rejected(long priority, long times) {}

  /** With {@code nanosPerLevel} at 0, tasks do not age. */
  public Priorities(long nanosPerLevel, Clock clock) {
    this.nanosPerLevel = nanosPerLevel;
    this.clock = clock;
  }

  /** All waiting tasks age alike, so making each later one that much worse gives the same order. */
  public long key(long priority) {
    if (nanosPerLevel == 0) {
      return priority;
    }
    long limit = Long.MAX_VALUE / 2 / nanosPerLevel;
    long level = Math.max(-limit, Math.min(priority, limit));
    // Priorities too far out to be counted in nanoseconds keep their order, and do not age.
    return level == priority
        ? level * nanosPerLevel + clock.now()
        : priority / 4 + (priority < 0 ? Long.MIN_VALUE : Long.MAX_VALUE) / 4 * 3;
  }

  public long keyOf(Runnable task) {
    return key(of(task));
  }

  /** Returns the priority of a task that came without one. */
  public long of(Runnable task) {
    if (task instanceof PriorityTask<?> own) {
      return own.priority;
    }
    Rejected earlier = rejected.isEmpty() ? null : rejected.get(new Identity(task, null));
    return earlier == null ? 0 : earlier.priority;
  }

  void remember(Runnable task, long priority) {
    for (Reference<?> gone = dropped.poll(); gone != null; gone = dropped.poll()) {
      rejected.remove((Identity) gone);
    }
    rejected.merge(
        new Identity(task, dropped),
        new Rejected(priority, 1),
        (old, latest) -> new Rejected(priority, old.times + 1));
  }

  /** Called once for each rejection that has ended, in a retry or for good. */
  public void forget(Runnable task) {
    if (!rejected.isEmpty()) {
      rejected.computeIfPresent(
          new Identity(task, null),
          (same, old) -> old.times == 1 ? null : new Rejected(old.priority, old.times - 1));
    }
  }

  /** Weak, as a policy may drop a task; and by identity, as tasks may be equal. */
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
