package io.concurrentpq.fair.internal.policy;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.IntrusiveList;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import org.jspecify.annotations.Nullable;

/**
 * A priority queue with first-in, first-out ties, which keeps its order even on a full heap.
 *
 * <p>Entries mostly arrive in order, or nearly so, and are then kept in the inherited list, which
 * is sorted. The others go to a partition heap. Use only the methods that this class declares.
 *
 * @param <E> the type of the entries
 */
class Ranking<E extends Ranking.Entry<E>> extends IntrusiveList<E> {
  private static final int MAX_PASSED = 16;

  private @Nullable Overflow<E> overflow;

  /** An entry, which is in at most one ranking at a time. */
  static class Entry<E extends Entry<E>> extends IntrusiveList.Link<E> {
    /** The smallest comes first. It must not change while the entry is in a ranking. */
    long rank;

    /** Stands for the entry in a heap. It is kept, as a key's entry returns there for each task. */
    @Nullable Node<E> node;

    final boolean isInHeap() {
      return node != null && node.isQueued();
    }
  }

  private static final class Overflow<E> {
    final Partition<E> heap = new KeyedPartition<>();

    /** No entry of the heap has a larger rank. */
    long highestRank;
  }

  /** Returns whether the list holds every entry, so that its links give their order. */
  final boolean isAllInList() {
    return heap() == null;
  }

  /** Returns whether the entry is in this ranking. It must not be in any other. */
  final boolean holds(E entry) {
    return entry.isInHeap() || contains(entry);
  }

  /** Adds an entry behind its ties. If this throws, nothing has changed. */
  final void insert(E entry) {
    // The list wins ties, so it takes nothing that could tie with an earlier entry of the heap.
    boolean afterHeap = heap() == null || entry.rank > requireNonNull(overflow).highestRank;
    if (!afterHeap || !insertInList(entry, MAX_PASSED)) {
      insertInHeap(entry);
    }
  }

  /**
   * Adds an entry for a step that has no caller to fail to, such as the end of a task. On a full
   * heap it takes linear time, and the entry may pass its ties.
   */
  final void insertWithoutFailing(E entry, long rank) {
    entry.rank = rank;
    try {
      insert(entry);
    } catch (OutOfMemoryError e) {
      insertInList(entry, Integer.MAX_VALUE);
    }
  }

  /** Returns the entry with the smallest rank, or null. */
  final @Nullable E peek() {
    E listed = first();
    Partition<E> heap = heap();
    if (heap == null) {
      return listed;
    }
    long position;
    try {
      position = heap.first();
    } catch (OutOfMemoryError e) {
      position = heap.firstUndisturbed();
    }
    return listed != null && listed.rank <= heap.keyAt(position) ? listed : heap.valueAt(position);
  }

  /** Removes the entry if it is in this ranking. It must not be in any other. */
  final void delete(E entry) {
    if (entry.isInHeap()) {
      Partition<E> heap = requireNonNull(heap());
      heap.removeAt(heap.positionOf(requireNonNull(entry.node)));
    } else {
      remove(entry);
    }
  }

  /** Returns the heap, or null if it is empty. */
  private @Nullable Partition<E> heap() {
    return overflow == null || overflow.heap.size() == 0 ? null : overflow.heap;
  }

  private boolean insertInList(E entry, int maxPassed) {
    E previous = last();
    for (int passed = 0; previous != null && previous.rank > entry.rank; passed++) {
      if (passed == maxPassed) {
        return false;
      }
      previous = previous.previous();
    }
    addAfter(previous, entry);
    return true;
  }

  private void insertInHeap(E entry) {
    if (overflow == null) {
      overflow = new Overflow<>();
    }
    if (entry.node == null) {
      entry.node = new Node<>();
    }
    overflow.heap.add(entry.rank, entry, entry.node);
    if (overflow.heap.size() == 1 || entry.rank > overflow.highestRank) {
      overflow.highestRank = entry.rank;
    }
  }
}
