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

/** Elements under a comparator, in a 4-ary heap. */
final class ComparatorStore<E> implements Store<E> {
  /*
   * Each change first finds where an element belongs, moving nothing, and then moves, comparing
   * nothing. So a comparator that throws leaves the heap as it was.
   *
   * The search runs down to a leaf along the smallest children and then back up, as most elements belong
   * near the bottom. With four children that is three comparisons and one store for what costs a binary
   * heap four and two; in a large heap the stores, which dirty collector cards, are the dearer part.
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
    settle(size, climb(size, element, nextArrival), element, nextArrival++, ticket);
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
    settle(
        ticket.index,
        destination(ticket.index, element, nextArrival, size),
        element,
        nextArrival++,
        ticket);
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
        E element = old.element(kept[count]);
        long arrival = old.arrival(kept[count]);
        settle(count, climb(count, element, arrival), element, arrival, old.ticket(kept[count]));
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
    int last = size - 1;
    int destination =
        index == last ? last : destination(index, heap.element(last), heap.arrival(last), last);
    if (target != null) {
      target.add(removed);
    }
    heap.voidTicket(index);
    if (index != last) {
      settle(index, destination, heap.element(last), heap.arrival(last), heap.ticket(last));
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

  /** Returns where an element belongs when the heap ends at {@code end} and has a hole. */
  private int destination(int hole, E element, long arrival, int end) {
    int at = hole;
    while (at <= (end - 2) >> 2) {
      at = smallest(4 * at + 1, end);
    }
    while (at > hole && precedes(element, arrival, at)) {
      at = parent(at);
    }
    return at == hole ? climb(hole, element, arrival) : at;
  }

  private int smallest(int first, int end) {
    if (first + 3 < end) {
      // The two pairs do not depend on each other, so their cache misses overlap.
      return smaller(smaller(first, first + 1), smaller(first + 2, first + 3));
    }
    int best = first;
    for (int child = first + 1; child < end; child++) {
      best = smaller(best, child);
    }
    return best;
  }

  private int smaller(int a, int b) {
    int order = compare(heap.element(b), heap.element(a));
    if (order == 0) {
      return heap.arrival(b) < heap.arrival(a) ? b : a;
    }
    // Arithmetic, because the processor cannot predict this choice.
    return a + ((b - a) & (order >> 31));
  }

  private int climb(int hole, E element, long arrival) {
    int at = hole;
    while (at > 0 && precedes(element, arrival, parent(at))) {
      at = parent(at);
    }
    return at;
  }

  /** Shifts the path between the two places towards the hole, and stores the element. */
  private void settle(
      int hole, int destination, E element, long arrival, @Nullable QueueTicket<E> ticket) {
    if (destination > hole) {
      shiftUp(hole, destination);
    } else {
      for (int at = hole; at > destination; at = parent(at)) {
        heap.move(parent(at), at);
      }
    }
    heap.set(destination, element, arrival, ticket);
  }

  private void shiftUp(int hole, int end) {
    // Two bits a level spell the way down, under a leading 1.
    long path = 1;
    for (int at = end; at > hole; at = parent(at)) {
      path = (path << 2) | ((at - 1) & 3);
    }
    for (int at = hole; path > 1; path >>= 2) {
      int child = 4 * at + 1 + (int) (path & 3);
      heap.move(child, at);
      at = child;
    }
  }

  private boolean precedes(E element, long arrival, int index) {
    int order = compare(element, heap.element(index));
    return order < 0 || (order == 0 && heap.hasArrivals() && arrival < heap.arrival(index));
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
    return (index - 1) >> 2;
  }
}
