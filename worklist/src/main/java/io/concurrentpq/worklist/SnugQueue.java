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
 * SNUG in software (Heidarshenas and others, 2020): a relaxed queue with one sub-queue per thread.
 * Inserts are local. Deletes alternate between the best published heads and the local one, and
 * spread over more heads when they collide.
 *
 * <p>Local picks put no bound on the rank error; {@link MultiQueue} bounds its mean. {@link #peek}
 * scans all the sub-queues for the smallest key. The limit is 2<sup>29</sup> entries in each
 * sub-queue.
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

  /** Returns an empty queue tuned for one thread per processor. */
  public static <V> SnugQueue<V> create() {
    return builder().build();
  }

  /** Returns a builder with the default options. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void insert(long key, V value) {
    StackCheck.ensureRoom();
    Checks.value(key, value);
    shards.get(home()).insert(key, value, true);
  }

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

  /** Configures a {@link SnugQueue}. */
  public static final class Builder {
    private int threads = ThreadCells.defaultThreads();

    private Builder() {}

    /**
     * Sets how many threads will run at once, from 1 to 4,096. The default is one per processor.
     */
    public Builder threads(int count) {
      threads = Checks.between("threads", count, 1, ThreadCells.MAX_THREADS);
      return this;
    }

    /** Returns an empty queue. */
    public <V> SnugQueue<V> build() {
      return new SnugQueue<>(threads);
    }
  }
}
