package io.concurrentpq.fair.internal;

import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import org.jspecify.annotations.Nullable;

/**
 * A priority queue with FIFO ties that goes on working when the heap or the stack runs out, as the
 * end of a task has no caller to whom it could fail. What cannot be ranked then comes first.
 *
 * @param <E> the type of the entries
 */
final class Ranking<E extends Ranking.Entry<E>> {
  private final Partition<E> ranked = new KeyedPartition<>();

  /** The top of a stack of the entries for which there was no room. */
  private @Nullable E unranked;

  /** An entry, which is in at most one ranking at a time. */
  static class Entry<E extends Entry<E>> extends Node<E> {
    @Nullable Ranking<E> ranking;
    @Nullable E below;
  }

  /** Stands in a ranking for a value that is no entry itself. */
  static final class Ref<V> extends Entry<Ref<V>> {
    final V target;

    Ref(V target) {
      this.target = target;
    }
  }

  boolean isEmpty() {
    return ranked.size() == 0 && unranked == null;
  }

  /** Adds an entry in its exact place, or throws with nothing changed. */
  void addExactly(long rank, E entry) {
    ranked.add(rank, entry, entry);
    entry.ranking = this;
  }

  void add(long rank, E entry) {
    try {
      addExactly(rank, entry);
    } catch (OutOfMemoryError | StackOverflowError e) {
      entry.below = unranked;
      entry.ranking = this;
      unranked = entry;
    }
  }

  @Nullable E first() {
    if (unranked != null || ranked.size() == 0) {
      return unranked;
    }
    try {
      return ranked.valueAt(ranked.first());
    } catch (OutOfMemoryError | StackOverflowError e) {
      return ranked.valueAt(ranked.firstUndisturbed());
    }
  }

  /** Takes the entry out of its ranking, if it has one. */
  static <E extends Entry<E>> void remove(E entry) {
    Ranking<E> ranking = entry.ranking;
    if (ranking == null) {
      return;
    }
    if (entry.isQueued()) {
      ranking.ranked.removeAt(ranking.ranked.positionOf(entry));
    } else {
      ranking.removeUnranked(entry);
    }
    entry.ranking = null;
  }

  private void removeUnranked(E entry) {
    if (unranked == entry) {
      unranked = entry.below;
    } else {
      for (E above = unranked; above != null; above = above.below) {
        if (above.below == entry) {
          above.below = entry.below;
          break;
        }
      }
    }
    entry.below = null;
  }
}
