package io.concurrentpq.skiplist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free skip-list queue whose delete claims the first free node and then unlinks it (Lotan
 * and Shavit, 2000). It is quiescently consistent: a delete may pass a position just before a
 * smaller key is inserted there.
 *
 * <p>Inserts and deletes take expected O(log n) time. Ties leave in any order. The limit is
 * 2<sup>29</sup> entries; it is checked by sampling, so a few thousand more may get in.
 *
 * @param <V> the type of the values
 */
public final class LotanShavitQueue<V> implements ConcurrentPQ<V> {
  private final ClaimList<V> list = new ClaimList<>(ThreadCells.defaultThreads());

  private LotanShavitQueue() {}

  /** Returns an empty queue. */
  public static <V> LotanShavitQueue<V> create() {
    return new LotanShavitQueue<>();
  }

  @Override
  public void insert(long key, V value) {
    list.insert(key, value);
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    StackCheck.ensureRoom();
    return list.takeFirst();
  }

  @Override
  public @Nullable Entry<V> peek() {
    StackCheck.ensureRoom();
    return list.peek();
  }

  @Override
  public int size() {
    return list.size();
  }

  @Override
  public Consistency consistency() {
    return Consistency.QUIESCENT;
  }
}
