package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.monitor.BulkOperations;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.SnapshotIterator;
import io.concurrentpq.blocking.internal.monitor.SnapshotSpliterator;
import io.concurrentpq.internal.StackCheck;
import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The queue that a pool's {@code getQueue()} returns. The pool stores <i>entries</i>, which may be
 * wrappers, and this queue shows the tasks that the callers submitted.
 */
public abstract class PoolQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
  /*
   * The lock order is the JDK pool's main lock, then the queue's lock, then a stripe's. The JDK's
   * pool calls its queue while it holds its main lock, and user code may call the pool. User code
   * therefore never runs under the other two locks: equals methods and predicates work on a
   * snapshot, and the entries that they select are then removed by identity.
   *
   * A removal may make the JDK's pool call its WorkerQueue, so it checks the stack for a nested
   * call.
   */

  private final PoolState pool;
  private final AtomicInteger drainsBegun = new AtomicInteger();
  private final AtomicInteger drainsEnded = new AtomicInteger();

  /**
   * An entry that has been removed. This object is allocated before the removal, so that running
   * out of memory cannot lose a task.
   */
  public interface Removal {
    Runnable entry();

    /** Puts the entry back, whatever the bound. */
    void undo();
  }

  protected PoolQueue(PoolState pool) {
    this.pool = pool;
    Rejection.load();
  }

  /** Returns the bound on waiting tasks, which is {@code Integer.MAX_VALUE} if there is none. */
  public abstract int capacity();

  protected abstract int count();

  /** Returns a snapshot of the entries. */
  protected abstract List<Runnable> entries();

  protected abstract @Nullable Runnable firstEntry();

  /** Removes the entry that a worker would take now. */
  protected abstract @Nullable Removal removeFirst();

  /** As {@link #removeFirst}, but waits. */
  protected abstract @Nullable Runnable awaitFirst(long nanos) throws InterruptedException;

  /** Removes this very entry, or the one that wraps this very task. */
  protected abstract boolean removeSame(Runnable entry);

  /** Removes these very entries in one pass, and returns those that were still there. */
  protected abstract List<Runnable> removeEach(List<Runnable> entries);

  /** Queues a task, and waits up to this long for room. Without a wait it ignores interrupts. */
  protected abstract boolean insert(Runnable task, long nanos) throws InterruptedException;

  /** Lets a pool that is shut down notice that its last task has gone. */
  public final void afterRemoval() {
    if (pool.isShutdown() && isEmpty()) {
      pool.checkTermination();
    }
  }

  @Override
  public final boolean offer(Runnable task) {
    try {
      return offer(task, 0, NANOSECONDS);
    } catch (InterruptedException e) {
      throw new AssertionError("a call that does not wait was interrupted", e);
    }
  }

  @Override
  public final boolean offer(Runnable task, long timeout, TimeUnit unit)
      throws InterruptedException {
    StackCheck.ensureRoomForNestedCall();
    long nanos = unit.toNanos(timeout);
    if (!comesTooLate(requireNonNull(task, "task is null"))) {
      boolean queued = insert(task, nanos);
      // The shutdown may have come during the wait.
      if (!queued || !comesTooLate(task) || !removeSame(task)) {
        return queued;
      }
      afterRemoval();
    }
    throw new RejectedExecutionException("the pool has been shut down");
  }

  @Override
  public final boolean add(Runnable task) {
    if (!offer(task)) {
      throw new IllegalStateException("Queue full: its capacity is " + capacity());
    }
    return true;
  }

  @Override
  public final void put(Runnable task) throws InterruptedException {
    offer(task, Monitor.FOREVER, NANOSECONDS);
  }

  @Override
  public final @Nullable Runnable peek() {
    StackCheck.ensureRoom();
    Runnable first = firstEntry();
    return first == null ? null : Wrapped.ownTask(first);
  }

  @Override
  public @Nullable Runnable poll() {
    StackCheck.ensureRoomForNestedCall();
    Rejection rejection = Rejection.inProgress(this);
    Removal removal = removeFirst();
    if (rejection != null) {
      rejection.polled(removal != null);
    }
    return removal == null ? null : taken(removal.entry());
  }

  @Override
  public final @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
    StackCheck.ensureRoomForNestedCall();
    Runnable entry = awaitFirst(unit.toNanos(timeout));
    return entry == null ? null : taken(entry);
  }

  @Override
  public final Runnable take() throws InterruptedException {
    StackCheck.ensureRoomForNestedCall();
    return taken(requireNonNull(awaitFirst(Monitor.FOREVER)));
  }

  @Override
  public final int drainTo(Collection<? super Runnable> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  @Override
  public final int drainTo(Collection<? super Runnable> target, int maxElements) {
    StackCheck.ensureRoomForNestedCall();
    return drain(BulkOperations.checkTarget(this, target), maxElements);
  }

  /** As {@link #drainTo}, within a call that has checked the stack. */
  public final int drain(Collection<? super Runnable> target, int maxElements) {
    int drained = 0;
    drainsBegun.incrementAndGet();
    try {
      // Without a limit, busy producers could keep the call from ever returning.
      for (int limit = Math.min(maxElements, count()); drained < limit && moveFirst(target); ) {
        drained++;
      }
    } finally {
      drainsEnded.incrementAndGet();
      afterRemoval();
    }
    return drained;
  }

  @Override
  public final int remainingCapacity() {
    int capacity = capacity();
    return capacity == Integer.MAX_VALUE ? capacity : Math.max(0, capacity - size());
  }

  @Override
  public final int size() {
    StackCheck.ensureRoom();
    return count();
  }

  @Override
  public final boolean contains(@Nullable Object wanted) {
    StackCheck.ensureRoom();
    return wanted != null && holds(wanted);
  }

  @Override
  public final boolean remove(@Nullable Object wanted) {
    StackCheck.ensureRoomForNestedCall();
    boolean removed = wanted != null && removeEqual(wanted);
    afterRemoval();
    return removed;
  }

  @Override
  public final boolean removeIf(Predicate<? super Runnable> filter) {
    StackCheck.ensureRoomForNestedCall();
    return !extract(requireNonNull(filter, "filter is null")).isEmpty();
  }

  @Override
  public final boolean removeAll(Collection<?> unwanted) {
    return removeIf(BulkOperations.membership(unwanted));
  }

  @Override
  public final boolean retainAll(Collection<?> wanted) {
    return removeIf(BulkOperations.membership(wanted).negate());
  }

  @Override
  public final void clear() {
    removeIf(task -> true);
  }

  /** Drops cancelled futures in one pass, where the JDK's pool would search for each again. */
  public final void purge() {
    removeIf(task -> task instanceof Future<?> future && future.isCancelled());
  }

  /** Removes the tasks that the filter accepts, and returns the entries that were still there. */
  public final List<Runnable> extract(Predicate<? super Runnable> filter) {
    List<Runnable> chosen = new ArrayList<>();
    for (Runnable entry : entries()) {
      if (filter.test(Wrapped.ownTask(entry))) {
        chosen.add(entry);
      }
    }
    List<Runnable> removed = chosen.isEmpty() ? chosen : removeEach(chosen);
    afterRemoval();
    return removed;
  }

  @Override
  public final Object[] toArray() {
    StackCheck.ensureRoom();
    return entries().stream().map(Wrapped::ownTask).toArray();
  }

  @Override
  public final <T> T[] toArray(T[] array) {
    return Arrays.asList(toArray()).toArray(array);
  }

  @Override
  public final Iterator<Runnable> iterator() {
    StackCheck.ensureRoom();
    return new SnapshotIterator<>(
        entries(),
        Wrapped::ownTask,
        entry -> {
          removeSame(entry);
          afterRemoval();
        });
  }

  @Override
  public final Spliterator<Runnable> spliterator() {
    return new SnapshotSpliterator<>(this);
  }

  protected boolean holds(Object wanted) {
    return firstIfEqual(wanted) != null || Arrays.asList(toArray()).contains(wanted);
  }

  /** Returns whether the queue is empty and no drain is in progress that could put a task back. */
  final boolean isEmptyForGood() {
    int ended = drainsEnded.get();
    return isEmpty() && drainsBegun.get() == ended;
  }

  /**
   * Returns whether a task must be refused: a rejection policy may not queue its task after a
   * shutdown, and no task could run after termination.
   */
  private boolean comesTooLate(Runnable task) {
    return pool.isShutdown() && (pool.isTerminated() || Rejection.of(this, task) != null);
  }

  private boolean moveFirst(Collection<? super Runnable> target) {
    Removal removal = removeFirst();
    if (removal == null) {
      return false;
    }
    try {
      target.add(Wrapped.ownTask(removal.entry()));
      return true;
    } catch (Throwable e) {
      removal.undo();
      throw e;
    }
  }

  /** Tests only the first entry, which is the most likely match and needs no snapshot. */
  private @Nullable Runnable firstIfEqual(Object wanted) {
    Runnable first = firstEntry();
    return first != null && wanted.equals(Wrapped.ownTask(first)) ? first : null;
  }

  protected boolean removeEqual(Object wanted) {
    Runnable first = firstIfEqual(wanted);
    if ((first != null && removeSame(first))
        || (wanted instanceof Runnable task && removeSame(task))) {
      return true;
    }
    for (Runnable entry : entries()) {
      if (wanted.equals(Wrapped.ownTask(entry)) && removeSame(entry)) {
        return true;
      }
    }
    return false;
  }

  private Runnable taken(Runnable entry) {
    afterRemoval();
    return Wrapped.ownTask(entry);
  }
}
