package io.concurrentpq.blocking;

import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Iterates over a copy of a queue's elements, and passes removals on to the queue. */
final class SnapshotIterator<E> implements Iterator<E> {
  private final Iterator<E> elements;
  private final Consumer<E> remover;
  private @Nullable E current;

  SnapshotIterator(List<E> snapshot, Consumer<E> remover) {
    this.elements = snapshot.iterator();
    this.remover = remover;
  }

  @Override
  public boolean hasNext() {
    return elements.hasNext();
  }

  @Override
  public E next() {
    current = elements.next();
    return current;
  }

  @Override
  public void remove() {
    if (current == null) {
      throw new IllegalStateException("remove() must follow next()");
    }
    remover.accept(current);
    current = null;
  }
}
