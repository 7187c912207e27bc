package io.concurrentpq.blocking.internal.timer;

import org.jspecify.annotations.Nullable;

/** A timetable that learns each element's time from the element, as a delay queue's does. */
public interface Elements<E> {
  Timetable<E> timetable();

  /** Returns false if the queue is closed. */
  boolean offer(E element, @Nullable Alarm<E> alarm);

  /** Does {@code Ticket.replace}. */
  boolean replace(Alarm<E> alarm, E element);
}
