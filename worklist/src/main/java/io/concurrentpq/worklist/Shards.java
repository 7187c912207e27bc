package io.concurrentpq.worklist;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Seats;
import io.concurrentpq.internal.WordLock;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The sub-queues of a relaxed queue, with the smallest key and the size of each published in a
 * padded array, where they can be read without a lock. An entry never moves between shards, and a
 * shard publishes before it unlocks; so a scan that finds every size zero proves the queue empty.
 */
final class Shards<V> {
  static final int NONE = -1;

  private final Shard<V>[] shards;
  private final AtomicLongArray heads;

  @SuppressWarnings("unchecked")
  Shards(int count) {
    shards = (Shard<V>[]) new Shard<?>[count + Shard.PADDING];
    for (int shard = 0; shard < count; shard++) {
      shards[shard] = new Shard<>();
    }
    heads = new AtomicLongArray((count + 1) * Seats.STRIDE);
  }

  int count() {
    return shards.length - Shard.PADDING;
  }

  WordLock lock(int shard) {
    return shards[shard];
  }

  boolean isEmpty(int shard) {
    return heads.get(head(shard) + 1) == 0;
  }

  /** Returns the published smallest key, which means nothing if the shard is empty. */
  long minKey(int shard) {
    return heads.getOpaque(head(shard));
  }

  /** Returns the one with the smaller published key, or {@link #NONE} if both look empty. */
  int better(int a, int b) {
    if (isEmpty(b)) {
      return isEmpty(a) ? NONE : a;
    }
    return isEmpty(a) || minKey(b) < minKey(a) ? b : a;
  }

  /** Inserts into a shard that the caller has locked, and unlocks it. */
  void insertAndUnlock(int shard, long key, V value) {
    Shard<V> locked = shards[shard];
    try {
      locked.insert(key, value);
      publish(shard, locked);
    } finally {
      locked.unlock();
    }
  }

  /** Returns the smallest entry, if any, of a shard that the caller has locked, and unlocks it. */
  @Nullable Entry<V> frontAndUnlock(int shard, boolean remove) {
    Shard<V> locked = shards[shard];
    try {
      if (locked.size() == 0) {
        return null;
      }
      Entry<V> entry = locked.min();
      if (remove) {
        locked.dropMin();
        publish(shard, locked);
      }
      return entry;
    } finally {
      locked.unlock();
    }
  }

  /**
   * Scans every shard, and waits for the best if it is locked: skipping it could fake emptiness.
   */
  @Nullable Entry<V> front(boolean remove) {
    while (true) {
      int best = NONE;
      for (int shard = 0; shard < count(); shard++) {
        // Not better(), which would drop a best that has emptied, and with it those that it beat.
        if (!isEmpty(shard) && (best == NONE || minKey(shard) < minKey(best))) {
          best = shard;
        }
      }
      if (best == NONE) {
        return null;
      }
      lock(best).lock();
      Entry<V> entry = frontAndUnlock(best, remove);
      if (entry != null) {
        return entry;
      }
    }
  }

  boolean isEmpty() {
    for (int shard = 0; shard < count(); shard++) {
      if (!isEmpty(shard)) {
        return false;
      }
    }
    return true;
  }

  int size() {
    long size = 0;
    for (int shard = 0; shard < count(); shard++) {
      size += heads.get(head(shard) + 1);
    }
    return (int) Math.min(size, Integer.MAX_VALUE);
  }

  private void publish(int shard, Shard<V> locked) {
    int size = locked.size();
    if (size > 0) {
      heads.setOpaque(head(shard), locked.minKey());
    }
    if (size == 1) {
      // Volatile: a scan that starts after this insert has returned must not still read zero.
      heads.set(head(shard) + 1, size);
    } else {
      heads.setRelease(head(shard) + 1, size);
    }
  }

  private static int head(int shard) {
    return (shard + 1) * Seats.STRIDE;
  }
}
