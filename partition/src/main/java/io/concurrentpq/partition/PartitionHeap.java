package io.concurrentpq.partition;

import static io.concurrentpq.partition.internal.Partition.NOWHERE;
import static java.util.Objects.requireNonNull;

import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.SmallStackCheck;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.TurnLock;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Node;
import org.jspecify.annotations.Nullable;

/**
 * A general-purpose, thread-safe priority queue from which both the smallest and the largest key
 * can be removed. It is the recommended implementation of {@link io.concurrentpq.ConcurrentPQ} and
 * {@link MutablePQ}.
 *
 * <pre>{@code
 * PartitionHeap<String> heap = PartitionHeap.create();
 * heap.insert(2, "b");
 * heap.insert(1, "a");
 * heap.insert(3, "c");
 * heap.deleteMin(); // key 1, value "a"
 * heap.deleteMax(); // key 3, value "c"
 * }</pre>
 *
 * <p>{@link #deleteMin()} removes entries with equal keys in first-in-first-out (FIFO) order. An
 * entry whose key is changed to a different value goes behind the entries that already have that
 * key. The heap holds at most 2<sup>29</sup> entries.
 *
 * <p>The heap is guarded by one lock, and is {@linkplain Consistency#LINEARIZABLE linearizable}.
 * The batch methods are not atomic. The memory consistency effects are those of {@link
 * io.concurrentpq.ConcurrentPQ}.
 *
 * <p>The heap partitions its entries by key into unsorted groups of at most 8,192, and sorts a
 * group only when its entries are about to be removed. An operation on one entry takes expected
 * amortised O(log n) time for any keys, and never processes more than a few groups.
 *
 * <p>A method that throws {@link StackOverflowError} or {@link OutOfMemoryError} leaves the heap
 * unchanged, except that {@link #insertAll} may have inserted some of its entries.
 *
 * @param <V> the type of the values
 */
public final class PartitionHeap<V> implements MutablePQ<V> {
  // One lock guards the partition, and every call takes effect while it holds that lock.

  /** A batch method releases the lock after this many entries, so that other threads can run. */
  private static final int BATCH = 1024;

  private final TurnLock lock = new TurnLock();
  private final KeyedPartition<V> partition;

  static {
    // Initialises that class, which would fail for good on a full stack or heap.
    SmallStackCheck.ensureRoom();
  }

  PartitionHeap(KeyedPartition<V> partition) {
    this.partition = partition;
  }

  /**
   * Creates an empty heap.
   *
   * @param <V> the type of the values
   * @return the new heap
   */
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

  /**
   * Returns the entry with the largest key, without removing it. Among equal keys, this is the
   * entry that {@link #deleteMin()} would remove last.
   *
   * @return the entry, or {@code null} if the heap is empty
   */
  public @Nullable Entry<V> peekMax() {
    return end(false, false);
  }

  /**
   * Removes and returns the entry with the largest key. Among equal keys, this is the entry that
   * {@link #deleteMin()} would remove last.
   *
   * @return the removed entry, or {@code null} if the heap is empty
   */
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
    SmallStackCheck.ensureRoom();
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
    SmallStackCheck.ensureRoom();
    Checks.value(key, value);
    lock.lock();
    try {
      partition.add(key, value, handle);
    } finally {
      lock.unlock();
    }
  }

  private @Nullable Entry<V> end(boolean first, boolean remove) {
    SmallStackCheck.ensureRoom();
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
    SmallStackCheck.ensureRoom();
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

  /** Tests for emptiness without locking, so that polling consumers do not delay producers. */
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
