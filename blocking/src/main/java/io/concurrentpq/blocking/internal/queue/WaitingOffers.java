package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.monitor.Line;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.Waiter;
import org.jspecify.annotations.Nullable;

/** Chooses which producer to wake, in a queue with options. The queue's lock guards it. */
final class WaitingOffers<E> {
  /*
   * Only a producer that can get in is woken. Free room goes to the first in line, but an opening
   * concerns every waiter. An opening is an insertion, which may bring a twin or a victim, or a smaller
   * excess over a lowered capacity, which needs fewer victims. Of the waiters that can use it, the one
   * that ranks first is woken, because it would evict any other in its turn.
   */

  long openings;

  private final Admission<E> admission;
  private final Line line;
  private final Options<E> options;

  /** The count of openings at which no waiter could overtake the first. */
  private long searchedAt;

  /** By how much the size exceeded the capacity, at the last look. */
  private int excess;

  WaitingOffers(Admission<E> admission, Line line, Options<E> options) {
    this.admission = admission;
    this.line = line;
    this.options = options;
  }

  WaitingOffer<E> newWaiter(Offer<E> offer, long nanos) {
    return new WaitingOffer<>(admission, line, offer, nanos);
  }

  @Nullable WaitingOffer<E> first() {
    return cast(line.first());
  }

  void beforeInsertion(Offer<E> offer) {
    openings++;
    if (offer.id() != null) {
      for (WaitingOffer<E> next = first(); next != null; next = cast(next.next())) {
        next.twinArrived |= next.offer.hash() == offer.hash();
      }
    }
  }

  /** Returns the producer to wake, or null. At least one must be waiting. */
  @Nullable Sleeper choose() {
    int excessBefore = excess;
    excess = Math.max(0, -admission.room());
    openings += excess < excessBefore ? 1 : 0;

    WaitingOffer<E> first = requireNonNull(first());
    WaitingOffer<E> best = first.missedAChange() && isBetter(first, null) ? first : null;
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
      return (rival == null || admission.precedes(producer.wanted, rival.wanted))
          && producer.hasAChance();
    } catch (Throwable e) {
      // The exception does not belong to the current caller. The producer is woken, and gets it
      // from its own attempt.
      return true;
    }
  }

  @SuppressWarnings("unchecked")
  private @Nullable WaitingOffer<E> cast(@Nullable Waiter waiter) {
    return (WaitingOffer<E>) waiter;
  }
}
