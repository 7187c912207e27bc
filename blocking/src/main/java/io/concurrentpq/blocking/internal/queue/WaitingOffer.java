package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.Nullable;

/** A producer that waits for room in a queue with options. The queue's lock guards it. */
final class WaitingOffer<E> extends Putter<E> {
  final Offer<E> offer;

  /** What it last tried to store: the offer, or that merged with its twin. */
  Offer<E> wanted;

  /** The weight that it would add. */
  long needed;

  /** Whether an element with its id, or at least that id's hash, has come since it last tried. */
  boolean twinArrived;

  private final LockedQueue<E> queue;
  private final Admission<E> admission;

  /** The queued element with its id, when it last tried. */
  private @Nullable QueueTicket<E> twin;

  // The state in which it last had no chance. Not trying twice in one state ends every wake-up
  // chain, even under a comparator that contradicts itself.
  private long seenOpenings;
  private long seenRoom = -1;
  private int seenPlaces;

  WaitingOffer(LockedQueue<E> queue, Admission<E> admission, Offer<E> offer, long nanos) {
    super(queue, nanos);
    this.queue = queue;
    this.admission = admission;
    this.offer = offer;
    wanted = offer;
  }

  void refused(Offer<E> stored, @Nullable QueueTicket<E> old) {
    wanted = stored;
    twin = old;
    twinArrived = false;
    needed = stored.weight - TrackedTicket.weightOf(old);
    noteState();
  }

  /** Returns whether another attempt would succeed, or only an attempt can tell. */
  boolean hasAChance() {
    if (twinArrived
        || admission.ids.find(offer.id, offer.hash) != twin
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

  /** For the first in line, which any room concerns. */
  boolean missedAChange() {
    return missedAnOpening()
        || seenRoom != admission.weights.room()
        || seenPlaces != queue.capacity() - queue.count();
  }

  @Override
  boolean tryInsert() {
    return admission.admit(offer, this);
  }

  @Override
  protected void answerSignal() {
    admission.waiting.oneIsAwake = false;
  }

  /** The one that is woken may be another than the first. */
  @Override
  protected boolean isCostlyToWake() {
    return true;
  }

  private void noteState() {
    seenOpenings = admission.waiting.openings;
    if (queue.putters.isEmpty() || queue.putters.first() == this) {
      seenRoom = admission.weights.room();
      seenPlaces = queue.capacity() - queue.count();
    }
  }
}
