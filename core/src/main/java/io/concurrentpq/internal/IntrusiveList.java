package io.concurrentpq.internal;

import org.jspecify.annotations.Nullable;

/**
 * A doubly linked list whose elements hold the links. It never allocates, and it removes an element
 * without searching for it. It is not thread-safe.
 *
 * @param <E> the type of the elements
 */
public class IntrusiveList<E extends IntrusiveList.Link<E>> {
  private @Nullable E first;
  private @Nullable E last;

  /**
   * An element, which is in at most one list at a time.
   *
   * @param <E> the subclass
   */
  public static class Link<E extends Link<E>> {
    @Nullable E previous;
    @Nullable E next;

    public final @Nullable E previous() {
      return previous;
    }

    public final @Nullable E next() {
      return next;
    }
  }

  public final boolean isEmpty() {
    return first == null;
  }

  public final @Nullable E first() {
    return first;
  }

  public final @Nullable E last() {
    return last;
  }

  /** Returns whether the element is in this list. It must not be in any other. */
  public final boolean contains(E element) {
    return element.previous != null || first == element;
  }

  public final void addFirst(E element) {
    addAfter(null, element);
  }

  public final void addLast(E element) {
    addAfter(last, element);
  }

  /** Adds the element after {@code previous}, or at the front if that is null. */
  public final void addAfter(@Nullable E previous, E element) {
    E next = previous == null ? first : previous.next;
    join(previous, element);
    join(element, next);
  }

  /** Removes the element, and returns false if it was in no list. It must not be in another. */
  public final boolean remove(E element) {
    if (!contains(element)) {
      return false;
    }
    join(element.previous, element.next);
    element.previous = null;
    element.next = null;
    return true;
  }

  public final @Nullable E pollFirst() {
    E element = first;
    if (element != null) {
      remove(element);
    }
    return element;
  }

  private void join(@Nullable E left, @Nullable E right) {
    if (left == null) {
      first = right;
    } else {
      left.next = right;
    }
    if (right == null) {
      last = left;
    } else {
      right.previous = left;
    }
  }
}
