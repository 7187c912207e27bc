package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.partition.internal.MergeSort;
import io.concurrentpq.partition.internal.Partition;
import io.concurrentpq.partition.internal.Scans;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;

/** A copy of a queue's elements, in an order in which inserting them gives the same ties. */
public final class QueueSnapshot<E> {
  public final Object[] elements;
  public final long[] keys;

  /** Empty unless the queue has a weigher. */
  public final long[] weights;

  public final int capacity;
  public final boolean closed;

  private final Options<E> options;
  private int count;

  /** The caller holds the queue's lock. */
  QueueSnapshot(Options<E> options, Partition<E> partition, Limits limits) {
    this.options = options;
    capacity = limits.capacity;
    closed = limits.closed;
    elements = new Object[partition.size()];
    keys = new long[elements.length];
    weights = new long[options.weigher() == null ? 0 : elements.length];
    Scans.inOrderOfTies(
        partition,
        (key, element, node) -> {
          if (weights.length > 0) {
            weights[count] = TrackedTicket.weightOf(node);
          }
          keys[count] = key;
          elements[count++] = element;
        });
  }

  @SuppressWarnings("unchecked")
  E element(int index) {
    return (E) elements[index];
  }

  /** Returns the elements in the order in which they would leave. Needs no lock. */
  public List<E> sorted() {
    Comparator<? super E> comparator = options.order();
    IntBinaryOperator order =
        options.keyFunction() == null
            ? (a, b) -> comparator.compare(element(a), element(b))
            : (a, b) -> Long.compare(keys[a], keys[b]);
    List<E> sorted = new ArrayList<>(count);
    for (int index : MergeSort.indexes(0, count, order)) {
      sorted.add(element(index));
    }
    return sorted;
  }
}
