package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.internal.Throwables;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import io.concurrentpq.partition.internal.Tail;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes room for an element at the cost of those that rank last. */
final class Eviction<E> {
  /** An offer that needs more victims than this first measures whether there are enough. */
  private static final int UNMEASURED_VICTIMS = 32;

  private final Partition<E> elements;

  Eviction(Partition<E> elements) {
    this.elements = elements;
  }

  /** Gives the listener each element, and then throws what it first threw. No lock may be held. */
  @SuppressWarnings("unchecked")
  static <E> void report(Consumer<? super E> listener, Object[] evicted) {
    Throwable failure = null;
    for (Object element : evicted) {
      try {
        listener.accept((E) element);
      } catch (Throwable e) {
        if (failure == null) {
          failure = e;
        } else if (failure != e) {
          failure.addSuppressed(e);
        }
      }
    }
    if (failure != null) {
      throw Throwables.rethrow(failure);
    }
  }

  /**
   * Sets aside enough elements that rank after the offer, and returns their number. If there are
   * not enough, it sets none aside and returns 0.
   *
   * @param old the element that is being replaced, whose room is already counted
   */
  int setAside(Offer<E> offer, @Nullable QueueTicket<E> old, int countShort, long weightShort) {
    int victims = 0;
    QueueTicket<E> spared = old;
    for (long lacking = weightShort; victims < countShort || lacking > 0; ) {
      long position = elements.lastBesideAside();
      Node<E> node = position == Partition.NOWHERE ? null : elements.nodeAt(position);
      if (old != null && node == old) {
        elements.setAside(position);
        spared = null;
      } else if (precedes(offer, position)
          && (victims != UNMEASURED_VICTIMS
              || hasVictims(offer, spared, countShort - victims, lacking))) {
        elements.setAside(position);
        lacking -= TrackedTicket.weightOf(node);
        victims++;
      } else {
        elements.restoreAside();
        return 0;
      }
    }
    return victims;
  }

  /** Returns whether {@link #setAside} would succeed. */
  boolean canMakeRoom(
      Offer<E> offer, @Nullable QueueTicket<E> old, int countShort, long weightShort) {
    return precedes(offer, elements.last()) && hasVictims(offer, old, countShort, weightShort);
  }

  private boolean precedes(Offer<E> offer, long position) {
    return position != Partition.NOWHERE
        && elements.precedes(
            offer.key(), offer.element(), elements.keyAt(position), elements.valueAt(position));
  }

  private boolean hasVictims(
      Offer<E> offer, @Nullable QueueTicket<E> spared, int count, long weight) {
    boolean inTail =
        spared != null
            && elements.precedes(offer.key(), offer.element(), spared.key(), spared.element());
    long wanted = inTail ? weight + TrackedTicket.weightOf(spared) : weight;
    return Tail.reaches(elements, offer.key(), offer.element(), count, wanted);
  }
}
