package io.concurrentpq.skiplist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Positions;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free priority queue, based on a skip list, that removes a random entry near the front so
 * that threads rarely contend for the same entry. It implements the SprayList of Alistarh,
 * Kopinsky, Li and Shavit (2015).
 *
 * <pre>{@code
 * ConcurrentPQ<String> queue = SprayList.builder().threads(16).build();
 * queue.insert(20, "report");
 * queue.insert(10, "alert");
 * Entry<String> next = queue.deleteMin(); // either entry
 * }</pre>
 *
 * <p>The queue is thread-safe, and its order is {@linkplain Consistency#RELAXED relaxed}. If it is
 * tuned for p threads, a removal typically returns one of the first O(p log p) entries. The memory
 * consistency effects are those of {@link ConcurrentPQ}.
 *
 * <p>Insertions and removals take expected O(log n) time. The maximum size is 2<sup>29</sup>
 * entries. Only a sample of insertions checks the size, so the queue may accept a few thousand
 * more.
 *
 * @param <V> the type of the values
 */
public final class SprayList<V> implements ConcurrentPQ<V> {
  private static final int SPRAYS_PER_DELETE = 3;

  private final ClaimList<V> list;
  private final int threads;

  /** The level where a spray starts, and also its longest jump. */
  private final int reach;

  private SprayList(int threads) {
    this.list = new ClaimList<>(threads);
    this.threads = threads;
    this.reach = Positions.level(threads) + 1;
  }

  /**
   * Creates an empty queue that is tuned for one thread per available processor.
   *
   * @param <V> the type of the values
   * @return the new queue
   */
  public static <V> SprayList<V> create() {
    return builder().build();
  }

  /** {@return a new builder with the default settings} */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void insert(long key, V value) {
    list.insert(key, value);
  }

  /**
   * Removes and returns an entry near the front of the queue, whose key is not necessarily the
   * smallest.
   *
   * @return the removed entry, or {@code null} if the queue is empty
   */
  @Override
  public @Nullable Entry<V> deleteMin() {
    StackCheck.ensureRoom();
    int cell = list.cells.mine();
    // Sprays rarely hit the very first nodes, so one delete in p cleans up there.
    if (list.cells.random(cell, threads) != 0) {
      for (int sprays = 0; sprays < SPRAYS_PER_DELETE; sprays++) {
        ClaimNode<V> node = spray(cell);
        Entry<V> entry = node == null ? null : list.take(node);
        if (entry != null) {
          return entry;
        }
      }
    }
    // A collision or the end of the list is not emptiness; only a pass from the front can tell.
    return list.takeFirst();
  }

  /**
   * Returns the entry at the front of the queue, without removing it. The next {@link #deleteMin()}
   * may return a different entry.
   *
   * @return the entry, or {@code null} if the queue is empty
   */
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
    return Consistency.RELAXED;
  }

  /**
   * Returns where the walk lands, or null if it runs off the end. The head has no entry to take.
   */
  private @Nullable ClaimNode<V> spray(int cell) {
    ClaimNode<V> node = list.head;
    for (int level = reach; level >= 0; level--) {
      for (int jumps = list.cells.random(cell, reach + 1); jumps > 0; jumps--) {
        node = list.nextPresent(node, level);
        if (node == null) {
          return null;
        }
      }
    }
    return node;
  }

  /** A builder of {@link SprayList} instances. A builder may be reused, but is not thread-safe. */
  public static final class Builder {
    private int threads = ThreadCells.defaultThreads();

    private Builder() {}

    /**
     * Sets the number of threads that are expected to remove entries at once. A larger number
     * reduces contention, but makes the order less exact. Any number of threads may still use the
     * queue. The default is the number of available processors.
     *
     * @param count the expected number of threads
     * @return this builder
     * @throws IllegalArgumentException if {@code count} is less than 1 or greater than 4,096
     */
    public Builder threads(int count) {
      threads = Checks.between("threads", count, 1, ThreadCells.MAX_THREADS);
      return this;
    }

    /**
     * Creates an empty queue with this builder's settings.
     *
     * @param <V> the type of the values
     * @return the new queue
     */
    public <V> SprayList<V> build() {
      return new SprayList<>(threads);
    }
  }
}
