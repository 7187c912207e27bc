package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.internal.Checks;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A blocking priority queue that replaces {@link PriorityBlockingQueue}, and adds a bound, FIFO
 * ties, and cheap cancelling and re-prioritising.
 *
 * <p>It departs from that class in two ways that a caller can notice. {@link #put} and the timed
 * {@link #offer(Object, long, TimeUnit) offer} declare {@link InterruptedException}, though only a
 * bounded queue throws it. And a comparator, {@code equals} method or {@code drainTo} target may
 * read the queue that calls it, but gets an {@link IllegalStateException} if it tries to change it.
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
 * drainTo} and {@code clear} are linearizable. Iterators, spliterators and {@code toArray} work on
 * a snapshot in no particular order; {@link #toSortedList} gives an ordered one. If a comparator,
 * key function or {@code drainTo} target throws, the caller gets the exception and no element is
 * lost. Past 2<sup>29</sup> elements, an insertion throws {@link IllegalStateException}.
 *
 * <p>A queue is serializable if its elements and its comparator or key function are. Tickets do not
 * carry over to the copy.
 *
 * @param <E> the type of the elements
 */
public class BlockingPQ<E> extends AbstractQueue<E> implements BlockingQueue<E>, Serializable {
  @Serial private static final long serialVersionUID = 1;

  private static final int DEFAULT_INITIAL_SIZE = 16;

  /** Not final, for deserialization; volatile, so that a racily shared queue is still whole. */
  private transient volatile Monitor<E> monitor;

  /** Creates an unbounded queue in the elements' natural order. */
  public BlockingPQ() {
    this(DEFAULT_INITIAL_SIZE, null);
  }

  /**
   * Creates an unbounded queue in the elements' natural order.
   *
   * @param initialCapacity how many elements to expect, at least 1; it is not a bound
   */
  public BlockingPQ(int initialCapacity) {
    this(initialCapacity, null);
  }

  /**
   * Creates an unbounded queue.
   *
   * @param initialCapacity how many elements to expect, at least 1; it is not a bound
   * @param comparator the order, or null for the natural one
   */
  public BlockingPQ(int initialCapacity, @Nullable Comparator<? super E> comparator) {
    Checks.between("initialCapacity", initialCapacity, 1, Integer.MAX_VALUE);
    monitor = new Monitor<>(Settings.comparing(comparator), initialCapacity);
  }

  /**
   * Creates an unbounded queue of the given elements. A {@link SortedSet}, {@link
   * PriorityBlockingQueue} or {@code BlockingPQ} passes on its order; otherwise the order is the
   * natural one.
   */
  public BlockingPQ(Collection<? extends E> elements) {
    Monitor<E> filled = new Monitor<>(Settings.orderOf(elements), DEFAULT_INITIAL_SIZE);
    if (elements instanceof BlockingPQ<? extends E> queue) {
      queue
          .monitor()
          .inOrderOfArrival()
          .forEach(queued -> filled.offer(queued.key(), queued.element(), null));
    } else {
      elements.forEach(element -> filled.offer(filled.keyOf(element), element, null));
    }
    monitor = filled;
  }

  BlockingPQ(Settings<E> settings) {
    monitor = new Monitor<>(settings, DEFAULT_INITIAL_SIZE);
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
    ToLongFunction<? super E> keyFunction = settings().keyFunction();
    return keyFunction == null ? settings().comparator() : Comparator.<E>comparingLong(keyFunction);
  }

  /**
   * Adds the element as {@link #add} does, and returns a ticket that can cancel or replace it.
   *
   * @throws IllegalStateException if the queue is full
   */
  public Ticket<E> enqueue(E element) {
    QueueTicket<E> ticket = newTicket();
    if (!monitor.offer(monitor.keyOf(element), element, ticket)) {
      throw new IllegalStateException("Queue full: its capacity is " + settings().capacity());
    }
    return ticket;
  }

  /**
   * Returns a new list of the elements in the order in which they would leave, and removes none.
   */
  public List<E> toSortedList() {
    return monitor.sorted().stream()
        .map(Store.Queued::element)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  @Override
  public boolean offer(E element) {
    return monitor.offer(monitor.keyOf(element), element, ticketFor(element));
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return settings().capacity() == Settings.UNBOUNDED
        ? offer(element)
        : monitor.put(monitor.keyOf(element), element, ticketFor(element), unit.toNanos(timeout));
  }

  @Override
  public void put(E element) throws InterruptedException {
    offer(element, Monitor.FOREVER, NANOSECONDS);
  }

  @Override
  public @Nullable E poll() {
    return monitor.poll();
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return monitor.take(unit.toNanos(timeout));
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(monitor.take(Monitor.FOREVER));
  }

  @Override
  public @Nullable E peek() {
    return monitor.<@Nullable E>read(Store::peek);
  }

  @Override
  public int size() {
    return monitor.size();
  }

  @Override
  public int remainingCapacity() {
    int capacity = settings().capacity();
    return capacity == Settings.UNBOUNDED ? capacity : capacity - size();
  }

  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> target, int maxElements) {
    if (requireNonNull(target, "target is null") == this) {
      throw new IllegalArgumentException("a queue cannot drain to itself");
    }
    Store<E> store = monitor.enter();
    try {
      int count = 0;
      while (count < maxElements && store.poll(target) != null) {
        count++;
      }
      return count;
    } finally {
      monitor.exit();
    }
  }

  @Override
  public boolean contains(@Nullable Object wanted) {
    return wanted != null && monitor.read(store -> store.find(wanted::equals) >= 0);
  }

  /** Removes one equal element, in O(n) time. {@link Ticket#cancel} is the quick way. */
  @Override
  public boolean remove(@Nullable Object wanted) {
    return wanted != null && removeFirst(wanted::equals);
  }

  @Override
  public boolean removeAll(Collection<?> unwanted) {
    return removeIf(unwanted::contains);
  }

  @Override
  public boolean retainAll(Collection<?> wanted) {
    requireNonNull(wanted, "wanted is null");
    return removeIf(element -> !wanted.contains(element));
  }

  /** Tests a snapshot without holding the lock, and then removes the matches in one step. */
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter is null");
    IdentityHashMap<E, int[]> matches = new IdentityHashMap<>();
    for (E element : snapshot()) {
      if (filter.test(element)) {
        matches.computeIfAbsent(element, first -> new int[1])[0]++;
      }
    }
    return !matches.isEmpty()
        && removeEvery(
            element -> {
              int[] left = matches.get(element);
              return left != null && left[0]-- > 0;
            });
  }

  @Override
  public void clear() {
    removeEvery(element -> true);
  }

  @Override
  public Object[] toArray() {
    return snapshot().toArray();
  }

  @Override
  public <T> T[] toArray(T[] array) {
    return snapshot().toArray(array);
  }

  /**
   * Returns an iterator over a snapshot. Its {@code remove} takes out that very element, if queued.
   */
  @Override
  public Iterator<E> iterator() {
    return new SnapshotIterator<>(
        snapshot(), unwanted -> removeFirst(element -> element == unwanted));
  }

  @Override
  public Spliterator<E> spliterator() {
    return new SnapshotSpliterator<>(this);
  }

  final Monitor<E> monitor() {
    return monitor;
  }

  final Settings<E> settings() {
    return monitor.settings;
  }

  final QueueTicket<E> newTicket() {
    return new QueueTicket<>(monitor);
  }

  /** Lets the executor give a ticket to a task that the JDK's pool inserts. */
  @Nullable QueueTicket<E> ticketFor(E element) {
    return null;
  }

  private List<E> snapshot() {
    return monitor.read(
        store -> {
          List<E> all = new ArrayList<>(store.size());
          store.find(element -> !all.add(element));
          return all;
        });
  }

  private boolean removeFirst(Predicate<? super E> test) {
    Store<E> store = monitor.enter();
    try {
      int place = store.find(test);
      if (place >= 0) {
        store.removeAt(place);
      }
      return place >= 0;
    } finally {
      monitor.exit();
    }
  }

  private boolean removeEvery(Predicate<? super E> test) {
    Store<E> store = monitor.enter();
    try {
      int before = store.size();
      store.removeAll(test);
      return store.size() < before;
    } finally {
      monitor.exit();
    }
  }

  // The proxy is written inside the queue, not in place of it by writeReplace, which would break
  // subclasses and elements that refer to their queue.
  @Serial
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(new SerialForm<>(monitor));
  }

  @Serial
  @SuppressWarnings("unchecked")
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    if (!(in.readObject() instanceof SerialForm<?> form)) {
      throw new InvalidObjectException("the stored queue has no contents");
    }
    monitor = (Monitor<E>) form.restore();
  }

  /**
   * Configures a {@link BlockingPQ}.
   *
   * @param <E> the type of the elements
   */
  public static final class Builder<E> {
    private Settings<E> settings;

    private Builder(
        @Nullable Comparator<? super E> comparator,
        @Nullable ToLongFunction<? super E> keyFunction) {
      settings = new Settings<>(comparator, keyFunction, Settings.UNBOUNDED, false);
    }

    /** Bounds the queue at this many elements, at least 1. By default it has no bound. */
    public Builder<E> capacity(int capacity) {
      settings =
          new Settings<>(
              settings.comparator(), settings.keyFunction(), capacity, settings.fifoTies());
      return this;
    }

    /**
     * Makes equal elements leave in the order of their insertion. By default any order may occur.
     */
    public Builder<E> fifoTies() {
      settings =
          new Settings<>(settings.comparator(), settings.keyFunction(), settings.capacity(), true);
      return this;
    }

    /** Returns an empty queue. */
    public BlockingPQ<E> build() {
      return new BlockingPQ<>(settings);
    }
  }
}
