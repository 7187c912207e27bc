package io.concurrentpq.worklist;

import io.concurrentpq.Entry;
import org.jspecify.annotations.Nullable;

/**
 * The sub-queues of a relaxed queue. A shard publishes its size before it unlocks, so the queue is
 * empty if a scan finds every size zero and no shard is refilled during the scan.
 */
final class Shards<V> {
  static final int NONE = -1;

  private final Shard<V>[] shards;

  @SuppressWarnings("unchecked")
  Shards(int count) {
    shards = (Shard<V>[]) new Shard<?>[count];
    for (int shard = 0; shard < count; shard++) {
      shards[shard] = new Shard<>();
    }
  }

  int count() {
    return shards.length;
  }

  Shard<V> get(int shard) {
    return shards[shard];
  }

  /** Returns the one with the smaller published key, or {@link #NONE} if both look empty. */
  int better(int a, int b) {
    if (shards[b].isEmpty()) {
      return shards[a].isEmpty() ? NONE : a;
    }
    return shards[a].isEmpty() || shards[b].minKey < shards[a].minKey ? b : a;
  }

  /**
   * Returns the first entry of the shard with the smallest key. It waits if that shard is locked,
   * because skipping it could make the queue look empty.
   */
  @Nullable Entry<V> front(boolean remove) {
    while (true) {
      Shard<V> best = null;
      for (Shard<V> shard : shards) {
        // Not better(), which would drop a best that has emptied, and with it those that it beat.
        if (!shard.isEmpty() && (best == null || shard.minKey < best.minKey)) {
          best = shard;
        }
      }
      if (best == null && isEmpty()) {
        return null;
      }
      Entry<V> entry = best == null ? null : best.front(remove);
      if (entry != null) {
        return entry;
      }
    }
  }

  /**
   * Repeats the scan if a shard was refilled meanwhile. One pass could miss an entry that is added
   * to a shard already scanned, while the last entry of a later shard is removed.
   */
  boolean isEmpty() {
    int refilled;
    do {
      refilled = 0;
      for (Shard<V> shard : shards) {
        refilled -= shard.refills;
        if (!shard.isEmpty()) {
          return false;
        }
      }
      for (Shard<V> shard : shards) {
        refilled += shard.refills;
      }
    } while (refilled != 0);
    return true;
  }

  int size() {
    long size = 0;
    for (Shard<V> shard : shards) {
      size += shard.size;
    }
    return (int) Math.min(size, Integer.MAX_VALUE);
  }
}
