package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.blocking.Ticket;

/** The ticket of an element of a delay queue. */
public final class DelayTicket<E> extends TimedNode<E> implements Ticket<E> {
  private final ElementTimetable<E> elements;

  public DelayTicket(ElementTimetable<E> elements) {
    this.elements = elements;
  }

  @Override
  public boolean cancel() {
    Timetable<E> timetable = elements.timetable();
    return timetable.change(
        () -> {
          boolean queued = isQueued();
          if (queued) {
            timetable.remove(this);
          }
          return queued;
        });
  }

  @Override
  public boolean replace(E element) {
    return elements.replace(this, element);
  }
}
