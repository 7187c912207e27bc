package io.concurrentpq.partition;

import static io.concurrentpq.partition.internal.Partition.NOWHERE;
import static java.util.Objects.requireNonNull;

import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.TurnLock;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Node;
import org.jspecify.annotations.Nullable;

/**
 * A linearizable, double-ended queue with FIFO ties, which distributes its entries over short
 * unsorted leaves and sorts only those about to leave. It is the queue to start with.
 *
 * <p>Equal keys leave in the order of their arrival, and an entry whose key has changed counts as a
 * new arrival. A call takes expected amortised O(log n) time whatever the keys, and none on one
 * entry handles more than a few leaves of 8,192. The limit is 2<sup>29</sup> entries.
 *
 * <p>A call that throws {@link StackOverflowError} or {@link OutOfMemoryError} has changed nothing,
 * or is a batch insert that has made some of its inserts.
 *
 * @param <V> the type of the values
 */
public final class PartitionHeap<V> implements MutablePQ<V> {
  // One lock guards the partition, and every call takes effect while it holds that lock.

  /** A batch call lets others in after this many entries. */
  private static final int BATCH = 1024;

  private final TurnLock lock = new TurnLock();
  private final KeyedPartition<V> partition;

  PartitionHeap(KeyedPartition<V> partition) {
    this.partition = partition;
  }

  /** Returns an empty heap. */
  public static <V> PartitionHeap<V> create() {
    return new PartitionHeap<>(new KeyedPartition<>());
  }

  @Override
  public void insert(long key, V value) {
    insert(key, value, null);
  }

  @Override
  public Handle<V> add(long key, V value) {
    HeapHandle<V> handle = new HeapHandle<>(this);
    insert(key, value, handle);
    return handle;
  }

  @Override
  public void insertAll(long[] keys, V[] values, int offset, int length) {
    StackCheck.ensureRoom();
    Checks.batch(keys, values, offset, length);
    for (int next = offset, end = offset + length; next < end; ) {
      int stop = next + Math.min(end - next, BATCH);
      lock.lock();
      try {
        for (; next < stop; next++) {
          partition.add(keys[next], values[next], null);
        }
      } finally {
        lock.unlock();
      }
    }
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    return end(true, true);
  }

  @Override
  public int deleteMin(long[] keys, V[] values, int offset, int max) {
    StackCheck.ensureRoom();
    Checks.range(keys.length, values.length, offset, max);
    int count = 0;
    try {
      while (count < max && !isPlainlyEmpty()) {
        int stop = count + Math.min(max - count, BATCH);
        lock.lock();
        try {
          for (; count < stop; count++) {
            long position = partition.first();
            if (position == NOWHERE) {
              return count;
            }
            values[offset + count] = partition.valueAt(position);
            keys[offset + count] = partition.keyAt(position);
            partition.removeAt(position);
          }
        } finally {
          lock.unlock();
        }
      }
    } catch (OutOfMemoryError | ArrayStoreException e) {
      // Without the count, the entries already taken would be lost.
      if (count == 0) {
        throw e;
      }
    }
    return count;
  }

  @Override
  public @Nullable Entry<V> peek() {
    return end(true, false);
  }

  /** Returns the entry that would leave last and leaves it queued, or null if there is none. */
  public @Nullable Entry<V> peekMax() {
    return end(false, false);
  }

  /** Removes and returns the entry that would leave last, or returns null if there is none. */
  public @Nullable Entry<V> deleteMax() {
    return end(false, true);
  }

  @Override
  public boolean changeKey(Handle<V> handle, long key) {
    return rekey(handle, key, true);
  }

  @Override
  public boolean decreaseKey(Handle<V> handle, long key) {
    return rekey(handle, key, false);
  }

  @Override
  public boolean remove(Handle<V> handle) {
    StackCheck.ensureRoom();
    HeapHandle<V> own = own(handle);
    lock.lock();
    try {
      if (!own.isQueued()) {
        return false;
      }
      partition.removeAt(partition.positionOf(own));
      return true;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public int size() {
    return lock.sizeOf(partition);
  }

  @Override
  public boolean isEmpty() {
    return size() == 0;
  }

  @Override
  public Consistency consistency() {
    return Consistency.LINEARIZABLE;
  }

  private void insert(long key, V value, @Nullable HeapHandle<V> handle) {
    StackCheck.ensureRoom();
    Checks.value(key, value);
    lock.lock();
    try {
      partition.add(key, value, handle);
    } finally {
      lock.unlock();
    }
  }

  private @Nullable Entry<V> end(boolean first, boolean remove) {
    StackCheck.ensureRoom();
    if (isPlainlyEmpty()) {
      return null;
    }
    lock.lock();
    try {
      long position = first ? partition.first() : partition.last();
      if (position == NOWHERE) {
        return null;
      }
      Entry<V> entry = new Entry<>(partition.keyAt(position), partition.valueAt(position));
      if (remove) {
        partition.removeAt(position);
      }
      return entry;
    } finally {
      lock.unlock();
    }
  }

  private boolean rekey(Handle<V> handle, long key, boolean mayRise) {
    StackCheck.ensureRoom();
    HeapHandle<V> own = own(handle);
    lock.lock();
    try {
      if (!own.isQueued()) {
        return false;
      }
      if (key < own.key() || (mayRise && key > own.key())) {
        partition.replace(own, key, own.value());
      }
      return true;
    } finally {
      lock.unlock();
    }
  }

  private HeapHandle<V> own(Handle<V> handle) {
    if (handle instanceof HeapHandle<V> own && own.heap == this) {
      return own;
    }
    throw Checks.foreign(handle);
  }

  /** Keeps consumers that poll an empty heap off the lock that producers need. */
  private boolean isPlainlyEmpty() {
    long stamp = lock.stamp();
    return partition.size() == 0 && lock.validate(stamp);
  }

  private static final class HeapHandle<V> extends Node<V> implements Handle<V> {
    private final PartitionHeap<V> heap;

    HeapHandle(PartitionHeap<V> heap) {
      this.heap = heap;
    }

    @Override
    public V value() {
      return requireNonNull(value);
    }

    @Override
    public String toString() {
      return "Handle[key=" + key() + ", value=" + value + "]";
    }
  }
}
