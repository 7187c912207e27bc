package io.concurrentpq.skiplist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free priority queue, based on a skip list, whose order is exact except when operations
 * overlap. It follows the algorithm of Lotan and Shavit (2000), in which a removal claims the first
 * unclaimed node and then unlinks it.
 *
 * <pre>{@code
 * ConcurrentPQ<String> queue = LotanShavitQueue.create();
 * queue.insert(20, "report");
 * queue.insert(10, "alert");
 * Entry<String> first = queue.deleteMin(); // key 10, value "alert"
 * }</pre>
 *
 * <p>The queue is thread-safe and {@linkplain Consistency#QUIESCENT quiescently consistent}: a
 * removal may miss a smaller key that is inserted while the removal is in progress. For exact
 * order, use {@link LindenJonssonQueue}. Entries with equal keys are removed in an unspecified
 * order. The memory consistency effects are those of {@link ConcurrentPQ}.
 *
 * <p>Insertions and removals take expected O(log n) time. The maximum size is 2<sup>29</sup>
 * entries. Only a sample of insertions checks the size, so the queue may accept a few thousand
 * more.
 *
 * @param <V> the type of the values
 */
public final class LotanShavitQueue<V> implements ConcurrentPQ<V> {
  private final ClaimList<V> list = new ClaimList<>(ThreadCells.defaultThreads());

  private LotanShavitQueue() {}

  /**
   * Creates an empty queue.
   *
   * @param <V> the type of the values
   * @return the new queue
   */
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
