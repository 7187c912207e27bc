package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.monitor.BulkOperations;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.SnapshotSpliterator;
import io.concurrentpq.blocking.internal.queue.LockedQueue;
import io.concurrentpq.blocking.internal.queue.OfferWatch;
import io.concurrentpq.blocking.internal.queue.Options;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A blocking priority queue that replaces {@link PriorityBlockingQueue}. It adds bounds, FIFO ties,
 * cheap cancelling and re-prioritising, eviction, ids, closing and asynchronous takes.
 *
 * <p>Two departures from that class matter most, and the manual lists them all. {@link #put} and
 * the timed {@link #offer(Object, long, TimeUnit) offer} declare {@link InterruptedException},
 * though only a bounded queue throws it. And a comparator, {@code equals} method or {@code drainTo}
 * target may read the queue that calls it, but gets an {@link IllegalStateException} if it tries to
 * change it.
 *
 * <p>The constructors and {@link #comparing} make a queue that compares its elements. {@link
 * #keyedBy} makes one that reads a {@code long} key from each, which is several times faster when
 * large:
 *
 * <pre>{@code
 * BlockingPQ<Job> jobs = BlockingPQ.<Job>keyedBy(Job::deadline).capacity(10_000).fifoTies().build();
 * }</pre>
 *
 * <p>The least element leaves first, and elements are never null. Calls on one element, {@code
 * drainTo}, {@code removeIf} and {@code clear} are linearizable. Iterators, spliterators, {@code
 * forEach} and {@code toArray} work on a snapshot that starts with the head and has no other order;
 * {@link #toSortedList} gives an ordered one. If user code throws, or the stack or the heap runs
 * out, the caller gets the exception and no element is lost. Past 2<sup>29</sup> elements, an
 * insertion throws {@link IllegalStateException}.
 *
 * <p><b>Subclasses.</b> As in {@code PriorityBlockingQueue}, {@code add}, {@code put} and the timed
 * {@code offer} each call {@link #offer(Object)} once, and {@code addAll} calls {@code add}. If
 * that finds no room, {@code put} and the timed {@code offer} then wait without calling it again.
 * {@code remove()} calls {@code poll()}, {@code element} calls {@code peek}, {@code drainTo} calls
 * its longer form, and iterators and spliterators call {@code toArray()}. Nothing else goes through
 * a method that can be overridden: neither {@link #enqueue}, tickets, nor the constructors.
 *
 * <p>A queue is serializable if its elements and the functions given to it are. Tickets and waiting
 * takes do not carry over to the copy. Elements may refer to their queue.
 *
 * @param <E> the type of the elements
 */
public class BlockingPQ<E> extends AbstractQueue<E> implements BlockingQueue<E>, Serializable {
  @Serial private static final long serialVersionUID = 1;

  private static final OfferWatch OFFERS = new OfferWatch();

  /** Not final, for deserialization; volatile, so that a racily shared queue is still whole. */
  private transient volatile LockedQueue<E> lockedQueue;

  /** Creates an unbounded queue in the elements' natural order. */
  public BlockingPQ() {
    this(1, null);
  }

  /**
   * Creates an unbounded queue in the elements' natural order.
   *
   * @param initialCapacity at least 1; it is no bound, and storage grows in small steps without it
   */
  public BlockingPQ(int initialCapacity) {
    this(initialCapacity, null);
  }

  /**
   * Creates an unbounded queue.
   *
   * @param initialCapacity at least 1; it is no bound, and storage grows in small steps without it
   * @param comparator the order, or null for the natural one
   */
  public BlockingPQ(int initialCapacity, @Nullable Comparator<? super E> comparator) {
    Checks.between("initialCapacity", initialCapacity, 1, Integer.MAX_VALUE);
    lockedQueue = new LockedQueue<>(Options.comparing(comparator));
  }

  /**
   * Creates an unbounded queue of the given elements. A {@link SortedSet}, {@link
   * PriorityBlockingQueue} or {@code BlockingPQ} passes on its order; otherwise the order is the
   * natural one. The elements are read as one snapshot.
   */
  public BlockingPQ(Collection<? extends E> elements) {
    LockedQueue<E> filled;
    if (elements instanceof BlockingPQ<? extends E> queue) {
      filled = new LockedQueue<>(queue.lockedQueue.options.orderAlone());
      filled.copyFrom(queue.enter());
    } else {
      filled = new LockedQueue<>(Options.orderOf(elements));
      for (E element : BulkOperations.<E>snapshot(elements)) {
        filled.preload(filled.options.keyOf(element), element, 0);
      }
    }
    lockedQueue = filled;
  }

  BlockingPQ(Options<E> options) {
    lockedQueue = new LockedQueue<>(options);
  }

  /** Starts a queue that orders its elements with the comparator. */
  public static <E> Builder<E> comparing(Comparator<? super E> comparator) {
    return new Builder<>(requireNonNull(comparator, "comparator is null"), null);
  }

  /**
   * Starts a queue that orders its elements by a key, smallest first. The key is read once, on
   * insertion, so a later change to the element does not move it.
   */
  public static <E> Builder<E> keyedBy(ToLongFunction<? super E> keyFunction) {
    return new Builder<>(null, requireNonNull(keyFunction, "keyFunction is null"));
  }

  /** Returns the comparator, one of the keys for a keyed queue, or null for the natural order. */
  public @Nullable Comparator<? super E> comparator() {
    Options<E> options = lockedQueue.options;
    ToLongFunction<? super E> keyFunction = options.keyFunction();
    return keyFunction == null ? options.comparator() : Comparator.<E>comparingLong(keyFunction);
  }

  /**
   * Adds the element, and returns a ticket that can cancel or replace it. If another element has
   * its id, the ticket names the one that stays.
   *
   * @throws IllegalStateException if the queue is full, or {@link QueueClosedException}
   */
  public Ticket<E> enqueue(E element) {
    return enter().enqueue(element);
  }

  /**
   * Returns a new list of the elements in the order in which they would leave, and removes none.
   * Without FIFO ties, equal elements may stand in another order than they would leave in.
   */
  public List<E> toSortedList() {
    return enter().snapshot().sorted();
  }

  /** Returns an element that would leave last and leaves it queued, or null if there is none. */
  public @Nullable E peekLast() {
    return enter().peekLast();
  }

  /** Removes and returns an element that would leave last, or returns null if there is none. */
  public @Nullable E pollLast() {
    return enter().pollLast();
  }

  /**
   * Returns the queued element with this id, or null.
   *
   * @throws IllegalStateException unless the queue was built with {@link Builder#distinctBy}
   */
  public @Nullable E getById(Object id) {
    return enter().getById(id);
  }

  /**
   * Removes and returns the queued element with this id, or returns null.
   *
   * @throws IllegalStateException unless the queue was built with {@link Builder#distinctBy}
   */
  public @Nullable E removeById(Object id) {
    return enter().removeById(id);
  }

  /** Returns the sum of the weights, or 0 without a {@linkplain Builder#maximumWeight weigher}. */
  public long weight() {
    return enter().weight();
  }

  /**
   * Changes the bound on the number of elements. Lowering it below the size drops nothing.
   *
   * @param capacity at least 1; {@code Integer.MAX_VALUE} is no bound
   */
  public void setCapacity(int capacity) {
    enter().setCapacity(Checks.between("capacity", capacity, 1, Options.UNBOUNDED));
  }

  /**
   * Rejects further elements, for good. Both {@code offer} methods then return false, and every
   * other insertion throws {@link QueueClosedException}; waiting producers wake and do the same.
   * What is queued can still be taken. After that {@link #take} and {@link #takeAsync} fail with
   * that exception, and a timed {@code poll} returns null at once.
   *
   * <p>Do not close the queue of a {@link java.util.concurrent.ThreadPoolExecutor}: its workers
   * would die of that exception, and be replaced without end. Shut the pool down instead.
   */
  public void close() {
    enter().close();
  }

  /** Returns whether {@link #close} has been called. */
  public boolean isClosed() {
    return lockedQueue.isClosed();
  }

  /**
   * Takes the first element when there is one, and holds no thread meanwhile. Waiting futures and
   * threads are served in the order of asking. The future is completed outside the lock, by the
   * thread that inserts or closes or, once the queue is closed or its comparator has thrown, by one
   * that waited ahead of it. As with any {@code CompletableFuture}, a thread that waits for it may
   * run its callbacks too. So slow callbacks belong on an executor.
   *
   * <p>A callback may insert into this queue or another, and so start the next callback, in a chain
   * of any length: past 8 levels, the next one starts when this one has returned. But a callback
   * that takes again must be attached with an executor, as by {@code thenAcceptAsync}. While there
   * is a backlog each future is already complete, so a plain callback would recurse until the stack
   * overflows.
   *
   * <p>Cancelling this very future, timing it out or completing it withdraws the take, and costs no
   * element. If an element came first, that attempt returns false and the future has the element.
   */
  public CompletableFuture<E> takeAsync() {
    return enter().takeAsync();
  }

  /**
   * Returns what {@link #offer(Object)} does, unless the queue rejected the element.
   *
   * @throws IllegalStateException if the queue is full, or {@link QueueClosedException}
   */
  @Override
  public boolean add(E element) {
    if (isSubclass()) {
      StackCheck.ensureRoom();
      try (OfferWatch.Watch watch = OFFERS.open(this)) {
        boolean added = offer(element);
        if (added || !(watch.foundNoRoom() || lockedQueue.isClosed())) {
          return added;
        }
      }
    } else if (offer(element)) {
      return true;
    }
    throw lockedQueue.rejection();
  }

  @Override
  public boolean offer(E element) {
    boolean added = enter().offer(element);
    if (!added && isSubclass()) {
      OFFERS.reportNoRoom(this);
    }
    return added;
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    // As PriorityBlockingQueue does, an unbounded queue ignores the unit.
    return insert(element, unit == null && !lockedQueue.isBounded() ? 0 : unit.toNanos(timeout));
  }

  /**
   * {@inheritDoc}
   *
   * @throws QueueClosedException if the queue is closed
   */
  @Override
  public void put(E element) throws InterruptedException {
    if (!insert(element, Monitor.FOREVER) && lockedQueue.isClosed()) {
      throw new QueueClosedException();
    }
  }

  @Override
  public @Nullable E poll() {
    return enter().poll();
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return enter().take(unit.toNanos(timeout));
  }

  /**
   * {@inheritDoc}
   *
   * @throws QueueClosedException if the queue is closed and empty
   */
  @Override
  public E take() throws InterruptedException {
    E first = enter().take(Monitor.FOREVER);
    if (first == null) {
      throw new QueueClosedException();
    }
    return first;
  }

  @Override
  public @Nullable E peek() {
    return enter().peek();
  }

  @Override
  public int size() {
    return enter().contents.size();
  }

  /** Counts only elements. A bound on weight may be reached sooner. */
  @Override
  public int remainingCapacity() {
    int capacity = lockedQueue.capacity();
    return capacity == Options.UNBOUNDED
        ? capacity
        : Math.max(0, capacity - enter().contents.size());
  }

  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> target, int maxElements) {
    return enter().drainTo(BulkOperations.checkTarget(this, target), maxElements);
  }

  @Override
  public boolean contains(@Nullable Object wanted) {
    return wanted != null && enter().contents.contains(wanted);
  }

  /** Removes one equal element, in O(n) time unless it is the head. A {@link Ticket} is quicker. */
  @Override
  public boolean remove(@Nullable Object wanted) {
    return wanted != null && enter().contents.remove(wanted);
  }

  @Override
  public boolean removeAll(Collection<?> unwanted) {
    return enter().contents.removeIf(BulkOperations.membership(unwanted));
  }

  @Override
  public boolean retainAll(Collection<?> wanted) {
    return enter().contents.removeIf(BulkOperations.membership(wanted).negate());
  }

  /**
   * Tests each element while it holds the lock, so no other thread takes one that matches. The
   * filter may call this queue, and is not shown what it adds.
   */
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    return enter().contents.removeIf(requireNonNull(filter, "filter is null"));
  }

  @Override
  public void forEach(Consumer<? super E> action) {
    requireNonNull(action, "action is null");
    enter().contents.snapshot().forEach(action);
  }

  @Override
  public void clear() {
    enter().contents.clear();
  }

  @Override
  public Object[] toArray() {
    return enter().contents.toArray();
  }

  @Override
  public <T> T[] toArray(T[] array) {
    return enter().contents.snapshot().toArray(array);
  }

  /**
   * Returns an iterator over a snapshot. Its {@code remove} takes out that very element, if queued.
   */
  @Override
  public Iterator<E> iterator() {
    return lockedQueue.contents.iterator(toArray());
  }

  @Override
  public Spliterator<E> spliterator() {
    return new SnapshotSpliterator<>(this);
  }

  /** Starts a public call that locks the queue. */
  final LockedQueue<E> enter() {
    StackCheck.ensureRoom();
    return lockedQueue.filled();
  }

  private boolean isSubclass() {
    return getClass() != BlockingPQ.class;
  }

  private boolean insert(E element, long nanos) throws InterruptedException {
    LockedQueue<E> queue = enter();
    if (queue.isBounded()) {
      Sleeper.throwIfInterrupted();
    }
    if (isSubclass()) {
      try (OfferWatch.Watch watch = OFFERS.open(this)) {
        boolean added = offer(element);
        if (added || !watch.foundNoRoom()) {
          return added;
        }
      }
    }
    return queue.put(element, nanos);
  }

  // The proxy is written inside the queue, not instead of it by writeReplace, which would break
  // subclasses and elements that refer to their queue.
  @Serial
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(new SerialForm<>(enter()));
  }

  @Serial
  @SuppressWarnings("unchecked")
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    if (!(in.readObject() instanceof SerialForm<?> form)) {
      throw new InvalidObjectException("the stored queue has no contents");
    }
    lockedQueue = (LockedQueue<E>) form.restore();
    // An element or function that refers to this queue may still lack its fields. So it is not
    // asked for an id or an order until the whole graph is read, or the queue is used.
    in.registerValidation(this::enter, 0);
  }

  /**
   * Configures a {@link BlockingPQ}.
   *
   * @param <E> the type of the elements
   */
  public static final class Builder<E> {
    private final @Nullable Comparator<? super E> comparator;
    private final @Nullable ToLongFunction<? super E> keyFunction;
    private int capacity = Options.UNBOUNDED;
    private boolean fifoTies;
    private long maximumWeight;
    private @Nullable ToLongFunction<? super E> weigher;
    private @Nullable Consumer<? super E> listener;
    private @Nullable Function<? super E, ?> id;
    private @Nullable BinaryOperator<E> merge;

    private Builder(
        @Nullable Comparator<? super E> comparator,
        @Nullable ToLongFunction<? super E> keyFunction) {
      this.comparator = comparator;
      this.keyFunction = keyFunction;
    }

    /** Bounds the queue at this many elements, at least 1. By default it has no bound. */
    public Builder<E> capacity(int capacity) {
      this.capacity = Checks.between("capacity", capacity, 1, Options.UNBOUNDED);
      return this;
    }

    /**
     * Makes equal elements leave in the order of their insertion. By default any order may occur.
     */
    public Builder<E> fifoTies() {
      fifoTies = true;
      return this;
    }

    /**
     * Bounds the sum of the elements' weights, each read once, on insertion. An element of negative
     * weight, or one heavier than the whole bound, gets an {@link IllegalArgumentException}. Room
     * that comes free is kept for the producer that has waited longest.
     */
    public Builder<E> maximumWeight(long weight, ToLongFunction<? super E> weigher) {
      if (weight < 0) {
        throw new IllegalArgumentException("weight must not be negative, but is " + weight);
      }
      this.weigher = requireNonNull(weigher, "weigher is null");
      maximumWeight = weight;
      return this;
    }

    /**
     * When there is no room for an element, evicts those that rank strictly after it, last first,
     * if that makes room. Otherwise none is evicted, and the queue is full.
     *
     * <p>The listener gets each evicted element once, on the inserting thread and outside the lock.
     * What it throws reaches that thread after it has had them all; the insertion stands.
     */
    public Builder<E> evicting(Consumer<? super E> listener) {
      this.listener = requireNonNull(listener, "listener is null");
      return this;
    }

    /**
     * Keeps at most one element per id. A second one is accepted and does not count against the
     * capacity: whichever ranks first stays, or the queued one on a tie. Any weight that it adds
     * must still fit.
     *
     * @param id gives a non-null id with a stable {@code equals} and {@code hashCode}
     */
    public Builder<E> distinctBy(Function<? super E, ?> id) {
      this.id = requireNonNull(id, "id is null");
      merge = null;
      return this;
    }

    /**
     * As {@link #distinctBy(Function)}, but what stays is {@code merge.apply(queued, offered)},
     * which must have the same id. If its rank is unchanged, it keeps its position among its ties;
     * otherwise it goes behind them. The function runs under the lock, and runs again if its result
     * was too heavy and the producer waits.
     */
    public Builder<E> distinctBy(Function<? super E, ?> id, BinaryOperator<E> merge) {
      requireNonNull(merge, "merge is null");
      this.id = requireNonNull(id, "id is null");
      this.merge = merge;
      return this;
    }

    /** Returns an empty queue. */
    public BlockingPQ<E> build() {
      return new BlockingPQ<>(
          new Options<>(
              comparator,
              keyFunction,
              fifoTies,
              capacity,
              maximumWeight,
              weigher,
              listener,
              id,
              merge));
    }
  }
}
