package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.Partition;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Inserts into a queue that has weights, ids or eviction, in any combination. */
@SuppressWarnings("NonAtomicVolatileUpdate") // Only the holder of the lock writes.
public final class Admission<E> {
  final Weights<E> weights;
  final Ids<E> ids;
  final WaitingOffers<E> waiting;

  private final LockedQueue<E> queue;
  private final Partition<E> elements;
  private final @Nullable Eviction<E> eviction;
  private final @Nullable BinaryOperator<E> merge;

  /** Whether each element needs a {@link TrackedTicket} node, for its weight or its id. */
  private final boolean tracking;

  Admission(LockedQueue<E> queue) {
    Options<E> options = queue.settings.options();
    this.queue = queue;
    elements = queue.elements;
    weights = new Weights<>(options.maximumWeight(), options.weigher());
    ids = new Ids<>(options.id());
    merge = options.merge();
    eviction = options.listener() == null ? null : new Eviction<>(elements, options.listener());
    waiting = new WaitingOffers<>(queue);
    tracking = options.weigher() != null || options.id() != null;
  }

  /** Reads what the options need from an element. */
  Offer<E> describe(long key, E element) {
    return new Offer<>(key, element, weights.of(element), ids.of(element));
  }

  boolean offer(Offer<E> offer) {
    try {
      return queue.change(() -> admit(offer, null));
    } finally {
      report(offer);
    }
  }

  /** Returns the ticket of the element or of the twin that stays, or null if it is refused. */
  @Nullable QueueTicket<E> enqueue(Offer<E> offer) {
    try {
      return queue.<@Nullable QueueTicket<E>>change(() -> admitWithTicket(offer));
    } finally {
      report(offer);
    }
  }

  boolean put(Offer<E> offer, long nanos) throws InterruptedException {
    if (offer(offer)) {
      return true;
    }
    try {
      return queue.await(new WaitingOffer<>(queue, this, offer, nanos)) != null;
    } finally {
      report(offer);
    }
  }

  /** Does {@code Ticket.replace}. */
  boolean replace(QueueTicket<E> ticket, Offer<E> offer) {
    try {
      return queue.change(
          () -> {
            if (!queue.mayReplace(ticket)) {
              return false;
            }
            TrackedTicket<E> holder = ids.find(offer.id, offer.hash);
            if (holder != null && holder != ticket) {
              throw new IllegalArgumentException("another element has the id " + offer.id);
            } else if (!store(offer, offer, ticket, null)) {
              throw queue.refusal();
            }
            return true;
          });
    } finally {
      report(offer);
    }
  }

  /** Adds an element of a stored queue, whatever the bounds and ids. */
  void preload(long key, E element, long weight) {
    Offer<E> offer = new Offer<>(key, element, weight, ids.of(element));
    commit(offer, offer, null, false);
  }

  public @Nullable E getById(Object id) {
    int hash = Ids.hash(requireNonNull(id, "id is null"));
    return queue.<@Nullable E>read(
        () -> {
          TrackedTicket<E> node = ids.find(id, hash);
          return node == null ? null : node.element();
        });
  }

  public @Nullable E removeById(Object id) {
    int hash = Ids.hash(requireNonNull(id, "id is null"));
    return queue.<@Nullable E>change(
        () -> {
          TrackedTicket<E> node = ids.find(id, hash);
          return node == null ? null : queue.removeAt(elements.positionOf(node));
        });
  }

  boolean fits(Offer<E> stored, @Nullable QueueTicket<E> old, WaitingOffer<E> self) {
    return placesShort(old, self) <= 0 && weightShort(stored, old, self) <= 0;
  }

  boolean canEvictFor(Offer<E> stored, @Nullable QueueTicket<E> old, WaitingOffer<E> self) {
    return eviction != null
        && eviction.canMakeRoom(
            stored, old, placesShort(old, self), weightShort(stored, old, self));
  }

  boolean admit(Offer<E> offer, @Nullable WaitingOffer<E> self) {
    if (queue.isClosed()) {
      return false;
    }
    TrackedTicket<E> twin = ids.find(offer.id, offer.hash);
    return twin == null ? store(offer, offer, null, self) : admitTwin(offer, twin, self);
  }

  private @Nullable QueueTicket<E> admitWithTicket(Offer<E> offer) {
    if (queue.isClosed()) {
      return null;
    }
    TrackedTicket<E> twin = ids.find(offer.id, offer.hash);
    if (twin != null) {
      return admitTwin(offer, twin, null) ? twin : null;
    }
    return makeRoom(offer, offer, null, null) ? commit(offer, offer, null, true) : null;
  }

  /** Admits an offer that has the id of a queued element. */
  private boolean admitTwin(Offer<E> offer, TrackedTicket<E> twin, @Nullable WaitingOffer<E> self) {
    if (merge != null) {
      Offer<E> merged = merged(merge, twin, offer);
      boolean tie = ranksAlike(merged, twin);
      if (!makeRoom(offer, merged, twin, self)) {
        return false;
      }
      twin.store(merged, tie);
      dropEvicted(offer);
      return true;
    }
    return !elements.precedes(offer.key, offer.element, twin.key(), twin.element())
        || store(offer, offer, twin, self);
  }

  private boolean ranksAlike(Offer<E> offer, TrackedTicket<E> twin) {
    return !elements.precedes(offer.key, offer.element, twin.key(), twin.element())
        && !elements.precedes(twin.key(), twin.element(), offer.key, offer.element);
  }

  private Offer<E> merged(BinaryOperator<E> merge, TrackedTicket<E> twin, Offer<E> offer) {
    E element = requireNonNull(merge.apply(twin.element(), offer.element), "merge returned null");
    Offer<E> merged = describe(queue.keyOf(element), element);
    if (ids.find(merged.id, merged.hash) != twin) {
      throw new IllegalArgumentException(
          "merge changed the id from " + offer.id + " to " + merged.id);
    }
    return merged;
  }

  /** Makes room for what the offer has become, and adds that or puts it in the old one's place. */
  private boolean store(
      Offer<E> offer,
      Offer<E> stored,
      @Nullable QueueTicket<E> old,
      @Nullable WaitingOffer<E> self) {
    if (!makeRoom(offer, stored, old, self)) {
      return false;
    }
    commit(offer, stored, old, false);
    return true;
  }

  /** If this returns true, {@link #commit} has to follow. */
  private boolean makeRoom(
      Offer<E> offer,
      Offer<E> stored,
      @Nullable QueueTicket<E> old,
      @Nullable WaitingOffer<E> self) {
    elements.restoreAside();
    int placesShort = placesShort(old, self);
    long weightShort = weightShort(stored, old, self);
    if (placesShort > 0 || weightShort > 0) {
      if (eviction == null || !eviction.setAside(offer, stored, old, placesShort, weightShort)) {
        queue.refusals++;
        if (self != null) {
          self.refused(stored, old);
        }
        return false;
      }
    }
    waiting.beforeInsertion(stored);
    return true;
  }

  private int placesShort(@Nullable QueueTicket<E> old, @Nullable WaitingOffer<E> self) {
    int places = queue.capacity() - elements.size();
    return old != null ? 0 : places > 0 && favouredOver(self) != null ? 2 - places : 1 - places;
  }

  private long weightShort(
      Offer<E> stored, @Nullable QueueTicket<E> old, @Nullable WaitingOffer<E> self) {
    WaitingOffer<E> favoured = favouredOver(self);
    long room = favoured == null ? weights.room() : Math.max(0, weights.room() - favoured.needed);
    return stored.weight - TrackedTicket.weightOf(old) - room;
  }

  /** What comes free is kept for the first in line, or light elements would starve a heavy one. */
  private @Nullable WaitingOffer<E> favouredOver(@Nullable WaitingOffer<E> self) {
    WaitingOffer<E> first = weights.isBounded() ? waiting.first() : null;
    return first == self ? null : first;
  }

  /** Returns the ticket of the element, if it has one. */
  private @Nullable QueueTicket<E> commit(
      Offer<E> offer, Offer<E> stored, @Nullable QueueTicket<E> old, boolean wantsTicket) {
    QueueTicket<E> ticket = old;
    if (ticket == null && (tracking || wantsTicket)) {
      ticket = tracking ? new TrackedTicket<>(queue) : new QueueTicket<>(queue);
    }
    if (ticket instanceof TrackedTicket<E> tracked) {
      tracked.store(stored, false);
    } else if (old != null) {
      elements.replaceBesideAside(old, stored.key, stored.element);
    } else {
      elements.addBesideAside(stored.key, stored.element, ticket);
    }
    dropEvicted(offer);
    return ticket;
  }

  private void dropEvicted(Offer<E> offer) {
    if (offer.evicted != null) {
      elements.dropAside(offer.evicted);
    }
  }

  private void report(Offer<E> offer) {
    if (eviction != null && offer.evicted != null) {
      eviction.report(offer);
    }
  }
}
