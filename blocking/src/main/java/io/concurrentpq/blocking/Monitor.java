package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Fields;
import io.concurrentpq.internal.Seats;
import io.concurrentpq.internal.TurnLock;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A store with its lock, its bound and the threads that wait on it. */
final class Monitor<E> {
  /*
   * Every call takes effect while it holds the store's lock.
   *
   * No call decides whom to wake. Every exit from the lock, normal or not, compares the elements with the
   * takers already awake, and the room with the putters, and signals one more if they fall short. A woken
   * thread exits in its turn, so the signal passes on whether it took its share, timed out, was
   * interrupted or met an exception.
   */

  static final long FOREVER = Long.MAX_VALUE;

  private static final long NOBODY = 0;
  private static final VarHandle OWNER = Fields.handle(MethodHandles.lookup(), "owner", long.class);

  final Settings<E> settings;

  /** A copy, because C2 does not inline the accessor of {@link #settings} into a hot call. */
  private final @Nullable ToLongFunction<? super E> keyFunction;

  private final Store<E> store;
  private final TurnLock lock;
  private final Waiters takers = new Waiters();
  private final Waiters putters = new Waiters();

  /** The holder's thread id: a number, as storing a reference would cost a collector barrier. */
  @SuppressWarnings("UnusedVariable")
  private long owner;

  Monitor(Settings<E> settings, int initialSize) {
    this.settings = settings;
    this.keyFunction = settings.keyFunction();
    this.store = settings.newStore(initialSize);
    this.lock = store.lockWord();
  }

  /** Checks an element and reads its key. Holds no lock. */
  long keyOf(E element) {
    requireNonNull(element, "element is null");
    return keyFunction == null ? 0 : keyFunction.applyAsLong(element);
  }

  Store<E> enter() {
    if (isHeldByCaller()) {
      throw new IllegalStateException(
          "a comparator, equals method or drainTo target must not change the queue that called it");
    }
    lock.lock();
    OWNER.setOpaque(this, Seats.threadId());
    return store;
  }

  void exit() {
    OWNER.setOpaque(this, NOBODY);
    if (takers.isEmpty() && putters.isEmpty()) {
      store.unlock();
      return;
    }
    Thread taker = takers.signal(store.size());
    Thread putter = putters.signal(settings.capacity() - store.size());
    store.unlock();
    LockSupport.unpark(taker);
    LockSupport.unpark(putter);
  }

  /** Runs a query under the lock. User code that the queue has called may do this too. */
  <R extends @Nullable Object> R read(Function<Store<E>, R> query) {
    if (isHeldByCaller()) {
      return query.apply(store);
    }
    enter();
    try {
      return query.apply(store);
    } finally {
      exit();
    }
  }

  int size() {
    long stamp = lock.stamp();
    int size = store.size();
    return lock.validate(stamp) ? size : read(Store::size);
  }

  boolean offer(long key, E element, @Nullable QueueTicket<E> ticket) {
    enter();
    try {
      if (store.size() == settings.capacity()) {
        return false;
      }
      store.add(key, element, ticket);
      return true;
    } finally {
      exit();
    }
  }

  boolean put(long key, E element, @Nullable QueueTicket<E> ticket, long nanos)
      throws InterruptedException {
    enterInterruptibly();
    try {
      if (!awaitSizeOtherThan(settings.capacity(), putters, nanos)) {
        return false;
      }
      store.add(key, element, ticket);
      return true;
    } finally {
      exit();
    }
  }

  @Nullable E poll() {
    // Keeps consumers that poll an empty queue off the lock that producers need.
    long stamp = lock.stamp();
    if (store.size() == 0 && lock.validate(stamp)) {
      return null;
    }
    enter();
    try {
      return store.poll(null);
    } finally {
      exit();
    }
  }

  @Nullable E take(long nanos) throws InterruptedException {
    enterInterruptibly();
    try {
      return awaitSizeOtherThan(0, takers, nanos) ? store.poll(null) : null;
    } finally {
      exit();
    }
  }

  /** Returns the elements in the order in which they would leave. It sorts outside the lock. */
  List<Store.Queued<E>> sorted() {
    List<Store.Queued<E>> all = read(Store::snapshot);
    all.sort(store.order());
    return all;
  }

  /** Returns the elements in an order in which inserting them rebuilds this queue, ties and all. */
  List<Store.Queued<E>> inOrderOfArrival() {
    List<Store.Queued<E>> all = read(Store::snapshot);
    all.sort(Comparator.comparingLong(Store.Queued::arrival));
    return all;
  }

  /** Holds the lock on entry and on every kind of return. Returns false if the time ran out. */
  private boolean awaitSizeOtherThan(int size, Waiters waiters, long nanos)
      throws InterruptedException {
    if (store.size() != size) {
      return true;
    }
    boolean timed = nanos != FOREVER;
    long deadline = timed ? System.nanoTime() + Math.max(nanos, 0) : 0;
    do {
      if (timed && deadline - System.nanoTime() <= 0) {
        return false;
      }
      Waiters.Waiter waiter = waiters.join();
      exit();
      waiter.await(timed, deadline);
      enter();
      waiters.leave(waiter);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    } while (store.size() == size);
    return true;
  }

  private void enterInterruptibly() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    enter();
  }

  private boolean isHeldByCaller() {
    return (long) OWNER.getOpaque(this) == Seats.threadId();
  }
}
