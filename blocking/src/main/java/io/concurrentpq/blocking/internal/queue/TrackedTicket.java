package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Headroom;
import io.concurrentpq.partition.internal.Node;
import org.jspecify.annotations.Nullable;

/** The node of an element with a weight or an id. It gives them back however the element leaves. */
final class TrackedTicket<E> extends QueueTicket<E> {
  private long weight;

  @Nullable Object id;
  int hash;
  @Nullable TrackedTicket<?> nextInBucket;

  TrackedTicket(LockedQueue<E> queue) {
    super(queue);
  }

  static long weightOf(@Nullable Node<?> node) {
    return node instanceof TrackedTicket<?> tracked ? tracked.weight : 0;
  }

  /** Queues the offer under this node, in place of the element that it has, if any. */
  void store(Offer<E> offer, boolean keepsTurn) {
    Admission<E> admission = requireNonNull(queue.admission);
    boolean queued = isQueued();
    boolean relinked = offer.id != null && (!queued || offer.hash != hash);
    if (relinked) {
      Headroom.shallow();
      admission.ids.reserve();
    }
    if (keepsTurn) {
      queue.elements.replaceWithTie(this, offer.element);
    } else if (queued) {
      queue.elements.replaceBesideAside(this, offer.key, offer.element);
    } else {
      queue.elements.addBesideAside(offer.key, offer.element, this);
    }
    admission.weights.total += offer.weight - weight;
    weight = offer.weight;
    if (id != offer.id) {
      // Storing a reference in an old node dirties a collector card.
      id = offer.id;
    }
    if (relinked) {
      if (queued) {
        admission.ids.unlink(this);
      }
      hash = offer.hash;
      admission.ids.link(this);
    }
  }

  @Override
  protected long weight() {
    return weight;
  }

  @Override
  protected void leave() {
    Admission<E> admission = requireNonNull(queue.admission);
    if (id != null) {
      admission.ids.unlink(this);
    }
    admission.weights.total -= weight;
    id = null;
    value = null;
  }
}
