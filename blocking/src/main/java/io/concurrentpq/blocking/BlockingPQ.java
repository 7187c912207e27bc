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
 * A blocking priority queue that can replace {@link PriorityBlockingQueue}. It also offers bounds
 * on size and weight, FIFO order among equal elements, fast removal and replacement, eviction,
 * deduplication, closing and asynchronous takes.
 *
 * <pre>{@code
 * BlockingPQ<Job> jobs = BlockingPQ.<Job>keyedBy(Job::deadline).capacity(10_000).build();
 *
 * jobs.put(job);          // waits while the queue is full
 * Job next = jobs.take(); // the job with the earliest deadline
 * }</pre>
 *
 * <p>The head of the queue is its least element. The constructors and {@link #comparing} create a
 * queue that compares its elements. {@link #keyedBy} creates a <i>keyed</i> queue, which reads a
 * {@code long} key from each element and is faster, especially when it is large. Equal elements are
 * removed in an unspecified order, unless the queue is built with {@link Builder#fifoTies}. Null
 * elements are not allowed.
 *
 * <p>Iterators, spliterators, {@code forEach} and {@code toArray} use a snapshot of the queue. The
 * head comes first, and the other elements follow in no particular order. {@link #toSortedList}
 * returns a sorted snapshot.
 *
 * <h2>Thread safety</h2>
 *
 * <p>This class is thread-safe. Operations on a single element are atomic (linearizable), and so
 * are {@code drainTo}, {@code removeIf} and {@code clear}.
 *
 * <p>Memory consistency effects: what a thread does before it inserts an element
 * <i>happens-before</i> what another thread does after it reads or removes that element.
 *
 * <h2>Differences from PriorityBlockingQueue</h2>
 *
 * <ul>
 *   <li>{@link #put} and the timed {@link #offer(Object, long, TimeUnit) offer} declare {@link
 *       InterruptedException}, although only a bounded queue throws it.
 *   <li>A comparator, an {@code equals} method or a {@code drainTo} target may read the queue that
 *       calls it, but gets an {@link IllegalStateException} if it tries to modify that queue.
 *   <li>A method that can wait responds to an interrupt on entry and while it waits for an element
 *       or for room, but not while it waits for the queue's lock.
 *   <li>The queue holds at most 2<sup>29</sup> elements. Beyond that, an insertion throws {@code
 *       IllegalStateException}.
 *   <li>The queue releases memory as it empties.
 * </ul>
 *
 * <h2>Failures</h2>
 *
 * <p>If a comparator, key function, weigher, id function or merge function throws an exception, the
 * caller receives it and the queue is unchanged. No element is lost if the JVM runs out of stack or
 * memory. When the heap is full, {@code poll} still works, but other methods may throw {@link
 * OutOfMemoryError}.
 *
 * <h2>Subclassing</h2>
 *
 * <p>As in {@code PriorityBlockingQueue}, {@code add}, {@code put} and the timed {@code offer} each
 * call {@link #offer(Object)} once. If that call finds the queue full, {@code put} and the timed
 * {@code offer} wait for room without calling it again. In addition, {@code addAll} calls {@code
 * add}, {@code remove()} calls {@code poll()}, {@code element} calls {@code peek}, {@code
 * drainTo(Collection)} calls {@code drainTo(Collection, int)}, and iterators and spliterators call
 * {@code toArray()}. The constructors, {@link #enqueue} and tickets call no method that can be
 * overridden.
 *
 * <h2>Serialization</h2>
 *
 * <p>A queue is serializable if its elements and the functions given to it are. The copy has the
 * same options, closed state and FIFO order, and the keys and weights that were read on insertion.
 * Tickets and waiting takes are not copied. The serialized form is not compatible with that of
 * {@code PriorityBlockingQueue}.
 *
 * <p>An element may refer to its queue, because deserialization compares the elements and reads
 * their ids only after the whole object graph has been read. If a {@code readObject} method uses
 * the queue before then, the elements must already be fully initialised.
 *
 * @param <E> the type of the elements
 */
public class BlockingPQ<E> extends AbstractQueue<E> implements BlockingQueue<E>, Serializable {
  @Serial private static final long serialVersionUID = 1;

  private static final OfferWatch OFFERS = new OfferWatch();

  /** Not final, for deserialization; volatile, so that a racily shared queue is still whole. */
  private transient volatile LockedQueue<E> lockedQueue;

  /** Creates an empty, unbounded queue that uses the natural ordering of its elements. */
  public BlockingPQ() {
    this(1, null);
  }

  /**
   * Creates an empty, unbounded queue that uses the natural ordering of its elements.
   *
   * @param initialCapacity a value that is accepted for compatibility with {@link
   *     PriorityBlockingQueue}; it is not a bound, and it reserves no memory
   * @throws IllegalArgumentException if {@code initialCapacity} is less than 1
   */
  public BlockingPQ(int initialCapacity) {
    this(initialCapacity, null);
  }

  /**
   * Creates an empty, unbounded queue that orders its elements with a comparator.
   *
   * @param initialCapacity a value that is accepted for compatibility with {@link
   *     PriorityBlockingQueue}; it is not a bound, and it reserves no memory
   * @param comparator the comparator, or {@code null} for the natural ordering
   * @throws IllegalArgumentException if {@code initialCapacity} is less than 1
   */
  public BlockingPQ(int initialCapacity, @Nullable Comparator<? super E> comparator) {
    Checks.between("initialCapacity", initialCapacity, 1, Integer.MAX_VALUE);
    lockedQueue = new LockedQueue<>(Options.comparing(comparator));
  }

  /**
   * Creates an unbounded queue that contains a snapshot of the given collection.
   *
   * <p>If the collection is a {@link SortedSet}, a {@link PriorityBlockingQueue} or a {@code
   * BlockingPQ}, the new queue has the same ordering. Otherwise it uses the natural ordering. A
   * copy of a {@code BlockingPQ} also keeps {@link Builder#fifoTies}, but no bound or other option.
   *
   * @param elements the initial elements
   * @throws ClassCastException if the elements cannot be compared with each other
   * @throws NullPointerException if the collection or any of its elements is null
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

  /**
   * Returns a builder for a queue that orders its elements with a comparator.
   *
   * @param <E> the type of the elements
   * @param comparator the comparator, whose least element is removed first
   * @return a new builder
   */
  public static <E> Builder<E> comparing(Comparator<? super E> comparator) {
    return new Builder<>(requireNonNull(comparator, "comparator is null"), null);
  }

  /**
   * Returns a builder for a queue that orders its elements by a {@code long} key, smallest first.
   * The key is read once, on insertion, so modifying a queued element does not move it. Use {@link
   * Ticket#replace} for that.
   *
   * @param <E> the type of the elements
   * @param keyFunction the function that returns the key of an element
   * @return a new builder
   * @see io.concurrentpq.Keys
   */
  public static <E> Builder<E> keyedBy(ToLongFunction<? super E> keyFunction) {
    return new Builder<>(null, requireNonNull(keyFunction, "keyFunction is null"));
  }

  /**
   * Returns the comparator that orders this queue. For a keyed queue, this is a comparator that
   * compares the keys of two elements.
   *
   * @return the comparator, or {@code null} if the queue uses the natural ordering
   */
  public @Nullable Comparator<? super E> comparator() {
    Options<E> options = lockedQueue.options;
    ToLongFunction<? super E> keyFunction = options.keyFunction();
    return keyFunction == null ? options.comparator() : Comparator.<E>comparingLong(keyFunction);
  }

  /**
   * Inserts an element without waiting, and returns a ticket that can remove or replace it. If the
   * queue {@linkplain Builder#distinctBy(Function) already has an element with the same id}, the
   * ticket refers to whichever element is kept.
   *
   * @param element the element to insert
   * @return the ticket for the element
   * @throws QueueClosedException if the queue is closed
   * @throws IllegalStateException if the queue is full
   * @throws IllegalArgumentException if the element's weight is negative or exceeds the maximum
   *     weight
   * @throws ClassCastException if the element cannot be compared with those in the queue
   */
  public Ticket<E> enqueue(E element) {
    return enter().enqueue(element);
  }

  /**
   * Returns a snapshot of the elements in priority order, without removing them. Unless the queue
   * was built with {@link Builder#fifoTies}, equal elements may be listed in a different order from
   * that in which they would be removed.
   *
   * @return a new list that starts with the head of the queue
   */
  public List<E> toSortedList() {
    return enter().snapshot().sorted();
  }

  /**
   * Returns a greatest (least urgent) element without removing it.
   *
   * @return the element, or {@code null} if the queue is empty
   */
  public @Nullable E peekLast() {
    return enter().peekLast();
  }

  /**
   * Removes and returns a greatest (least urgent) element.
   *
   * @return the removed element, or {@code null} if the queue is empty
   */
  public @Nullable E pollLast() {
    return enter().pollLast();
  }

  /**
   * Returns the queued element with the given id, without removing it.
   *
   * @param id the id to look up
   * @return the element, or {@code null} if no queued element has that id
   * @throws IllegalStateException if the queue was not built with {@link
   *     Builder#distinctBy(Function) distinctBy}
   */
  public @Nullable E getById(Object id) {
    return enter().getById(id);
  }

  /**
   * Removes and returns the queued element with the given id.
   *
   * @param id the id to look up
   * @return the removed element, or {@code null} if no queued element has that id
   * @throws IllegalStateException if the queue was not built with {@link
   *     Builder#distinctBy(Function) distinctBy}
   */
  public @Nullable E removeById(Object id) {
    return enter().removeById(id);
  }

  /**
   * Returns the total weight of the queued elements.
   *
   * @return the sum of the weights, or 0 if the queue has no {@linkplain Builder#maximumWeight
   *     weigher}
   */
  public long weight() {
    return enter().weight();
  }

  /**
   * Changes the maximum number of elements. If the queue already holds more, none is removed, and
   * the queue is full until its size falls below the new capacity.
   *
   * @param capacity the new capacity, or {@code Integer.MAX_VALUE} for no bound
   * @throws IllegalArgumentException if {@code capacity} is less than 1
   */
  public void setCapacity(int capacity) {
    enter().setCapacity(Checks.between("capacity", capacity, 1, Options.UNBOUNDED));
  }

  /**
   * Permanently closes this queue to new elements. Closing it again has no effect.
   *
   * <p>After this call, both {@code offer} methods return {@code false}, and every other insertion
   * throws {@link QueueClosedException}. The same applies to producers that are waiting for room.
   * Elements that are already queued can still be taken. Once the queue is empty, {@link #take} and
   * {@link #takeAsync} fail with {@code QueueClosedException}, and the timed {@code poll} returns
   * {@code null} without waiting.
   *
   * <p>Do not close the work queue of a {@link java.util.concurrent.ThreadPoolExecutor}. The
   * exception would terminate its idle threads, and the pool would replace them endlessly. Shut the
   * pool down instead.
   */
  public void close() {
    enter().close();
  }

  /**
   * Returns whether this queue is closed.
   *
   * @return {@code true} if {@link #close} has been called
   */
  public boolean isClosed() {
    return lockedQueue.isClosed();
  }

  /**
   * Removes the head of the queue as soon as there is one, without blocking the calling thread.
   * Waiting futures and waiting threads receive elements in the order in which they asked.
   *
   * <p>Cancelling the returned future, completing it, or letting it {@linkplain
   * CompletableFuture#orTimeout time out} withdraws the request, and no element is lost. If an
   * element was assigned first, {@code cancel} or {@code complete} returns {@code false} and the
   * future holds that element. Cancelling a dependent future, such as the result of {@code
   * thenApply}, does not withdraw the request.
   *
   * <p>A callback that calls this method again must be attached with an executor, for example by
   * {@code thenAcceptAsync}. While the queue has elements, each future is returned already
   * complete, so a synchronous callback would recurse until the stack overflowed.
   *
   * <p>Slow callbacks also belong on an executor. The future is normally completed by the thread
   * that inserts the element or closes the queue, after it has released the queue's lock. If the
   * queue is closed or its comparator has thrown an exception, a consumer that was waiting ahead of
   * the future may complete it instead. A thread that calls {@code get} or {@code join} may also
   * run the callbacks.
   *
   * <p>A callback may insert into this queue or another, and so trigger a further callback. Such a
   * chain can have any length: beyond eight nested callbacks, the next one starts after the current
   * one has returned.
   *
   * @return a future for the element, which fails with {@link QueueClosedException} if the queue is
   *     closed and empty
   */
  public CompletableFuture<E> takeAsync() {
    return enter().takeAsync();
  }

  /**
   * Inserts an element without waiting, and throws an exception if the queue is full or closed.
   *
   * @param element the element to insert
   * @return {@code true}, unless a subclass's {@link #offer(Object)} declines the element for a
   *     reason of its own
   * @throws QueueClosedException if the queue is closed
   * @throws IllegalStateException if the queue is full
   * @throws IllegalArgumentException if the element's weight is negative or exceeds the maximum
   *     weight
   * @throws ClassCastException if the element cannot be compared with those in the queue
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

  /**
   * Inserts an element if that is possible without waiting.
   *
   * @param element the element to insert
   * @return {@code true} if the element was accepted, or {@code false} if the queue is full or
   *     closed
   * @throws IllegalArgumentException if the element's weight is negative or exceeds the maximum
   *     weight
   * @throws ClassCastException if the element cannot be compared with those in the queue
   */
  @Override
  public boolean offer(E element) {
    boolean added = enter().offer(element);
    if (!added && isSubclass()) {
      OFFERS.reportNoRoom(this);
    }
    return added;
  }

  /**
   * Inserts an element, and waits up to the given time for room if the queue is full.
   *
   * @param element the element to insert
   * @param timeout the longest time to wait
   * @param unit the unit of {@code timeout}
   * @return {@code true} if the element was accepted, or {@code false} if the time elapsed or the
   *     queue is closed
   * @throws InterruptedException if the queue is bounded, and the thread is interrupted on entry or
   *     while it waits
   * @throws IllegalArgumentException if the element's weight is negative or exceeds the maximum
   *     weight
   * @throws ClassCastException if the element cannot be compared with those in the queue
   */
  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    // As PriorityBlockingQueue does, an unbounded queue ignores the unit.
    return insert(element, unit == null && !lockedQueue.isBounded() ? 0 : unit.toNanos(timeout));
  }

  /**
   * Inserts an element, and waits for room if the queue is full.
   *
   * @param element the element to insert
   * @throws InterruptedException if the queue is bounded, and the thread is interrupted on entry or
   *     while it waits
   * @throws QueueClosedException if the queue is closed before the element is inserted
   * @throws IllegalArgumentException if the element's weight is negative or exceeds the maximum
   *     weight
   * @throws ClassCastException if the element cannot be compared with those in the queue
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

  /**
   * Removes and returns the head of the queue, and waits up to the given time if the queue is
   * empty.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of {@code timeout}
   * @return the head, or {@code null} if the time elapsed or the queue is closed and empty
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
   */
  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return enter().take(unit.toNanos(timeout));
  }

  /**
   * Removes and returns the head of the queue, and waits if the queue is empty.
   *
   * @return the head of the queue
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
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

  /**
   * Returns how many more elements the capacity allows. The result ignores any {@linkplain
   * Builder#maximumWeight maximum weight}, which may be reached sooner.
   *
   * @return the remaining capacity, which is never negative, or {@code Integer.MAX_VALUE} if the
   *     number of elements is unbounded
   */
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

  /**
   * Atomically moves up to the given number of elements to a collection, in priority order.
   *
   * <p>If the target throws an exception, the element that was being moved stays in this queue. If
   * the comparator throws one, that element may be in both collections.
   *
   * @param target the collection to add the elements to
   * @param maxElements the maximum number of elements to move
   * @return the number of elements moved
   * @throws IllegalArgumentException if {@code target} is this queue
   */
  @Override
  public int drainTo(Collection<? super E> target, int maxElements) {
    return enter().drainTo(BulkOperations.checkTarget(this, target), maxElements);
  }

  @Override
  public boolean contains(@Nullable Object wanted) {
    return wanted != null && enter().contents.contains(wanted);
  }

  /**
   * Removes one element that equals the given object. This takes O(n) time unless the element is
   * the head, so prefer {@link Ticket#cancel} in a large queue.
   *
   * @param wanted the object to look for, which may be {@code null}
   * @return {@code true} if an element was removed
   */
  @Override
  public boolean remove(@Nullable Object wanted) {
    return wanted != null && enter().contents.remove(wanted);
  }

  /**
   * Removes every element that the given collection contains. If that collection is a {@link
   * BlockingQueue}, a snapshot of it is used, so that two queues cannot deadlock.
   *
   * @param unwanted the elements to remove
   * @return {@code true} if any element was removed
   */
  @Override
  public boolean removeAll(Collection<?> unwanted) {
    return enter().contents.removeIf(BulkOperations.membership(unwanted));
  }

  /**
   * Removes every element that the given collection does not contain. If that collection is a
   * {@link BlockingQueue}, a snapshot of it is used, so that two queues cannot deadlock.
   *
   * @param wanted the elements to keep
   * @return {@code true} if any element was removed
   */
  @Override
  public boolean retainAll(Collection<?> wanted) {
    return enter().contents.removeIf(BulkOperations.membership(wanted).negate());
  }

  /**
   * Removes every element that matches a predicate. The predicate runs while the queue is locked,
   * so no other thread can take a matching element in the meantime. It may read or modify this
   * queue, and is not applied to elements that it inserts.
   *
   * @param filter the predicate, which returns {@code true} for an element to remove
   * @return {@code true} if any element was removed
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
   * Returns an iterator over a snapshot of the queue. The head comes first, and the other elements
   * follow in no particular order. The iterator's {@code remove} method removes the same instance
   * from the queue, if it is still there.
   *
   * @return an iterator that never throws {@link java.util.ConcurrentModificationException}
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
  /**
   * Writes this queue to a stream.
   *
   * @param out the stream to write to
   * @throws IOException if writing fails, or an element or function is not serializable
   * @serialData one object that holds the options of the queue and its elements
   */
  @Serial
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(new SerialForm<>(enter()));
  }

  /**
   * Restores this queue from a stream.
   *
   * @param in the stream to read from
   * @throws IOException if reading fails, or the stream does not hold a valid queue
   * @throws ClassNotFoundException if the class of an element or function cannot be found
   */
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
   * A builder of {@link BlockingPQ} instances, obtained from {@link BlockingPQ#comparing} or {@link
   * BlockingPQ#keyedBy}. The options can be used in any combination. A builder is not thread-safe.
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

    /**
     * Sets the maximum number of elements. By default there is no bound. When the queue is full,
     * {@code put} waits, {@code offer} returns {@code false}, and {@code add} and {@code enqueue}
     * throw {@link IllegalStateException}.
     *
     * @param capacity the capacity, or {@code Integer.MAX_VALUE} for no bound
     * @return this builder
     * @throws IllegalArgumentException if {@code capacity} is less than 1
     * @see BlockingPQ#setCapacity
     */
    public Builder<E> capacity(int capacity) {
      this.capacity = Checks.between("capacity", capacity, 1, Options.UNBOUNDED);
      return this;
    }

    /**
     * Makes the queue remove elements of equal priority in the order in which they were inserted.
     * By default their order is unspecified.
     *
     * @return this builder
     */
    public Builder<E> fifoTies() {
      fifoTies = true;
      return this;
    }

    /**
     * Sets the maximum total weight of the elements, such as their size in bytes. By default there
     * is no such bound. The queue is full for an element whose weight does not fit.
     *
     * <p>The weigher is called when an element is inserted, and not again while it is queued.
     * Inserting an element whose weight is negative or greater than the maximum throws {@link
     * IllegalArgumentException}. Room that becomes free is reserved for the producer that has
     * waited longest, so light elements cannot starve a heavy one.
     *
     * @param weight the maximum sum of the weights
     * @param weigher the function that returns the weight of an element
     * @return this builder
     * @throws IllegalArgumentException if {@code weight} is negative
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
     * Makes a full queue evict its least urgent elements to make room for a more urgent one. Only
     * elements that are strictly greater than the new element are evicted, greatest first. If
     * evicting all of those would not make enough room, none is evicted, and the insertion waits or
     * fails as usual.
     *
     * <p>The listener is called once for each evicted element, on the inserting thread, after the
     * queue's lock has been released. If it throws an exception, it is still called for the
     * remaining elements, and the inserting thread then receives the exception. The new element
     * stays in the queue.
     *
     * @param listener the listener that receives each evicted element
     * @return this builder
     */
    public Builder<E> evicting(Consumer<? super E> listener) {
      this.listener = requireNonNull(listener, "listener is null");
      return this;
    }

    /**
     * Makes the queue hold at most one element for each id, and enables {@link BlockingPQ#getById}
     * and {@link BlockingPQ#removeById}.
     *
     * <p>When an element is inserted whose id is already in the queue, the more urgent of the two
     * is kept, or the queued one if they have equal priority. The insertion succeeds in either
     * case, even if the queue is at its capacity. Any additional weight must still fit.
     *
     * <p>Ids are kept in a hash table, so they need well-distributed hash codes.
     *
     * @param id the function that returns the id of an element; an id must not be null, and its
     *     {@code equals} and {@code hashCode} must not change while the element is queued
     * @return this builder
     */
    public Builder<E> distinctBy(Function<? super E, ?> id) {
      this.id = requireNonNull(id, "id is null");
      merge = null;
      return this;
    }

    /**
     * Makes the queue hold at most one element for each id, by merging elements that have the same
     * id. This option is like {@link #distinctBy(Function)}, except that the element that is kept
     * is {@code merge.apply(queued, offered)}.
     *
     * <p>If the merged element has the same priority as the queued one, it keeps that element's
     * position. Otherwise it counts as the latest arrival among elements of its priority.
     *
     * <p>The merge function runs while the queue is locked. If the weight of its result does not
     * fit and the producer waits for room, the function is called again. If the result has a
     * different id, the insertion throws {@link IllegalArgumentException}.
     *
     * @param id the function that returns the id of an element
     * @param merge the function that combines the queued and the offered element into a non-null
     *     element with the same id
     * @return this builder
     */
    public Builder<E> distinctBy(Function<? super E, ?> id, BinaryOperator<E> merge) {
      requireNonNull(merge, "merge is null");
      this.id = requireNonNull(id, "id is null");
      this.merge = merge;
      return this;
    }

    /**
     * Creates a queue with the options of this builder.
     *
     * @return a new, empty queue
     */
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
