package io.concurrentpq.blocking.internal.timer;

/**
 * Decides which element of a {@link Timetable} is next. The timetable's lock guards it.
 *
 * @param <E> the type of the elements
 */
public interface DueOrder<E> {

  boolean isEmpty();

  /** Finds the element that is due and first, or else how long to wait. */
  NextDue<E> findNext();

  /** As {@link #findNext}, but an element that it finds has been removed. */
  default NextDue<E> removeNext() {
    NextDue<E> next = findNext();
    next.remove();
    return next;
  }

  /**
   * Finds an element that will be due first.
   *
   * @param undisturbed whether nothing may be moved, because another call is in progress
   */
  NextDue<E> findEarliest(boolean undisturbed);
}
