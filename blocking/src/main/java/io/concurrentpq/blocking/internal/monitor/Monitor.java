package io.concurrentpq.blocking.internal.monitor;

import io.concurrentpq.blocking.QueueClosedException;
import io.concurrentpq.internal.Headroom;
import io.concurrentpq.internal.Sized;
import io.concurrentpq.internal.TurnLock;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import io.concurrentpq.partition.internal.Scans;
import io.concurrentpq.partition.internal.Sweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lock of a blocking queue, with the threads that wait on it and the rules for re-entry. */
@SuppressWarnings("NonAtomicVolatileUpdate") // Only the holder writes the state of the lock.
public abstract class Monitor<E> {
  /*
   * Every call takes effect while it holds the lock.
   *
   * No call decides whom to wake. Every exit from the lock, normal or not, asks the subclass which
   * waiters the new state concerns. A woken thread exits in its turn, so a signal passes on whether it
   * took its share, timed out, was interrupted or met an exception. A call that finds waiters first
   * makes sure that it has the stack to wake them. They are chosen under the lock, and woken after it.
   * A thread keeps its place in line until it is done, and leaves the line however its wait ends.
   * No future's callback runs on a thread that is in line, as it might wait behind that very thread.
   *
   * User code that runs under the lock may read the queue. Only removeIf's predicate may change it.
   */

  public static final long FOREVER = Long.MAX_VALUE;

  private final TurnLock lock = new TurnLock();
  public final Waiters takers = new Waiters();
  public final Waiters putters = new Waiters();

  /** The holder's id, if its class is {@code Thread}: a number needs no collector barrier. */
  private long ownerId;

  /** Any other holder, since a subclass can override what tells its id. */
  private @Nullable Thread owner;

  /** The sweeps of a {@code removeIf} in progress, except while a change that it caused runs. */
  private List<Sweep<E>> sweeps = List.of();

  private volatile boolean closed;

  /** Not a lambda, whose linking would slow a cold start. */
  private final Sized counter =
      new Sized() {
        @Override
        public int size() {
          return count();
        }
      };

  /** Signals a taker, if the present state concerns one, and returns its thread if that sleeps. */
  protected abstract @Nullable Thread signalTaker();

  protected @Nullable Thread signalPutter() {
    return null;
  }

  /** Serves a thread that a future waits behind, and returns it if it sleeps. */
  protected @Nullable Thread serveThreadAhead() {
    return null;
  }

  /** Serves the futures that the present state concerns, and returns what completes them. */
  protected @Nullable Runnable serveFutures() {
    return null;
  }

  /**
   * Given waiters, returns false if a call needs no headroom to wake one, or asks for it itself.
   */
  protected boolean mayWake() {
    return true;
  }

  /** Returns where the elements lie. */
  protected abstract List<Partition<E>> partitions();

  /** Returns where a queued node lies. */
  protected Partition<E> partitionOf(Node<E> node) {
    return partitions().get(0);
  }

  /** Returns the number of elements. Without the lock it may be wrong, but does not throw. */
  public abstract int count();

  /** Takes the lock, or returns false if the caller holds it already. */
  private boolean enter(boolean checkHeadroom) {
    Thread thread = Thread.currentThread();
    long id = idOf(thread);
    long free = lock.tryLockForRelease();
    if (free == 0) {
      if (isHeldByCaller()) {
        return false;
      }
      free = lock.lockForRelease();
    }
    if (checkHeadroom && (takers.first != null || putters.first != null)) {
      try {
        ensureHeadroomToWake();
      } catch (StackOverflowError e) {
        lock.state = free;
        throw e;
      }
    }
    if (id == 0) {
      owner = thread;
    } else {
      ownerId = id;
    }
    return true;
  }

  /** If this overflows the stack, the lock is still held. */
  private void exit() {
    if (takers.first == null && putters.first == null) {
      ownerId = 0;
      owner = null;
      lock.unlock();
    } else {
      exitAndWake();
    }
  }

  private void ensureHeadroomToWake() {
    if (mayWake() && (takers.isCostlyToWake() || putters.isCostlyToWake())) {
      Headroom.deep();
    } else if (mayWake()) {
      Headroom.shallow();
    }
  }

  private void exitAndWake() {
    Thread served = serveThreadAhead();
    Runnable completion = serveFutures();
    Thread taker = signalTaker();
    Thread putter = putters.first == null ? null : signalPutter();
    ownerId = 0;
    owner = null;
    lock.unlock();
    try {
      LockSupport.unpark(served);
      LockSupport.unpark(taker);
      LockSupport.unpark(putter);
      if (completion != null) {
        completion.run();
      }
    } catch (StackOverflowError | OutOfMemoryError e) {
      // Only a callback can run out. The call has taken effect, and must not release the lock
      // twice.
    }
  }

  /** Runs a step that may change the queue. */
  public final <R extends @Nullable Object> R change(Supplier<R> step) {
    return run(step, null);
  }

  /** As {@link #change(Supplier)}, but allocates nothing. */
  protected final <N> @Nullable E change(
      Step<E, N> step, long key, @Nullable E element, @Nullable N node) {
    if (!enter(true)) {
      return this.<@Nullable E>changeNested(() -> step.apply(key, element, node));
    }
    try {
      return step.apply(key, element, node);
    } finally {
      try {
        exit();
      } catch (StackOverflowError e) {
        // As in run().
        ownerId = 0;
        owner = null;
        lock.state++;
      }
    }
  }

  /** Runs a step that only reads. User code that the queue has called may do this too. */
  public final <R extends @Nullable Object> R read(Supplier<R> query) {
    return run(query, query);
  }

  /** Runs the step or, for user code that the queue has called, the stand-in that moves nothing. */
  protected final <R extends @Nullable Object> R run(
      Supplier<R> step, @Nullable Supplier<R> standIn) {
    // A sleeper has asked for its headroom, and must not fail now that it may be in line.
    if (!enter(!(step instanceof Waiter))) {
      return standIn == null ? changeNested(step) : standIn.get();
    }
    try {
      return step.get();
    } finally {
      try {
        exit();
      } catch (StackOverflowError e) {
        // No call can be made, so this cannot be a method.
        ownerId = 0;
        owner = null;
        lock.state++;
      }
    }
  }

  private <R extends @Nullable Object> R changeNested(Supplier<R> step) {
    List<Sweep<E>> open = sweeps;
    boolean inPredicate = false;
    for (Sweep<E> sweep : open) {
      inPredicate |= sweep.isTesting();
    }
    if (!inPredicate) {
      throw new IllegalStateException(
          "a comparator, equals method, merge function or drainTo target must not change the queue"
              + " that called it");
    }
    sweeps = List.of();
    try {
      for (Sweep<E> sweep : open) {
        sweep.pin();
      }
      return step.get();
    } finally {
      sweeps = open;
    }
  }

  public final boolean removeIf(Predicate<? super E> filter) {
    return change(
        () -> {
          List<Sweep<E>> outer = sweeps;
          List<Sweep<E>> own = new ArrayList<>();
          for (Partition<E> partition : partitions()) {
            own.add(new Sweep<>(partition, this::partitionOf));
          }
          sweeps = own;
          try {
            boolean removed = false;
            for (Sweep<E> sweep : own) {
              removed |= sweep.run(filter);
            }
            return removed;
          } finally {
            sweeps = outer;
          }
        });
  }

  public final int size() {
    long stamp = lock.stamp();
    int size = count();
    return lock.validate(stamp) || isHeldByCaller() ? size : lock.sizeOf(counter);
  }

  /** Takes no lock, and so returns false while another thread holds it. */
  protected final boolean isSurelyEmpty() {
    long stamp = lock.stamp();
    return count() == 0 && lock.validate(stamp);
  }

  public final boolean contains(Object wanted) {
    return read(
        () -> {
          for (Partition<E> partition : partitions()) {
            if (Scans.find(partition, wanted, false) != Partition.NOWHERE) {
              return true;
            }
          }
          return false;
        });
  }

  /** Removes one element that the wanted one equals or, if it must be the {@code same}, is. */
  public final boolean remove(Object wanted, boolean same) {
    return change(
        () -> {
          for (Partition<E> partition : partitions()) {
            long place = Scans.find(partition, wanted, same);
            if (place != Partition.NOWHERE) {
              partition.removeAt(place);
              return true;
            }
          }
          return false;
        });
  }

  public final Object[] toArray() {
    return read(
        () -> {
          Object[] all = new Object[count()];
          int start = 0;
          for (Partition<E> partition : partitions()) {
            Scans.copyValues(partition, all, start);
            start += partition.size();
          }
          return all;
        });
  }

  @SuppressWarnings("unchecked")
  public final List<E> snapshot() {
    return (List<E>) Arrays.asList(toArray());
  }

  public final void clear() {
    change(
        () -> {
          for (Partition<E> partition : partitions()) {
            partition.clear();
          }
          return true;
        });
  }

  public final boolean isClosed() {
    return closed;
  }

  public final void close() {
    Headroom.deep();
    change(() -> closed = true);
  }

  /** Under the lock, returns whether a ticket's element is queued, and refuses if that is final. */
  public final boolean mayReplace(Node<E> ticket) {
    if (ticket.isQueued() && closed) {
      throw new QueueClosedException();
    }
    return ticket.isQueued();
  }

  /** Repeats a sleeper's attempt until it succeeds. Returns null if it gives up. */
  public final <R> @Nullable R await(Sleeper<R> sleeper) throws InterruptedException {
    // A thread that has joined a line must be able to come back and leave it.
    Headroom.deep();
    R result = change(sleeper);
    if (result != null || sleeper.hasGivenUp()) {
      return result;
    } else if (!isHeldByCaller()) {
      return sleepUntilDone(sleeper);
    }
    // As with a condition of a reentrant lock, a predicate that waits lets go meanwhile.
    List<Sweep<E>> open = sweeps;
    sweeps = List.of();
    try {
      if (putters.lastSleeper() != sleeper) {
        exit();
        return sleepUntilDone(sleeper);
      }
      // What the predicate has inserted may go to futures, whose callbacks must not find us in
      // line.
      putters.leave(sleeper);
      exit();
      result = change(sleeper);
      return result != null || sleeper.hasGivenUp() ? result : sleepUntilDone(sleeper);
    } finally {
      enter(false);
      sweeps = open;
    }
  }

  /** Repeats an insertion, in the line of putters, until it succeeds or the time runs out. */
  protected final boolean awaitRoom(long nanos, BooleanSupplier insertion)
      throws InterruptedException {
    Sleeper<Boolean> putter =
        new Sleeper<>(putters, nanos) {
          @Override
          protected @Nullable Boolean attempt() {
            return insertion.getAsBoolean() ? true : null;
          }
        };
    return await(putter) != null;
  }

  private <R> @Nullable R sleepUntilDone(Sleeper<R> sleeper) throws InterruptedException {
    while (true) {
      try {
        sleeper.sleep();
      } catch (Throwable e) {
        // An interrupt, or an agent that forbids parking. What was handed over must not be lost.
        sleeper.abandoned = true;
        R handed = change(sleeper);
        if (handed == null) {
          throw e;
        } else if (e instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
        return handed;
      }
      R result = change(sleeper);
      if (result != null || sleeper.hasGivenUp()) {
        return result;
      }
    }
  }

  private boolean isHeldByCaller() {
    Thread thread = Thread.currentThread();
    long id = idOf(thread);
    return id == 0 ? owner == thread : ownerId == id;
  }

  @SuppressWarnings("deprecation") // threadId() is newer than Java 17
  private static long idOf(Thread thread) {
    return thread.getClass() == Thread.class ? thread.getId() : 0;
  }
}
