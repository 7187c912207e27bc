package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * The parallel arrays of a {@link ComparatorStore}. Arrival numbers and tickets have a column only
 * if they are used, so a plain queue moves one reference per level. A ticket always knows its
 * index.
 */
final class Columns<E> {
  private final @Nullable Object[] elements;
  private final long @Nullable [] arrivals;
  private @Nullable QueueTicket<E> @Nullable [] tickets;

  Columns(int capacity, boolean withArrivals) {
    elements = new Object[capacity];
    arrivals = withArrivals ? new long[capacity] : null;
  }

  int capacity() {
    return elements.length;
  }

  boolean hasArrivals() {
    return arrivals != null;
  }

  @SuppressWarnings("unchecked")
  void allowTickets() {
    if (tickets == null) {
      tickets = (QueueTicket<E>[]) new QueueTicket<?>[elements.length];
    }
  }

  Columns<E> emptyLike(int capacity) {
    Columns<E> empty = new Columns<>(capacity, hasArrivals());
    if (tickets != null) {
      empty.allowTickets();
    }
    return empty;
  }

  Columns<E> resized(int capacity) {
    Columns<E> copy = emptyLike(capacity);
    int length = Math.min(capacity, capacity());
    System.arraycopy(elements, 0, copy.elements, 0, length);
    if (arrivals != null) {
      System.arraycopy(arrivals, 0, copy.arrivals, 0, length);
    }
    if (tickets != null) {
      System.arraycopy(tickets, 0, copy.tickets, 0, length);
    }
    return copy;
  }

  @SuppressWarnings("unchecked")
  E element(int index) {
    return (E) requireNonNull(elements[index]);
  }

  long arrival(int index) {
    return arrivals == null ? 0 : arrivals[index];
  }

  @Nullable QueueTicket<E> ticket(int index) {
    return tickets == null ? null : tickets[index];
  }

  void set(int index, @Nullable E element, long arrival, @Nullable QueueTicket<E> ticket) {
    elements[index] = element;
    if (arrivals != null) {
      arrivals[index] = arrival;
    }
    if (tickets != null) {
      tickets[index] = ticket;
      if (ticket != null) {
        ticket.index = index;
      }
    }
  }

  void move(int from, int to) {
    set(to, element(from), arrival(from), ticket(from));
  }

  void clear(int index) {
    set(index, null, 0, null);
  }

  void voidTicket(int index) {
    QueueTicket<E> ticket = ticket(index);
    if (ticket != null) {
      ticket.index = QueueTicket.GONE;
    }
  }
}
