package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import org.jspecify.annotations.Nullable;

/** The node of an element with a weight or an id. It gives them back however the element leaves. */
final class TrackedTicket<E> extends QueueTicket<E> {
  private final Admission<E> admission;
  private long weight;

  @Nullable Object id;
  int hash;
  @Nullable TrackedTicket<?> nextInBucket;

  TrackedTicket(LockedQueue<E> queue, Admission<E> admission) {
    super(queue);
    this.admission = admission;
  }

  static long weightOf(@Nullable Node<?> node) {
    return node instanceof TrackedTicket<?> tracked ? tracked.weight : 0;
  }

  /** Queues the offer under this node, instead of the element that it has, if any. */
  void store(Partition<E> elements, Offer<E> offer, boolean keepsTurn) {
    boolean queued = isQueued();
    boolean changesBucket = offer.id() != null && (!queued || offer.hash() != hash);
    if (changesBucket) {
      admission.ids.reserve();
    }
    if (keepsTurn) {
      elements.replaceWithTie(this, offer.element());
    } else if (queued) {
      elements.replaceBesideAside(this, offer.key(), offer.element());
    } else {
      elements.addBesideAside(offer.key(), offer.element(), this);
    }
    admission.limits.weight += offer.weight() - weight;
    weight = offer.weight();
    if (id != offer.id()) {
      // The test saves a GC barrier, which storing a reference in an old node would need.
      id = offer.id();
    }
    if (changesBucket) {
      if (queued) {
        admission.ids.unlink(this);
      }
      hash = offer.hash();
      admission.ids.link(this);
    }
  }

  @Override
  protected long weight() {
    return weight;
  }

  @Override
  protected void leave() {
    if (id != null) {
      admission.ids.unlink(this);
    }
    admission.limits.weight -= weight;
    id = null;
    value = null;
  }
}
