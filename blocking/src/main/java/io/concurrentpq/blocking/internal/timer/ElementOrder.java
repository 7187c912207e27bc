package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.blocking.internal.monitor.Contents;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DueOrder} that holds each element in a partition, as a delay queue needs.
 *
 * @param <E> the type of the elements
 */
interface ElementOrder<E> extends DueOrder<E> {

  /**
   * Adds an element as the latest arrival. If the node is already queued, the element replaces its
   * old one. The node may be null if the element need not be found again.
   */
  void put(@Nullable TimedNode<E> node, E element, long time, long priority);

  void remove(TimedNode<E> node);

  /** Returns the view of all elements, due or not. */
  Contents<E> newContents(Monitor monitor);
}
