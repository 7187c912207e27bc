package io.concurrentpq.worklist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe priority queue that gives up exact order to reduce lock contention on many cores.
 * It implements the MultiQueue of Rihani, Sanders and Dementiev (2015), with the refinements of
 * Williams and Sanders.
 *
 * <pre>{@code
 * ConcurrentPQ<String> queue = MultiQueue.builder().threads(16).build();
 * queue.insert(20, "report");
 * queue.insert(10, "alert");
 * Entry<String> next = queue.deleteMin(); // either entry
 * }</pre>
 *
 * <p>The queue has two sub-queues for each expected thread, and each holds at most 2<sup>29</sup>
 * entries. An insertion goes to a random sub-queue. A removal compares two sub-queues and takes the
 * smaller of their first entries.
 *
 * <p>The order is therefore {@linkplain io.concurrentpq.Consistency#RELAXED relaxed}, even on one
 * thread. With n sub-queues and a {@linkplain Builder#stickiness stickiness} of 1, a removal skips
 * about 5n/6 smaller entries on average. The default stickiness is faster, and skips many more. The
 * memory consistency effects are those of {@link ConcurrentPQ}.
 *
 * @param <V> the type of the values
 */
public final class MultiQueue<V> extends ShardedQueue<V> implements ConcurrentPQ<V> {
  /*
   * A call takes effect under the lock of one shard (sub-queue), and holds no other lock. It uses
   * tryLock and picks another shard on failure, and blocks only after PICKS failures. A thread's
   * cell holds only hints: which pair of shards it uses, and for how many more calls.
   */

  private static final int PAIR = 1;
  private static final int CALLS_LEFT = 2;

  /** Failed picks before a call waits for a lock, or scans for the last entries. */
  private static final int PICKS = 4;

  private final Pairing pairing;
  private final int stickiness;

  private MultiQueue(int threads, int stickiness) {
    super(2 * threads, threads);
    this.pairing = new Pairing(threads);
    this.stickiness = stickiness;
  }

  /**
   * Creates an empty queue that is tuned for one thread per available processor.
   *
   * @param <V> the type of the values
   * @return the new queue
   */
  public static <V> MultiQueue<V> create() {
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
    int cell = startCall();
    int picks = 1;
    while (!shards.get(pick(cell, cells.random(cell) & 1)).insert(key, value, picks++ == PICKS)) {
      moveAway(cell);
    }
  }

  /**
   * Removes and returns an entry with a small key, which is not necessarily the smallest.
   *
   * @return the removed entry, or {@code null} if the queue is empty
   */
  @Override
  public @Nullable Entry<V> deleteMin() {
    StackCheck.ensureRoom();
    int cell = startCall();
    for (int picks = 0; picks < PICKS; picks++) {
      int shard = shards.better(pick(cell, 0), pick(cell, 1));
      if (shard == Shards.NONE) {
        break;
      }
      Entry<V> entry = shards.get(shard).tryTake(Long.MAX_VALUE);
      if (entry != null) {
        return entry;
      }
      moveAway(cell);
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

  /** Returns the caller's cell, having traded its shards if it has stuck to them long enough. */
  private int startCall() {
    int cell = cells.mine();
    if (stickiness > 1) {
      long left = cells.get(cell, CALLS_LEFT);
      if (left <= 0) {
        pairing.trySwap(position(cell, 0), cells.random(cell, shards.count()));
        pairing.trySwap(position(cell, 1), cells.random(cell, shards.count()));
        left = stickiness;
      }
      cells.set(cell, CALLS_LEFT, left - 1);
    }
    return cell;
  }

  private int pick(int cell, int which) {
    return stickiness > 1
        ? pairing.shardAt(position(cell, which))
        : cells.random(cell, shards.count());
  }

  private int position(int cell, int which) {
    if (cells.get(cell, PAIR) == 0) {
      // Neighbouring cells start on different pairs. The word counts from 1, so that 0 is unset.
      cells.set(cell, PAIR, 1 + cell / ThreadCells.STRIDE % (shards.count() / 2));
    }
    return 2 * ((int) cells.get(cell, PAIR) - 1) + which;
  }

  /** A busy shard suggests that another thread has the same pair. */
  private void moveAway(int cell) {
    cells.set(cell, PAIR, 1 + cells.random(cell, shards.count() / 2));
  }

  /** A builder of {@link MultiQueue} instances. A builder may be reused, but is not thread-safe. */
  public static final class Builder {
    private int threads = ThreadCells.defaultThreads();
    private int stickiness = 256;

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
     * Sets the number of consecutive operations for which a thread uses the same two sub-queues. A
     * larger number keeps those sub-queues in the processor's cache, but increases in proportion
     * the number of smaller entries that a removal skips. A value of 1 gives the most exact order.
     * The default is 256.
     *
     * @param calls the number of operations
     * @return this builder
     * @throws IllegalArgumentException if {@code calls} is less than 1 or greater than 65,536
     */
    public Builder stickiness(int calls) {
      stickiness = Checks.between("stickiness", calls, 1, 1 << 16);
      return this;
    }

    /**
     * Creates an empty queue with this builder's settings.
     *
     * @param <V> the type of the values
     * @return the new queue
     */
    public <V> MultiQueue<V> build() {
      return new MultiQueue<>(threads, stickiness);
    }
  }
}
