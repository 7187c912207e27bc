package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.partition.internal.Node;

/** A ticket of a {@link Timetable}, and the node of its element. The queue's lock guards it. */
public class Alarm<E> extends Node<E> implements Ticket<E> {
  public final Timetable<E> timetable;

  public long priority;

  /** Whether it has a priority other than 0 and has been found to be due. */
  boolean promoted;

  public Alarm(Timetable<E> timetable, long time) {
    super(time);
    this.timetable = timetable;
  }

  @Override
  public final boolean cancel() {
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
  public final boolean replace(E element) {
    return timetable.replace(this, element);
  }

  @Override
  protected final void leave() {
    value = null;
  }
}
