package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.blocking.QueueClosedException;
import io.concurrentpq.blocking.internal.monitor.Contents;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.WakePolicy;
import io.concurrentpq.partition.internal.Copies;
import io.concurrentpq.partition.internal.Partition;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a {@code BlockingPQ} and their lock.
 *
 * @param <E> the type of the elements
 */
public final class LockedQueue<E> implements WakePolicy {
  /*
   * Every call takes effect while it holds the monitor. This class does the locking, and its parts take
   * no lock: the Partition orders the elements, Takers serves the waiting consumers, and Admission
   * applies weights, ids and eviction. A queue without those options inserts straight into the
   * partition. Keys, weights and ids are read before locking, and the eviction listener runs afterwards.
   */

  public final Options<E> options;
  public final Contents<E> contents;

  private final Monitor monitor = new Monitor(this);
  private final Limits limits;

  @GuardedBy("monitor")
  private final Partition<E> elements;

  @GuardedBy("monitor")
  private final Takers<E> takers;

  /** Null unless the queue has weights, ids or eviction. It is used only under the lock. */
  private final @Nullable Admission<E> admission;

  /** The step that adds the elements of a deserialized queue, or null once it has succeeded. */
  private volatile @Nullable Runnable filling;

  public LockedQueue(Options<E> options) {
    this.options = options;
    limits = new Limits(options.capacity());
    elements = options.newPartition();
    contents = new Contents<>(monitor, List.of(elements), null);
    takers = new Takers<>(monitor.takers, elements, limits);
    admission =
        options.needsAdmission() ? new Admission<>(this, monitor.putters, elements, limits) : null;
  }

  public int capacity() {
    return limits.capacity;
  }

  public boolean isBounded() {
    return limits.capacity != Options.UNBOUNDED || options.weigher() != null;
  }

  public boolean isClosed() {
    return limits.closed;
  }

  public void setCapacity(int capacity) {
    monitor.lock();
    try {
      limits.capacity = capacity;
    } finally {
      monitor.unlock();
    }
  }

  public void close() {
    monitor.lock();
    try {
      limits.closed = true;
    } finally {
      monitor.unlock();
    }
  }

  public long weight() {
    monitor.lockToRead();
    try {
      return limits.weight;
    } finally {
      monitor.unlock();
    }
  }

  /** Returns the exception for an insertion that has failed. */
  public IllegalStateException rejection() {
    String weight =
        options.weigher() == null ? "" : " and its maximum weight " + options.maximumWeight();
    return isClosed()
        ? new QueueClosedException()
        : new IllegalStateException("Queue full: its capacity is " + capacity() + weight);
  }

  /** Returns false if the queue is full or closed. */
  public boolean offer(E element) {
    return admission == null ? offerPlain(element, null) : offerWithOptions(admission, element);
  }

  /** As {@link #offer}, but waits for room. */
  public boolean put(E element, long nanos) throws InterruptedException {
    if (admission != null) {
      return putWithOptions(admission, element, nanos);
    }
    long key = options.keyOf(element);
    monitor.lock();
    try {
      if (isFull()) {
        awaitRoom(nanos);
      }
      return insert(key, element, null);
    } finally {
      monitor.unlock();
    }
  }

  /** Returns the ticket of the element, or of the one with its id that stays. */
  public QueueTicket<E> enqueue(E element) {
    QueueTicket<E> ticket;
    if (admission == null) {
      ticket = new QueueTicket<>(this);
      if (!offerPlain(element, ticket)) {
        throw rejection();
      }
      return ticket;
    }
    Offer<E> offer = options.describe(element);
    Object[] evicted;
    monitor.lock();
    try {
      ticket = admission.ticketFor(offer);
      evicted = admission.admit(offer, ticket, null);
    } finally {
      monitor.unlock();
    }
    if (!report(evicted)) {
      throw rejection();
    }
    return ticket;
  }

  public @Nullable E poll() {
    if (isSurelyEmpty()) {
      // This keeps consumers that poll an empty queue off the lock that producers need.
      return null;
    }
    monitor.lock();
    try {
      return elements.poll();
    } finally {
      monitor.unlock();
    }
  }

  /** Returns null if the time runs out, or if the queue is closed and empty. */
  public @Nullable E take(long nanos) throws InterruptedException {
    Sleeper.throwIfInterrupted();
    monitor.lock();
    try {
      E first = elements.poll();
      return first != null ? first : takers.await(nanos);
    } finally {
      monitor.unlock();
    }
  }

  public CompletableFuture<E> takeAsync() {
    AsyncTake<E> future = new AsyncTake<>(this);
    monitor.lock();
    try {
      takers.add(future);
    } finally {
      monitor.unlock();
    }
    return future;
  }

  public int drainTo(Collection<? super E> target, int maxElements) {
    monitor.lock();
    try {
      int count = 0;
      for (; count < maxElements && elements.size() > 0; count++) {
        long position = elements.first();
        target.add(elements.valueAt(position));
        elements.removeAt(position);
      }
      return count;
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E peek() {
    monitor.lockToRead();
    try {
      return elementAt(monitor.isReentered() ? elements.firstUndisturbed() : elements.first());
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E peekLast() {
    monitor.lockToRead();
    try {
      if (monitor.isReentered()) {
        // Finding the last in the partition would move elements under the call that is in progress.
        return elements.size() == 0 ? null : snapshot().sorted().get(elements.size() - 1);
      }
      return elementAt(elements.last());
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E pollLast() {
    monitor.lock();
    try {
      return removeAt(elements.last());
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E getById(Object id) {
    Ids<E> ids = ids();
    int hash = Ids.hash(requireNonNull(id, "id is null"));
    monitor.lockToRead();
    try {
      TrackedTicket<E> ticket = ids.find(id, hash);
      return ticket == null ? null : ticket.element();
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E removeById(Object id) {
    Ids<E> ids = ids();
    int hash = Ids.hash(requireNonNull(id, "id is null"));
    monitor.lock();
    try {
      TrackedTicket<E> ticket = ids.find(id, hash);
      return ticket == null ? null : removeAt(elements.positionOf(ticket));
    } finally {
      monitor.unlock();
    }
  }

  public QueueSnapshot<E> snapshot() {
    monitor.lockToRead();
    try {
      return new QueueSnapshot<>(options, elements, limits);
    } finally {
      monitor.unlock();
    }
  }

  /** Puts off the step that {@link #preload}s this queue until {@link #filled} is called. */
  public void fillLater(Runnable step) {
    filling = step;
  }

  /** Returns this queue, once a step that was put off has run. */
  public LockedQueue<E> filled() {
    if (filling != null) {
      fill();
    }
    return this;
  }

  /** Adds to a queue that is not yet in use, whatever its bounds. */
  @SuppressWarnings("GuardedBy") // The caller is a constructor, or fill, which holds the lock.
  public void preload(long key, E element, long weight) {
    if (admission == null) {
      elements.add(key, element, null);
    } else {
      admission.commit(options.describe(element, key, weight), null, false);
    }
  }

  /** Fills a queue that no other thread has yet, from one with the same order. */
  @SuppressWarnings("GuardedBy") // Only the source is shared.
  public void copyFrom(LockedQueue<? extends E> source) {
    source.monitor.lockToRead();
    try {
      if (Copies.tryCopy(source.elements, elements)) {
        return;
      }
    } finally {
      source.monitor.unlock();
    }
    QueueSnapshot<? extends E> snapshot = source.snapshot();
    for (int i = 0; i < snapshot.keys.length; i++) {
      elements.add(snapshot.keys[i], snapshot.element(i), null);
    }
  }

  @Override
  @GuardedBy("monitor")
  public @Nullable Runnable serveFutures() {
    return takers.serveFutures();
  }

  @Override
  @GuardedBy("monitor")
  public @Nullable Sleeper takerToWake() {
    return takers.threadToWake();
  }

  @Override
  @GuardedBy("monitor")
  public @Nullable Sleeper putterToWake() {
    if (admission != null && !isClosed()) {
      return admission.waiting.choose();
    }
    return isClosed() || !isFull() ? monitor.putters.firstSleeper() : null;
  }

  /** Implements {@code Ticket.cancel}. */
  boolean cancel(QueueTicket<E> ticket) {
    monitor.lock();
    try {
      return ticket.isQueued() && removeAt(elements.positionOf(ticket)) != null;
    } finally {
      monitor.unlock();
    }
  }

  /** Implements {@code Ticket.replace}. */
  boolean replace(QueueTicket<E> ticket, E element) {
    Offer<E> offer = options.describe(element);
    Object[] evicted;
    monitor.lock();
    try {
      if (!ticket.isQueued()) {
        return false;
      } else if (isClosed()) {
        throw new QueueClosedException();
      } else if (admission == null) {
        elements.replace(ticket, offer.key(), element);
        return true;
      }
      evicted = admission.replace(ticket, offer);
      if (evicted == null) {
        throw rejection();
      }
    } finally {
      monitor.unlock();
    }
    return report(evicted);
  }

  /** Takes a future out of the line of takers, unless it has been served. */
  void withdraw(AsyncTake<E> future) {
    monitor.lockToRead();
    try {
      takers.remove(future);
    } finally {
      monitor.unlock();
    }
  }

  private boolean offerPlain(E element, @Nullable QueueTicket<E> ticket) {
    long key = options.keyOf(element);
    monitor.lock();
    try {
      return insert(key, element, ticket);
    } finally {
      monitor.unlock();
    }
  }

  private boolean offerWithOptions(Admission<E> admission, E element) {
    Offer<E> offer = options.describe(element);
    Object[] evicted;
    monitor.lock();
    try {
      evicted = admission.admit(offer, null);
    } finally {
      monitor.unlock();
    }
    return report(evicted);
  }

  private boolean putWithOptions(Admission<E> admission, E element, long nanos)
      throws InterruptedException {
    Offer<E> offer = options.describe(element);
    Object[] evicted;
    monitor.lock();
    try {
      evicted = admission.admitWhenThereIsRoom(offer, nanos);
    } finally {
      monitor.unlock();
    }
    return report(evicted);
  }

  /** Tells the listener what an admission has evicted. Returns false if it admitted nothing. */
  private boolean report(Object @Nullable [] evicted) {
    if (evicted != null && evicted.length > 0) {
      Eviction.report(requireNonNull(options.listener()), evicted);
    }
    return evicted != null;
  }

  @GuardedBy("monitor")
  private boolean insert(long key, E element, @Nullable QueueTicket<E> ticket) {
    if (isClosed() || isFull()) {
      return false;
    }
    elements.add(key, element, ticket);
    return true;
  }

  @GuardedBy("monitor")
  private boolean isFull() {
    return elements.size() >= limits.capacity;
  }

  @GuardedBy("monitor")
  private void awaitRoom(long nanos) throws InterruptedException {
    try (Sleeper putter = new Sleeper(monitor.putters, nanos)) {
      while (isFull() && !isClosed() && putter.await()) {}
    }
  }

  @SuppressWarnings("GuardedBy") // The stamp validates the read.
  private boolean isSurelyEmpty() {
    long stamp = monitor.stamp();
    return elements.size() == 0 && monitor.validate(stamp);
  }

  @GuardedBy("monitor")
  private @Nullable E elementAt(long position) {
    return position == Partition.NOWHERE ? null : elements.valueAt(position);
  }

  @GuardedBy("monitor")
  private @Nullable E removeAt(long position) {
    E element = elementAt(position);
    if (element != null) {
      elements.removeAt(position);
    }
    return element;
  }

  private Ids<E> ids() {
    if (admission == null || options.id() == null) {
      throw new IllegalStateException("the queue has no ids: build it with distinctBy");
    }
    return admission.ids;
  }

  private void fill() {
    monitor.lockToRead();
    try {
      Runnable step = filling;
      // Code that the step calls may read the queue, and sees what is there so far.
      if (step != null && !monitor.isReentered()) {
        // An earlier try may have thrown halfway.
        elements.clear();
        step.run();
        filling = null;
      }
    } finally {
      monitor.unlock();
    }
  }
}
