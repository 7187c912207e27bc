package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.partition.internal.Node;

/** The node of an element in a {@link DueOrder}. The timetable's lock guards it. */
public class TimedNode<E> extends Node<E> {
  long priority;

  /** Whether it has a priority other than 0 and has been found to be due. */
  boolean promoted;

  @Override
  protected final void leave() {
    value = null;
  }
}
