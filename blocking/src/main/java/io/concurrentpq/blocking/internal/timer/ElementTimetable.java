package io.concurrentpq.blocking.internal.timer;

import org.jspecify.annotations.Nullable;

/** A timetable that learns each element's time from the element, as a delay queue's does. */
public interface ElementTimetable<E> {
  Timetable<E> timetable();

  /** Returns false if the queue is closed. */
  boolean offer(E element, @Nullable TimedNode<E> node);

  /** Does {@code Ticket.replace}. */
  boolean replace(TimedNode<E> node, E element);
}
