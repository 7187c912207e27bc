package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.monitor.Waiter;
import org.jspecify.annotations.Nullable;

/** Chooses which producer to wake, in a queue with options. The queue's lock guards it. */
final class WaitingOffers<E> {
  /*
   * One producer is awake at a time, and only one that can get in; its exit chooses the next. Room goes
   * to the first in line. But an opening concerns them all: an insertion, which may bring a twin or a
   * victim, or a smaller excess over a lowered capacity, which takes fewer victims. Of those that can use
   * it the best-ranked is woken, as any other would be evicted in its turn by the better ones.
   */

  long openings;
  boolean oneIsAwake;

  private final LockedQueue<E> queue;

  /** The count of openings at which nobody could overtake. */
  private long searchedAt;

  /** By how much the size passed the capacity, at the last look. */
  private int excess;

  WaitingOffers(LockedQueue<E> queue) {
    this.queue = queue;
  }

  @Nullable WaitingOffer<E> first() {
    return cast(queue.putters.first());
  }

  /** It comes first, because nothing may fail after an insertion. */
  void beforeInsertion(Offer<E> stored) {
    openings++;
    if (stored.id != null) {
      for (WaitingOffer<E> next = first(); next != null; next = cast(next.next())) {
        next.twinArrived |= next.offer.hash == stored.hash;
      }
    }
  }

  /** Signals a producer that the present state concerns, and returns its thread if that sleeps. */
  @Nullable Thread signalOne() {
    int excessBefore = excess;
    excess = Math.max(0, queue.count() - queue.capacity());
    openings += excess < excessBefore ? 1 : 0;
    WaitingOffer<E> first = first();
    if (first == null || oneIsAwake) {
      return null;
    }
    WaitingOffer<E> chosen = queue.isClosed() ? first : choose(first);
    if (chosen == null) {
      return null;
    }
    Thread thread = chosen.signal();
    oneIsAwake = true;
    return thread;
  }

  private @Nullable WaitingOffer<E> choose(WaitingOffer<E> first) {
    WaitingOffer<E> best = first.missedAChange() && isBetter(first, null) ? first : null;
    Options<E> options = queue.settings.options();
    if (searchedAt == openings
        || (options.listener() == null && options.id() == null)
        || (best != null && best.fitsWithoutEvicting())) {
      return best;
    }
    for (WaitingOffer<E> next = cast(first.next()); next != null; next = cast(next.next())) {
      boolean mayOvertake = next.twinArrived || options.listener() != null;
      if (mayOvertake && next.missedAnOpening() && isBetter(next, best)) {
        best = next;
      }
    }
    searchedAt = best == null ? openings : searchedAt;
    return best;
  }

  /** Returns whether a producer can get in, and ranks before the rival, if there is one. */
  private boolean isBetter(WaitingOffer<E> producer, @Nullable WaitingOffer<E> rival) {
    try {
      return (rival == null || precedes(producer.wanted, rival.wanted)) && producer.hasAChance();
    } catch (Throwable e) {
      // It is not the caller's exception. The producer meets it in an attempt of its own.
      return true;
    }
  }

  private boolean precedes(Offer<E> offer, Offer<E> other) {
    return queue.elements.precedes(offer.key, offer.element, other.key, other.element);
  }

  @SuppressWarnings("unchecked")
  private @Nullable WaitingOffer<E> cast(@Nullable Waiter waiter) {
    return (WaitingOffer<E>) waiter;
  }
}
