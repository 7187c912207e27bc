package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.guard.Waiter;
import io.concurrentpq.partition.internal.Partition;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Inserts into a queue that has weights, ids or eviction, in any combination. */
@SuppressWarnings("NonAtomicVolatileUpdate") // Only the holder of the lock writes.
public final class Admission<E> {
  public final Weights<E> weights;
  final Ids<E> ids;

  private final Monitor<E> monitor;
  private final Partition<E> elements;
  private final @Nullable Eviction<E> eviction;
  private final @Nullable BinaryOperator<E> merge;

  /** Whether each element needs a {@link Tracked} node, for its weight or its id. */
  private final boolean tracking;

  /** Whether a putter may be marked as able to overtake. */
  private boolean overtaking;

  Admission(Monitor<E> monitor) {
    Options<E> options = monitor.settings.options();
    this.monitor = monitor;
    elements = monitor.elements;
    weights = new Weights<>(options.maximumWeight(), options.weigher());
    ids = new Ids<>(options.id());
    merge = options.merge();
    eviction = options.listener() == null ? null : new Eviction<>(elements, options.listener());
    tracking = options.weigher() != null || options.id() != null;
  }

  /** Reads what the options need from an element. */
  public Offer<E> describe(long key, E element) {
    return new Offer<>(key, element, weights.of(element), ids.of(element));
  }

  public boolean offer(Offer<E> offer) {
    try {
      return monitor.change(() -> admit(offer, null));
    } finally {
      report(offer);
    }
  }

  boolean put(Offer<E> offer, long nanos) throws InterruptedException {
    if (offer(offer)) {
      return true;
    }
    try {
      return monitor.await(new Waiting(offer, nanos)) != null;
    } finally {
      report(offer);
    }
  }

  /** Does {@code Ticket.replace}. */
  boolean replace(QueueTicket<E> ticket, Offer<E> offer) {
    try {
      return monitor.change(
          () -> {
            if (!monitor.mayReplace(ticket)) {
              return false;
            }
            Tracked<E> holder = ids.find(offer.id, offer.hash);
            if (holder != null && holder != ticket) {
              throw new IllegalArgumentException("another element has the id " + offer.id);
            } else if (!store(offer, offer, ticket, null)) {
              throw monitor.refusal();
            }
            return true;
          });
    } finally {
      report(offer);
    }
  }

  /** Adds an element of a stored queue, whatever the bounds and ids. */
  public void restore(long key, E element, long weight) {
    Offer<E> offer = new Offer<>(key, element, weight, ids.of(element));
    commit(offer, offer, null);
  }

  public @Nullable E getById(Object id) {
    int hash = Ids.hash(requireNonNull(id, "id is null"));
    return monitor.<@Nullable E>read(
        () -> {
          Tracked<E> node = ids.find(id, hash);
          return node == null ? null : node.element();
        });
  }

  public @Nullable E removeById(Object id) {
    int hash = Ids.hash(requireNonNull(id, "id is null"));
    return monitor.<@Nullable E>change(
        () -> {
          Tracked<E> node = ids.find(id, hash);
          return node == null ? null : monitor.removeAt(elements.placeOf(node));
        });
  }

  @Nullable Thread signalOvertaker() {
    for (Waiter next = monitor.putters.first; overtaking && next != null; next = next.next) {
      if (next instanceof Putter<?> putter && putter.mayOvertake && !putter.isSignalled()) {
        return putter.signal();
      }
    }
    overtaking = false;
    return null;
  }

  private boolean admit(Offer<E> offer, @Nullable Waiting self) {
    if (monitor.closed) {
      return false;
    }
    Tracked<E> twin = ids.find(offer.id, offer.hash);
    if (twin == null) {
      return store(offer, offer, null, self);
    }
    offer.ticket = twin;
    if (merge != null) {
      return store(offer, merged(merge, twin, offer), twin, self);
    }
    return !elements.precedes(offer.key, offer.element, twin.key(), twin.element())
        || store(offer, offer, twin, self);
  }

  private Offer<E> merged(BinaryOperator<E> merge, Tracked<E> twin, Offer<E> offer) {
    E element = requireNonNull(merge.apply(twin.element(), offer.element), "merge returned null");
    Offer<E> merged = describe(monitor.keyOf(element), element);
    if (ids.find(merged.id, merged.hash) != twin) {
      throw new IllegalArgumentException(
          "merge changed the id from " + offer.id + " to " + merged.id);
    }
    return merged;
  }

  /** Makes room for what the offer has become, and adds that or puts it in the old one's place. */
  private boolean store(
      Offer<E> offer, Offer<E> stored, @Nullable QueueTicket<E> old, @Nullable Waiting self) {
    elements.restoreAside();
    int places = monitor.capacity - elements.size();
    long room = weights.room();
    if (weights.isBounded()
        && monitor.putters.first instanceof Admission<?>.Waiting first
        && first != self) {
      // What comes free is kept for the first in line, or light elements would starve a heavy one.
      places = places > 0 ? places - 1 : places;
      room = Math.max(0, room - first.needed);
    }
    int placesShort = old == null ? 1 - places : 0;
    long weightShort = stored.weight - Tracked.weightOf(old) - room;
    if (placesShort > 0 || weightShort > 0) {
      if (eviction == null || !eviction.setAside(offer, stored, old, placesShort, weightShort)) {
        monitor.refusals++;
        if (self != null) {
          self.needed = stored.weight - Tracked.weightOf(old);
        }
        return false;
      }
    }
    commit(offer, stored, old);
    markOvertakers(stored);
    return true;
  }

  private void commit(Offer<E> offer, Offer<E> stored, @Nullable QueueTicket<E> old) {
    QueueTicket<E> ticket = old;
    if (ticket == null && (tracking || offer.wantsTicket)) {
      ticket = tracking ? new Tracked<>(monitor) : new QueueTicket<>(monitor);
    }
    if (ticket instanceof Tracked<E> tracked) {
      tracked.store(stored);
    } else if (old != null) {
      elements.replaceBesideAside(old, stored.key, stored.element);
    } else {
      elements.addBesideAside(stored.key, stored.element, ticket);
    }
    offer.ticket = ticket;
    if (offer.evicted != null) {
      elements.dropAside(offer.evicted);
    }
  }

  /** A new element may be the twin, or the victim, that a waiting one needs. */
  private void markOvertakers(Offer<E> stored) {
    if (eviction == null && stored.id == null) {
      return;
    }
    for (Waiter next = monitor.putters.first; next != null; next = next.next) {
      if (next instanceof Admission<?>.Waiting putter
          && (eviction != null || putter.offer.hash == stored.hash)) {
        putter.mayOvertake = true;
        overtaking = true;
      }
    }
  }

  private void report(Offer<E> offer) {
    if (eviction != null && offer.evicted != null) {
      eviction.report(offer);
    }
  }

  private final class Waiting extends Putter<E> {
    final Offer<E> offer;

    /** The weight that it would add. */
    long needed;

    /** What was free when it last failed as the first in line. */
    private long seenRoom = -1;

    private int seenPlaces;

    Waiting(Offer<E> offer, long nanos) {
      super(monitor, nanos);
      this.offer = offer;
    }

    @Override
    boolean tryInsert() {
      if (monitor.putters.first == null || monitor.putters.first == this) {
        seenRoom = weights.room();
        seenPlaces = monitor.capacity - elements.size();
      }
      return admit(offer, this);
    }

    @Override
    boolean mayFit() {
      return (weights.isBounded() || eviction != null)
          ? seenRoom != weights.room() || seenPlaces != monitor.capacity - elements.size()
          : super.mayFit();
    }
  }
}
