package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import io.concurrentpq.partition.internal.Tail;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes room for an element at the cost of those that rank last. */
final class Eviction<E> {

  /** An offer that needs more victims first measures whether there are enough. */
  private static final int UNMEASURED_VICTIMS = 32;

  private final Partition<E> elements;
  private final Consumer<? super E> listener;

  Eviction(Partition<E> elements, Consumer<? super E> listener) {
    this.elements = elements;
    this.listener = listener;
  }

  /**
   * Sets aside enough elements that rank after the stored one, or else none.
   *
   * @param old the element that is being replaced, whose room is already counted
   */
  boolean setAside(
      Offer<E> offer,
      Offer<E> stored,
      @Nullable QueueTicket<E> old,
      int placesShort,
      long weightShort) {
    int victims = 0;
    QueueTicket<E> spared = old;
    for (long lacking = weightShort; victims < placesShort || lacking > 0; ) {
      long place = elements.lastBesideAside();
      Node<E> node = place == Partition.NOWHERE ? null : elements.nodeAt(place);
      if (old != null && node == old) {
        elements.setAside(place);
        spared = null;
      } else if (precedes(stored, place)
          && (victims != UNMEASURED_VICTIMS
              || hasVictims(stored, spared, placesShort - victims, lacking))) {
        elements.setAside(place);
        lacking -= TrackedTicket.weightOf(node);
        victims++;
      } else {
        elements.restoreAside();
        return false;
      }
    }
    offer.evicted = new Object[victims];
    return true;
  }

  /** Returns whether {@link #setAside} would succeed. */
  boolean canMakeRoom(
      Offer<E> stored, @Nullable QueueTicket<E> old, int placesShort, long weightShort) {
    return precedes(stored, elements.last()) && hasVictims(stored, old, placesShort, weightShort);
  }

  private boolean precedes(Offer<E> stored, long place) {
    return place != Partition.NOWHERE
        && elements.precedes(
            stored.key, stored.element, elements.keyAt(place), elements.valueAt(place));
  }

  private boolean hasVictims(
      Offer<E> stored, @Nullable QueueTicket<E> spared, int count, long weight) {
    boolean inTail =
        spared != null
            && elements.precedes(stored.key, stored.element, spared.key(), spared.element());
    long wanted = inTail ? weight + TrackedTicket.weightOf(spared) : weight;
    return Tail.reaches(elements, stored.key, stored.element, count, wanted);
  }

  /** Tells the listener of each, whatever it throws for another. Holds no lock. */
  @SuppressWarnings("unchecked")
  void report(Offer<E> offer) {
    @Nullable Object[] evicted = requireNonNull(offer.evicted);
    offer.evicted = null;
    Throwable failure = null;
    for (Object element : evicted) {
      try {
        if (element != null) {
          listener.accept((E) element);
        }
      } catch (Throwable e) {
        if (failure == null) {
          failure = e;
        } else if (failure != e) {
          failure.addSuppressed(e);
        }
      }
    }
    if (failure != null) {
      Eviction.<RuntimeException>rethrow(failure);
    }
  }

  /** Other JVM languages throw checked exceptions from a {@code Consumer}. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable failure) throws T {
    throw (T) failure;
  }
}
