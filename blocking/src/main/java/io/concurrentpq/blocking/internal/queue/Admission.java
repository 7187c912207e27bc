package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.monitor.Line;
import io.concurrentpq.partition.internal.Partition;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Inserts into a queue that has weights, ids or eviction, in any combination. The queue's lock
 * guards it.
 *
 * <p>Each insertion returns the elements that it has evicted, or null if the queue is full or
 * closed. An offer's <i>twin</i> is the queued element with the same id.
 */
final class Admission<E> {
  private static final Object[] NONE = {};

  final Ids<E> ids = new Ids<>();
  final Limits limits;
  final WaitingOffers<E> waiting;

  private final LockedQueue<E> queue;
  private final Options<E> options;
  private final Partition<E> elements;
  private final @Nullable Eviction<E> eviction;

  Admission(LockedQueue<E> queue, Line putters, Partition<E> elements, Limits limits) {
    this.queue = queue;
    this.elements = elements;
    this.limits = limits;
    options = queue.options;
    eviction = options.listener() == null ? null : new Eviction<>(elements);
    waiting = new WaitingOffers<>(this, putters, options);
  }

  /** Returns the ticket of the offer's twin, or else a new one. */
  QueueTicket<E> ticketFor(Offer<E> offer) {
    QueueTicket<E> twin = twinOf(offer);
    return twin != null
        ? twin
        : isTracking() ? new TrackedTicket<>(queue, this) : new QueueTicket<>(queue);
  }

  Object @Nullable [] admitWhenThereIsRoom(Offer<E> offer, long nanos) throws InterruptedException {
    Object[] evicted = admit(offer, null);
    if (evicted == null) {
      try (WaitingOffer<E> self = waiting.newWaiter(offer, nanos)) {
        do {
          evicted = admit(offer, self);
        } while (evicted == null && !limits.closed && self.await());
      }
    }
    return evicted;
  }

  /**
   * Inserts an offer for a caller that needs no ticket. {@code self} is the caller's waiter, or
   * null if it is not waiting.
   */
  Object @Nullable [] admit(Offer<E> offer, @Nullable WaitingOffer<E> self) {
    return admit(offer, twinOf(offer), self);
  }

  /** Inserts an offer under a ticket, which is its twin's or else new or null. */
  Object @Nullable [] admit(
      Offer<E> offer, @Nullable QueueTicket<E> ticket, @Nullable WaitingOffer<E> self) {
    BinaryOperator<E> merge = options.merge();
    if (limits.closed) {
      return null;
    } else if (ticket == null || !ticket.isQueued()) {
      return store(offer, ticket, false, self);
    } else if (merge == null) {
      return precedes(offer, ticket) ? store(offer, ticket, false, self) : NONE;
    }
    E element =
        requireNonNull(merge.apply(ticket.element(), offer.element()), "merge returned null");
    Offer<E> merged = options.describe(element);
    if (twinOf(merged) != ticket) {
      throw new IllegalArgumentException(
          "merge changed the id from " + offer.id() + " to " + merged.id());
    }
    boolean sameRank =
        !precedes(merged, ticket)
            && !elements.precedes(ticket.key(), ticket.element(), merged.key(), element);
    return store(merged, ticket, sameRank, self);
  }

  /** Gives a queued ticket another element. */
  Object @Nullable [] replace(QueueTicket<E> ticket, Offer<E> offer) {
    QueueTicket<E> twin = twinOf(offer);
    if (twin != null && twin != ticket) {
      throw new IllegalArgumentException("another element has the id " + offer.id());
    }
    return store(offer, ticket, false, null);
  }

  /** Adds the offer or, if the ticket is queued, replaces its element, whatever the bounds. */
  void commit(Offer<E> offer, @Nullable QueueTicket<E> ticket, boolean keepsTurn) {
    if (isTracking()) {
      TrackedTicket<E> tracked =
          ticket == null ? new TrackedTicket<>(queue, this) : (TrackedTicket<E>) ticket;
      tracked.store(elements, offer, keepsTurn);
    } else if (ticket != null && ticket.isQueued()) {
      elements.replaceBesideAside(ticket, offer.key(), offer.element());
    } else {
      elements.addBesideAside(offer.key(), offer.element(), ticket);
    }
  }

  @Nullable QueueTicket<E> twinOf(Offer<E> offer) {
    return ids.find(offer.id(), offer.hash());
  }

  /** Returns how many more elements fit, which is negative above a lowered capacity. */
  int room() {
    return limits.capacity - elements.size();
  }

  long weightRoom() {
    return options.maximumWeight() - limits.weight;
  }

  boolean fits(Offer<E> offer, @Nullable QueueTicket<E> old, WaitingOffer<E> self) {
    return countShort(old, self) <= 0 && weightShort(offer, old, self) <= 0;
  }

  boolean canEvictFor(Offer<E> offer, @Nullable QueueTicket<E> old, WaitingOffer<E> self) {
    return eviction != null
        && eviction.canMakeRoom(offer, old, countShort(old, self), weightShort(offer, old, self));
  }

  boolean precedes(Offer<E> offer, Offer<E> other) {
    return elements.precedes(offer.key(), offer.element(), other.key(), other.element());
  }

  private boolean precedes(Offer<E> offer, QueueTicket<E> queued) {
    return elements.precedes(offer.key(), offer.element(), queued.key(), queued.element());
  }

  /** Makes room for the offer and commits it. Until the commit, the victims are only set aside. */
  private Object @Nullable [] store(
      Offer<E> offer,
      @Nullable QueueTicket<E> ticket,
      boolean keepsTurn,
      @Nullable WaitingOffer<E> self) {
    QueueTicket<E> old = ticket != null && ticket.isQueued() ? ticket : null;
    elements.restoreAside();
    int countShort = countShort(old, self);
    long weightShort = weightShort(offer, old, self);
    Object[] evicted = NONE;
    if (countShort > 0 || weightShort > 0) {
      int victims = eviction == null ? 0 : eviction.setAside(offer, old, countShort, weightShort);
      if (victims == 0) {
        if (self != null) {
          self.noteRejection(offer, old);
        }
        return null;
      }
      evicted = new Object[victims];
    }
    waiting.beforeInsertion(offer);
    commit(offer, ticket, keepsTurn);
    if (evicted.length > 0) {
      elements.dropAside(evicted);
    }
    return evicted;
  }

  /** Returns how many elements must leave for one to be added, or to replace the old one. */
  private int countShort(@Nullable QueueTicket<E> old, @Nullable WaitingOffer<E> self) {
    int room = room();
    return old != null ? 0 : room > 0 && favouredOver(self) != null ? 2 - room : 1 - room;
  }

  /** Returns how much weight must leave for the offer to fit. */
  private long weightShort(
      Offer<E> offer, @Nullable QueueTicket<E> old, @Nullable WaitingOffer<E> self) {
    WaitingOffer<E> favoured = favouredOver(self);
    long room = favoured == null ? weightRoom() : Math.max(0, weightRoom() - favoured.neededWeight);
    return offer.weight() - TrackedTicket.weightOf(old) - room;
  }

  /**
   * Room that comes free is kept for the first waiter, or light elements would starve a heavy one.
   */
  private @Nullable WaitingOffer<E> favouredOver(@Nullable WaitingOffer<E> self) {
    WaitingOffer<E> first = options.weigher() == null ? null : waiting.first();
    return first == self ? null : first;
  }

  /** Returns whether each element needs a {@link TrackedTicket}, for its weight or its id. */
  private boolean isTracking() {
    return options.weigher() != null || options.id() != null;
  }
}
