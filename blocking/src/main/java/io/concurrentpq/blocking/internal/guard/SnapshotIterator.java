package io.concurrentpq.blocking.internal.guard;

import java.util.Iterator;
import java.util.NoSuchElementException;

/** Iterates over a copy of a queue's elements, and passes removals on to the queue. */
public final class SnapshotIterator<E> implements Iterator<E> {
  private final Guard<E> queue;
  private final Object[] elements;
  private int next;

  /** The index after the element that was last removed. */
  private int removedUpTo;

  public SnapshotIterator(Guard<E> queue, Object[] elements) {
    this.queue = queue;
    this.elements = elements;
  }

  @Override
  public boolean hasNext() {
    return next < elements.length;
  }

  @Override
  @SuppressWarnings("unchecked")
  public E next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return (E) elements[next++];
  }

  @Override
  public void remove() {
    if (next == removedUpTo) {
      throw new IllegalStateException("remove() must follow next()");
    }
    queue.remove(elements[next - 1], true);
    removedUpTo = next;
  }
}
