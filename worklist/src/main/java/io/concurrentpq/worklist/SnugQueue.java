package io.concurrentpq.worklist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe priority queue with approximate order, in which each thread inserts into its own
 * sub-queue. It is a software version of the SNUG hardware design (Heidarshenas and others, 2020).
 *
 * <pre>{@code
 * ConcurrentPQ<String> queue = SnugQueue.builder().threads(16).build();
 * queue.insert(20, "report");
 * queue.insert(10, "alert");
 * Entry<String> next = queue.deleteMin(); // an entry near the front
 * }</pre>
 *
 * <p>The queue has one sub-queue for each expected thread, and each holds at most 2<sup>29</sup>
 * entries. Two threads may be assigned the same sub-queue. A thread's removals alternate between
 * its own sub-queue and the sub-queues with the smallest keys. When removals collide, they spread
 * over more sub-queues.
 *
 * <p>The order is therefore {@linkplain io.concurrentpq.Consistency#RELAXED relaxed}, and there is
 * no bound on the number of smaller entries that a removal skips. If you need a bound on the
 * average, use {@link MultiQueue}. The memory consistency effects are those of {@link
 * ConcurrentPQ}.
 *
 * @param <V> the type of the values
 */
public final class SnugQueue<V> extends ShardedQueue<V> implements ConcurrentPQ<V> {
  /*
   * A call takes effect under the lock of one shard. Lock order: a PickHead unit, then a shard. Threads
   * beyond the configured number share a shard and a unit.
   */

  private final List<PickHead<V>> units;

  private SnugQueue(int threads) {
    super(threads, threads);
    units = IntStream.range(0, threads).mapToObj(home -> new PickHead<>(shards, home)).toList();
  }

  /**
   * Creates an empty queue that is tuned for one thread per available processor.
   *
   * @param <V> the type of the values
   * @return the new queue
   */
  public static <V> SnugQueue<V> create() {
    return builder().build();
  }

  /** {@return a new builder with the default settings} */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void insert(long key, V value) {
    StackCheck.ensureRoom();
    Checks.value(key, value);
    shards.get(home()).insert(key, value, true);
  }

  /**
   * Removes and returns an entry with a small key, which is not necessarily the smallest.
   *
   * @return the removed entry, or {@code null} if the queue is empty
   */
  @Override
  public @Nullable Entry<V> deleteMin() {
    StackCheck.ensureRoom();
    PickHead<V> unit = unit();
    if (unit.tryLock()) {
      try {
        for (int picks = 0; picks < PickHead.PHASE; picks++) {
          Entry<V> entry = unit.pick(cells);
          if (entry != null) {
            return entry;
          }
        }
      } finally {
        unit.unlock();
      }
    }
    return shards.front(true);
  }

  /**
   * Scans all the sub-queues and returns the entry with the smallest key found, without removing
   * it. The next {@link #deleteMin()} may return a different entry.
   *
   * @return the entry, or {@code null} if the queue is empty
   */
  @Override
  public @Nullable Entry<V> peek() {
    StackCheck.ensureRoom();
    return shards.front(false);
  }

  PickHead<V> unit() {
    return units.get(home());
  }

  int home() {
    return Math.floorMod(ThreadCells.threadHash(), shards.count());
  }

  /** A builder of {@link SnugQueue} instances. A builder may be reused, but is not thread-safe. */
  public static final class Builder {
    private int threads = ThreadCells.defaultThreads();

    private Builder() {}

    /**
     * Sets the number of threads that are expected to use the queue at once. A larger number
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
    public <V> SnugQueue<V> build() {
      return new SnugQueue<>(threads);
    }
  }
}
