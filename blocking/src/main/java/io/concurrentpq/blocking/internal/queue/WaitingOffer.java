package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.internal.monitor.Line;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import org.jspecify.annotations.Nullable;

/** A producer that waits for room in a queue with options. The queue's lock guards it. */
final class WaitingOffer<E> extends Sleeper {
  final Offer<E> offer;

  /** What it last tried to store: the offer, or that merged with its twin. */
  Offer<E> wanted;

  /** The weight that it would add. */
  long neededWeight;

  /** Whether an element with its id, or at least that id's hash, has come since it last tried. */
  boolean twinArrived;

  private final Admission<E> admission;

  /** The queued element with its id, when it last tried. */
  private @Nullable QueueTicket<E> twin;

  // These record the state in which it last had no chance. It never tries twice in one state, so
  // every chain of wake-ups ends, even under a comparator that contradicts itself.
  private long seenOpenings;
  private long seenWeightRoom = -1;
  private int seenRoom;

  WaitingOffer(Admission<E> admission, Line putters, Offer<E> offer, long nanos) {
    super(putters, nanos);
    this.admission = admission;
    this.offer = offer;
    wanted = offer;
  }

  void noteRejection(Offer<E> tried, @Nullable QueueTicket<E> old) {
    wanted = tried;
    twin = old;
    twinArrived = false;
    neededWeight = tried.weight() - TrackedTicket.weightOf(old);
    noteState();
  }

  /** Returns whether another attempt would succeed, or only an attempt can tell. */
  boolean hasAChance() {
    if (twinArrived
        || admission.twinOf(offer) != twin
        || fitsWithoutEvicting()
        || admission.canEvictFor(wanted, twin, this)) {
      return true;
    }
    noteState();
    return false;
  }

  boolean fitsWithoutEvicting() {
    return admission.fits(wanted, twin, this);
  }

  boolean missedAnOpening() {
    return seenOpenings != admission.waiting.openings;
  }

  /**
   * Returns whether there has been an opening, or any change in the free room, since the last
   * attempt. Only the first producer in the line is woken for the latter.
   */
  boolean missedAChange() {
    return missedAnOpening()
        || seenWeightRoom != admission.weightRoom()
        || seenRoom != admission.room();
  }

  private void noteState() {
    seenOpenings = admission.waiting.openings;
    if (isFirst()) {
      seenWeightRoom = admission.weightRoom();
      seenRoom = admission.room();
    }
  }
}
