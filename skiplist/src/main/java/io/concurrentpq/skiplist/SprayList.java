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
 * A lock-free, relaxed skip-list queue whose deletes land at random near the front, so that they
 * seldom collide (Alistarh, Kopinsky, Li and Shavit, 2015). Tuned for p threads, a delete returns
 * one of the first O(p log p) entries or so; {@link #peek} looks at the true front.
 *
 * <p>Inserts and deletes take expected O(log n) time. The limit is 2<sup>29</sup> entries; it is
 * checked by sampling, so a few thousand more may get in.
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

  /** Returns an empty queue tuned for one thread per processor. */
  public static <V> SprayList<V> create() {
    return builder().build();
  }

  /** Returns a builder with the default options. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void insert(long key, V value) {
    list.insert(key, value);
  }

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

  /** Configures a {@link SprayList}. */
  public static final class Builder {
    private int threads = ThreadCells.defaultThreads();

    private Builder() {}

    /**
     * Sets how many threads will delete at once, from 1 to 4,096. The default is one per processor.
     */
    public Builder threads(int count) {
      threads = Checks.between("threads", count, 1, ThreadCells.MAX_THREADS);
      return this;
    }

    /** Returns an empty queue. */
    public <V> SprayList<V> build() {
      return new SprayList<>(threads);
    }
  }
}
