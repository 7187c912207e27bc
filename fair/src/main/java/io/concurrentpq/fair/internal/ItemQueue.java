package io.concurrentpq.fair.internal;

import org.jspecify.annotations.Nullable;

/** One key's items, by priority and then by arrival. */
final class ItemQueue<T extends Item<T>> extends Chain<T> {
  /*
   * Most keys have few items or one priority, so a sorted chain serves them. An item that would have
   * to pass many others opens a ranking, which takes all later ones until it is empty. So every item
   * of the chain arrived before every item of the ranking, and wins a tie.
   */

  private static final int MOST_PASSED = 16;

  private @Nullable Ranking<Ranking.Ref<T>> later;
  private int size;

  int size() {
    return size;
  }

  boolean isAllInChain() {
    return later == null;
  }

  /** If this throws, nothing has changed. It cannot when the queue is empty. */
  void add(T item) {
    if (later != null || !insertSorted(item)) {
      Ranking<Ranking.Ref<T>> ranking = later == null ? new Ranking<>() : later;
      Ranking.Ref<T> rank = new Ranking.Ref<>(item);
      ranking.addExactly(item.priority, rank);
      item.rank = rank;
      later = ranking;
    }
    size++;
  }

  @Nullable T peek() {
    T early = first();
    Ranking.Ref<T> late = later == null ? null : later.first();
    return (late == null || (early != null && early.priority <= late.target.priority))
        ? early
        : late.target;
  }

  void remove(T item) {
    if (item.rank == null) {
      unlink(item);
    } else {
      Ranking.remove(item.rank);
      item.rank = null;
      if (later != null && later.isEmpty()) {
        later = null;
      }
    }
    size--;
  }

  private boolean insertSorted(T item) {
    T previous = last();
    for (int passed = 0; previous != null && previous.priority > item.priority; passed++) {
      if (passed == MOST_PASSED) {
        return false;
      }
      previous = previous.previous;
    }
    insertAfter(previous, item);
    return true;
  }
}
