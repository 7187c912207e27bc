package io.concurrentpq.blocking.internal.monitor;

import io.concurrentpq.internal.StackCheck;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Iterates over a copy of a queue's entries, and passes removals on to the queue. */
public final class SnapshotIterator<E> implements Iterator<E> {
  private final List<E> entries;
  private final UnaryOperator<E> shown;
  private final Consumer<E> removal;
  private int next;

  /** The index after the entry that was last removed. */
  private int removedUpTo;

  public SnapshotIterator(List<E> entries, UnaryOperator<E> shown, Consumer<E> removal) {
    this.entries = entries;
    this.shown = shown;
    this.removal = removal;
  }

  @Override
  public boolean hasNext() {
    return next < entries.size();
  }

  @Override
  public E next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return shown.apply(entries.get(next++));
  }

  @Override
  public void remove() {
    if (next == removedUpTo) {
      throw new IllegalStateException("remove() must follow next()");
    }
    StackCheck.ensureRoomForNestedCall();
    removal.accept(entries.get(next - 1));
    removedUpTo = next;
  }
}
