package io.concurrentpq.worklist;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Fields;
import io.concurrentpq.internal.WordLock;
import io.concurrentpq.partition.internal.KeyedPartition;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A sequential sub-queue under its own lock. Before it unlocks, it publishes its size and smallest
 * key.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Only the holder of the lock writes.
final class Shard<V> extends WordLock {
  private static final VarHandle MIN_KEY =
      Fields.handle(MethodHandles.lookup(), "minKey", long.class);
  private static final VarHandle SIZE = Fields.handle(MethodHandles.lookup(), "size", int.class);

  /** Means nothing if the shard is empty. */
  volatile long minKey;

  volatile int size;

  /** Counts the inserts into an empty shard, each after its size. */
  volatile int refills;

  @GuardedBy("this")
  private final KeyedPartition<V> entries = new KeyedPartition<>();

  /** The collector may put another shard right behind this one. */
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7, pad8, pad9, padA, padB, padC, padD;

  Shard() {
    // Links the two calls, which needs memory, before any entry depends on them.
    publishMinKey(0);
    publishSize(0);
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Returns false if the lock is busy and the caller would not {@code wait}. */
  boolean insert(long key, V value, boolean wait) {
    if (wait) {
      lock();
    } else if (!tryLock()) {
      return false;
    }
    try {
      int larger = size + 1;
      entries.add(key, value, null);
      if (larger == 1 || key < minKey) {
        publishMinKey(key);
      }
      publishSize(larger);
      if (larger == 1) {
        // Volatile: a scan that starts after this insert has returned must not still read zero.
        refills++;
      }
      return true;
    } finally {
      unlock();
    }
  }

  /** Waits for the lock, and returns the smallest entry, if any. */
  @Nullable Entry<V> front(boolean remove) {
    return front(remove, true, Long.MAX_VALUE);
  }

  /** Takes the smallest entry, unless the lock is busy or the published key is above the limit. */
  @Nullable Entry<V> tryTake(long limit) {
    return front(true, false, limit);
  }

  private @Nullable Entry<V> front(boolean remove, boolean wait, long limit) {
    if (wait) {
      lock();
    } else if (!tryLock()) {
      return null;
    }
    try {
      int smaller = size - 1;
      if (smaller < 0 || minKey > limit) {
        return null;
      }
      long position = entries.first();
      Entry<V> entry = new Entry<>(entries.keyAt(position), entries.valueAt(position));
      if (remove) {
        entries.removeAt(position);
        if (smaller > 0) {
          publishMinKey(entries.keyAt(entries.first()));
        }
        publishSize(smaller);
      }
      return entry;
    } finally {
      unlock();
    }
  }

  private void publishMinKey(long key) {
    MIN_KEY.setOpaque(this, key);
  }

  private void publishSize(int entries) {
    SIZE.setRelease(this, entries);
  }
}
