package io.concurrentpq.blocking;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.TurnLock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Elements under a comparator, in a binary heap. */
final class ComparatorStore<E> implements Store<E> {
  /*
   * A hole sinks to a leaf along the smaller children, and its filler then climbs back, as most belong
   * near the bottom. That is one comparison a level, where the usual sift-down makes two. A 4-ary heap
   * and a search that moves nothing until it ends measured no faster.
   *
   * A comparator that throws leaves the heap as it was: a climb compares before it moves anything, and
   * a sunken hole is brought back up its path.
   */

  private static final int SMALLEST_SHRUNK = 64;

  private final TurnLock lock = new TurnLock();
  private final @Nullable Comparator<? super E> comparator;
  private final int leastCapacity;
  private Columns<E> heap;
  private int size;
  private long nextArrival;

  ComparatorStore(@Nullable Comparator<? super E> comparator, boolean fifoTies, int initialSize) {
    this.comparator = comparator;
    this.leastCapacity = Math.max(initialSize, SMALLEST_SHRUNK);
    this.heap = new Columns<>(initialSize, fifoTies);
  }

  @Override
  public TurnLock lockWord() {
    return lock;
  }

  @Override
  public void unlock() {
    lock.unlock();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void add(long key, E element, @Nullable QueueTicket<E> ticket) {
    requireComparable(element);
    if (size == heap.capacity()) {
      Checks.room(size, 1);
      heap = heap.resized(Math.min(size + Math.max(size / 2, 16), Checks.MAX_ENTRIES));
    }
    if (ticket != null) {
      heap.allowTickets();
    }
    climb(size, element, nextArrival++, ticket);
    size++;
  }

  @Override
  public @Nullable E peek() {
    return size == 0 ? null : heap.element(0);
  }

  @Override
  public @Nullable E poll(@Nullable Collection<? super E> target) {
    return size == 0 ? null : remove(0, target);
  }

  @Override
  public boolean cancel(QueueTicket<E> ticket) {
    if (ticket.index == QueueTicket.GONE) {
      return false;
    }
    removeAt(ticket.index);
    return true;
  }

  @Override
  public boolean replace(QueueTicket<E> ticket, long key, E element) {
    requireComparable(element);
    if (ticket.index == QueueTicket.GONE) {
      return false;
    }
    fill(ticket.index, size, element, nextArrival++, ticket);
    return true;
  }

  @Override
  public int find(Predicate<? super E> test) {
    for (int i = 0; i < size; i++) {
      if (test.test(heap.element(i))) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public void removeAt(int place) {
    remove(place, null);
  }

  @Override
  public void removeAll(Predicate<? super E> test) {
    // The survivors go into new columns, so the old ones are there to fall back on.
    Columns<E> old = heap;
    int[] kept = IntStream.range(0, size).filter(i -> !test.test(old.element(i))).toArray();
    heap = old.emptyLike(Math.max(kept.length, leastCapacity));
    try {
      for (int count = 0; count < kept.length; count++) {
        int from = kept[count];
        climb(count, old.element(from), old.arrival(from), old.ticket(from));
      }
      for (int i = 0; i < size; i++) {
        old.voidTicket(i);
      }
      size = kept.length;
    } catch (Throwable e) {
      heap = old;
      throw e;
    } finally {
      for (int i = 0; i < size; i++) {
        heap.move(i, i);
      }
    }
  }

  @Override
  public List<Queued<E>> snapshot() {
    List<Queued<E>> all = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      all.add(new Queued<>(heap.element(i), 0, heap.arrival(i)));
    }
    return all;
  }

  @Override
  public Comparator<Queued<E>> order() {
    Comparator<Queued<E>> byElement = (a, b) -> compare(a.element(), b.element());
    return byElement.thenComparingLong(Queued::arrival);
  }

  private E remove(int index, @Nullable Collection<? super E> target) {
    E removed = heap.element(index);
    QueueTicket<E> ticket = heap.ticket(index);
    if (target != null) {
      target.add(removed);
    }
    int last = size - 1;
    if (index != last) {
      fill(index, last, heap.element(last), heap.arrival(last), heap.ticket(last));
    }
    if (ticket != null) {
      ticket.index = QueueTicket.GONE;
    }
    heap.clear(last);
    size = last;
    if (size < heap.capacity() >> 3 && heap.capacity() > leastCapacity) {
      shrink();
    }
    return removed;
  }

  private void shrink() {
    try {
      heap = heap.resized(Math.max(heap.capacity() >> 2, leastCapacity));
    } catch (OutOfMemoryError e) {
      // The removed element must reach the caller. A later removal shrinks.
    }
  }

  /**
   * Puts an element in the place of the one at {@code start}, in a heap that ends at {@code end}.
   */
  private void fill(int start, int end, E element, long arrival, @Nullable QueueTicket<E> ticket) {
    Columns<E> columns = heap;
    E displaced = columns.element(start);
    long displacedArrival = columns.arrival(start);
    QueueTicket<E> displacedTicket = columns.ticket(start);
    int hole = start;
    try {
      for (int child = 2 * hole + 1; child < end; child = 2 * hole + 1) {
        if (child + 1 < end
            && precedes(columns.element(child + 1), columns.arrival(child + 1), child)) {
          child++;
        }
        columns.move(child, hole);
        hole = child;
      }
      for (; hole > start && precedes(element, arrival, parent(hole)); hole = parent(hole)) {
        columns.move(parent(hole), hole);
      }
      if (hole == start) {
        climb(start, element, arrival, ticket);
      } else {
        columns.set(hole, element, arrival, ticket);
      }
    } catch (Throwable e) {
      raise(hole, start);
      columns.set(start, displaced, displacedArrival, displacedTicket);
      throw e;
    }
  }

  private void climb(int hole, E element, long arrival, @Nullable QueueTicket<E> ticket) {
    int destination = hole;
    while (destination > 0 && precedes(element, arrival, parent(destination))) {
      destination = parent(destination);
    }
    raise(hole, destination);
    heap.set(destination, element, arrival, ticket);
  }

  /** Moves a hole up to one of its ancestors. */
  private void raise(int hole, int ancestor) {
    for (int at = hole; at > ancestor; at = parent(at)) {
      heap.move(parent(at), at);
    }
  }

  private boolean precedes(E element, long arrival, int index) {
    int order = compare(element, heap.element(index));
    return (heap.hasArrivals() && order == 0) ? arrival < heap.arrival(index) : order < 0;
  }

  @SuppressWarnings("unchecked")
  private int compare(E a, E b) {
    return comparator == null ? ((Comparable<? super E>) a).compareTo(b) : comparator.compare(a, b);
  }

  private void requireComparable(E element) {
    if (comparator == null && !(element instanceof Comparable<?>)) {
      throw new ClassCastException(
          element.getClass().getName() + " is not Comparable, and the queue has no comparator");
    }
  }

  private static int parent(int index) {
    return (index - 1) >> 1;
  }
}
