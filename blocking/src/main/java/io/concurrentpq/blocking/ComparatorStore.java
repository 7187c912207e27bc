package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.TurnLock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Elements under a comparator: the slots of a {@link Tournament}, and their tickets. */
final class ComparatorStore<E> implements Store<E> {
  private static final int SMALLEST = 16;

  /** Growing makes no comparison, so a larger start would gain little for its memory. */
  private static final int LARGEST_START = 1 << 16;

  private final TurnLock lock = new TurnLock();
  private final Comparator<? super E> comparator;
  private final boolean naturalOrder;
  private final boolean fifoTies;
  private Tournament<E> tournament;

  /** From index {@code size} on, the empty slots. The one emptied last is filled first. */
  private int[] emptySlots;

  /** By slot, once any element has had a ticket. */
  private @Nullable QueueTicket<E> @Nullable [] tickets;

  private int size;
  private long nextArrival;

  ComparatorStore(@Nullable Comparator<? super E> comparator, boolean fifoTies, int initialSize) {
    this.comparator = comparator == null ? ComparatorStore::compareNaturally : comparator;
    this.naturalOrder = comparator == null;
    this.fifoTies = fifoTies;
    this.tournament =
        new Tournament<>(
            this.comparator, fifoTies, capacityFor(Math.min(initialSize, LARGEST_START)));
    this.emptySlots = everySlot(tournament);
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
    if (size == tournament.capacity()) {
      grow();
    }
    if (ticket != null && tickets == null) {
      tickets = newTickets(tournament.capacity());
    }
    int slot = emptySlots[size];
    tournament.add(slot, element, nextArrival++);
    size++;
    if (ticket != null) {
      requireNonNull(tickets)[slot] = ticket;
      ticket.slot = slot;
    }
  }

  @Override
  public @Nullable E peek() {
    return size == 0 ? null : tournament.element(tournament.champion());
  }

  @Override
  public @Nullable E poll(@Nullable Collection<? super E> target) {
    if (size == 0) {
      return null;
    }
    int slot = tournament.champion();
    E first = tournament.element(slot);
    if (target != null) {
      target.add(first);
    }
    removeAt(slot);
    return first;
  }

  @Override
  public boolean cancel(QueueTicket<E> ticket) {
    if (ticket.slot == QueueTicket.GONE) {
      return false;
    }
    removeAt(ticket.slot);
    return true;
  }

  @Override
  public boolean replace(QueueTicket<E> ticket, long key, E element) {
    requireComparable(element);
    if (ticket.slot == QueueTicket.GONE) {
      return false;
    }
    tournament.replace(ticket.slot, element, nextArrival++);
    return true;
  }

  @Override
  public int find(Predicate<? super E> test) {
    if (size == 0) {
      return -1;
    }
    // The head comes first, as code written for PriorityBlockingQueue's iterator may assume.
    int head = tournament.champion();
    if (test.test(tournament.element(head))) {
      return head;
    }
    for (int slot = 0; slot < tournament.capacity(); slot++) {
      if (slot != head && tournament.isOccupied(slot) && test.test(tournament.element(slot))) {
        return slot;
      }
    }
    return -1;
  }

  @Override
  public void removeAt(int slot) {
    if (size < tournament.capacity() >> 3
        && tournament.capacity() > SMALLEST
        && shrinkWithout(slot)) {
      return;
    }
    tournament.remove(slot);
    emptySlots[--size] = slot;
    QueueTicket<E> ticket = tickets == null ? null : tickets[slot];
    if (ticket != null) {
      ticket.slot = QueueTicket.GONE;
      requireNonNull(tickets)[slot] = null;
    }
  }

  @Override
  public void removeAll(Predicate<? super E> test) {
    rebuild(occupiedSlots().filter(slot -> !test.test(tournament.element(slot))).toArray());
  }

  @Override
  public List<Queued<E>> snapshot() {
    List<Queued<E>> all = new ArrayList<>(size);
    occupiedSlots()
        .forEach(
            slot -> all.add(new Queued<>(tournament.element(slot), 0, tournament.arrival(slot))));
    return all;
  }

  @Override
  public Comparator<Queued<E>> order() {
    return Comparator.<Queued<E>, E>comparing(Queued::element, comparator)
        .thenComparingLong(Queued::arrival);
  }

  private void grow() {
    Checks.room(size, 1);
    Tournament<E> larger = tournament.doubled();
    int[] slots = everySlot(larger);
    tickets = tickets == null ? null : Arrays.copyOf(tickets, larger.capacity());
    tournament = larger;
    emptySlots = slots;
  }

  /** Shrinking compares, so it is one step with the removal: if it throws, the element stays. */
  private boolean shrinkWithout(int removed) {
    try {
      rebuild(occupiedSlots().filter(slot -> slot != removed).toArray());
      return true;
    } catch (OutOfMemoryError e) {
      // Lack of memory must not stop the queue from draining. A later removal shrinks.
      return false;
    }
  }

  /** Keeps only the given slots, in a new tournament. Until that is whole, the old one stands. */
  private void rebuild(int[] kept) {
    Tournament<E> fresh = new Tournament<>(comparator, fifoTies, capacityFor(kept.length));
    for (int slot = 0; slot < kept.length; slot++) {
      fresh.add(slot, tournament.element(kept[slot]), tournament.arrival(kept[slot]));
    }
    int[] slots = everySlot(fresh);
    if (tickets != null) {
      tickets = renumber(tickets, kept, fresh.capacity());
    }
    tournament = fresh;
    emptySlots = slots;
    size = kept.length;
  }

  private static <E> @Nullable QueueTicket<E>[] renumber(
      @Nullable QueueTicket<E>[] old, int[] kept, int capacity) {
    @Nullable QueueTicket<E>[] renumbered = newTickets(capacity);
    for (QueueTicket<E> ticket : old) {
      if (ticket != null) {
        ticket.slot = QueueTicket.GONE;
      }
    }
    for (int slot = 0; slot < kept.length; slot++) {
      QueueTicket<E> ticket = old[kept[slot]];
      if (ticket != null) {
        ticket.slot = slot;
        renumbered[slot] = ticket;
      }
    }
    return renumbered;
  }

  private IntStream occupiedSlots() {
    return IntStream.range(0, tournament.capacity()).filter(tournament::isOccupied);
  }

  private void requireComparable(E element) {
    if (naturalOrder && !(element instanceof Comparable<?>)) {
      throw new ClassCastException(
          element.getClass().getName() + " is not Comparable, and the queue has no comparator");
    }
  }

  @SuppressWarnings("unchecked")
  private static <E> int compareNaturally(E a, E b) {
    return ((Comparable<? super E>) a).compareTo(b);
  }

  @SuppressWarnings("unchecked")
  private static <E> @Nullable QueueTicket<E>[] newTickets(int capacity) {
    return (QueueTicket<E>[]) new QueueTicket<?>[capacity];
  }

  private static int[] everySlot(Tournament<?> tournament) {
    int[] slots = new int[tournament.capacity()];
    Arrays.setAll(slots, slot -> slot);
    return slots;
  }

  private static int capacityFor(int size) {
    return Integer.highestOneBit(Math.max(size, SMALLEST) - 1) << 1;
  }
}
