package io.concurrentpq.worklist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import org.jspecify.annotations.Nullable;

/**
 * A relaxed queue for many cores: two sub-queues per thread, of which an insert uses a random one
 * and a delete the better of two (Rihani, Sanders and Dementiev, 2015, as engineered by Williams
 * and Sanders).
 *
 * <p>With n sub-queues and no stickiness, a delete passes over about 5n/6 smaller entries on
 * average. {@linkplain Builder#stickiness Stickiness} trades more of that for speed. {@link #peek}
 * scans all the sub-queues for the smallest key. The limit is 2<sup>29</sup> entries in each
 * sub-queue.
 *
 * @param <V> the type of the values
 */
public final class MultiQueue<V> extends ShardedQueue<V> implements ConcurrentPQ<V> {
  /*
   * A call takes effect under the lock of one shard, and holds no other. It only tries that lock, and
   * on failure picks again. A thread's cell holds hints only: which pair of shards it sticks to, and for
   * how many more calls.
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

  /** Returns an empty queue tuned for one thread per processor. */
  public static <V> MultiQueue<V> create() {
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
    int cell = startCall();
    int picks = 1;
    while (!shards.get(pick(cell, cells.random(cell) & 1)).insert(key, value, picks++ == PICKS)) {
      moveAway(cell);
    }
  }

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

  /** Configures a {@link MultiQueue}. */
  public static final class Builder {
    private int threads = ThreadCells.defaultThreads();
    private int stickiness = 256;

    private Builder() {}

    /**
     * Sets how many threads will run at once, from 1 to 4,096. The default is one per processor.
     */
    public Builder threads(int count) {
      threads = Checks.between("threads", count, 1, ThreadCells.MAX_THREADS);
      return this;
    }

    /**
     * Sets for how many calls a thread keeps its two sub-queues, from 1 to 65,536. That keeps them
     * in its core's cache, and raises the rank error in proportion. 1 is no stickiness; the default
     * is 256.
     */
    public Builder stickiness(int calls) {
      stickiness = Checks.between("stickiness", calls, 1, 1 << 16);
      return this;
    }

    /** Returns an empty queue. */
    public <V> MultiQueue<V> build() {
      return new MultiQueue<>(threads, stickiness);
    }
  }
}
