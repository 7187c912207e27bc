package io.concurrentpq.bgpq;

import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.bgpq.internal.SlotHandle;
import io.concurrentpq.bgpq.internal.ValueHeap;
import io.concurrentpq.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * A linearizable heap whose nodes hold sorted batches of entries (BGPQ: Chen, Hua, Jin and Zhang,
 * 2021).
 *
 * <p>A batch call of up to {@link #nodeCapacity()} entries is atomic, and a batch delete comes out
 * ascending. Ties leave in any order. The limit is 2<sup>29</sup> entries.
 *
 * <p>Every call but {@code size} takes amortised O(log n) time. Most touch only the root; about one
 * in {@code nodeCapacity} also merges a batch along one path of the tree, beside other calls. A
 * call that leaves more cancelled entries than live ones, or the storage nearly empty, compacts it
 * in O(n), and holds up the others meanwhile. {@code PartitionHeap} has no such pause.
 *
 * @param <V> the type of the values
 */
public final class BatchedHeap<V> implements MutablePQ<V> {
  private final Settings settings;
  private final Engine engine;
  private final ValueHeap<V> heap;

  private BatchedHeap(Settings settings) {
    this.settings = settings;
    this.engine = settings.newEngine();
    this.heap = new ValueHeap<>(engine);
  }

  /** Returns an empty heap with the default settings. */
  public static <V> BatchedHeap<V> create() {
    return builder().build();
  }

  /** Returns a builder with the default settings. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void insert(long key, V value) {
    Checks.value(key, value);
    long free = engine.lock();
    try {
      heap.insert(key, value);
    } finally {
      try {
        engine.unlock();
      } catch (StackOverflowError e) {
        engine.lock.state = free;
      }
    }
  }

  @Override
  public void insertAll(long[] keys, V[] values, int offset, int length) {
    Checks.batch(keys, values, offset, length);
    for (int next = offset, end = offset + length; next < end; ) {
      int count = Math.min(end - next, nodeCapacity());
      long free = engine.lock();
      try {
        Checks.room(heap.size(), count);
        for (int stop = next + count; next < stop; next++) {
          heap.insert(keys[next], values[next]);
        }
      } finally {
        try {
          engine.unlock();
        } catch (StackOverflowError e) {
          engine.lock.state = free;
        }
      }
    }
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    return front(true);
  }

  @Override
  public int deleteMin(long[] keys, V[] values, int offset, int max) {
    Checks.range(keys.length, values.length, offset, max);
    if (isPlainlyEmpty()) {
      return 0;
    }
    int count = 0;
    long free = engine.lock();
    try {
      if (max > 1) {
        heap.reserveDeletes();
      }
      for (; count < max; count++) {
        V value = heap.minValue();
        if (value == null) {
          break;
        }
        values[offset + count] = value;
        keys[offset + count] = heap.minKey();
        heap.dropMin();
      }
      return count;
    } catch (StackOverflowError | OutOfMemoryError e) {
      // Without the count, the entries already taken would be lost.
      if (count == 0) {
        throw e;
      }
      return count;
    } finally {
      try {
        engine.unlock();
      } catch (StackOverflowError e) {
        engine.lock.state = free;
      }
    }
  }

  @Override
  public @Nullable Entry<V> peek() {
    return front(false);
  }

  @Override
  public Handle<V> add(long key, V value) {
    Checks.value(key, value);
    SlotHandle<V> handle = heap.newHandle(value);
    long free = engine.lock();
    try {
      heap.add(key, handle);
      return handle;
    } finally {
      try {
        engine.unlock();
      } catch (StackOverflowError e) {
        engine.lock.state = free;
      }
    }
  }

  @Override
  public boolean changeKey(Handle<V> handle, long key) {
    return rekey(heap.own(handle), key, true);
  }

  @Override
  public boolean decreaseKey(Handle<V> handle, long key) {
    return rekey(heap.own(handle), key, false);
  }

  @Override
  public boolean remove(Handle<V> handle) {
    SlotHandle<V> own = heap.own(handle);
    long free = engine.lock();
    try {
      if (!own.isQueued()) {
        return false;
      }
      heap.remove(own);
      return true;
    } finally {
      try {
        engine.unlock();
      } catch (StackOverflowError e) {
        engine.lock.state = free;
      }
    }
  }

  @Override
  public int size() {
    return engine.lock.sizeOf(heap);
  }

  @Override
  public boolean isEmpty() {
    return isPlainlyEmpty() || size() == 0;
  }

  @Override
  public Consistency consistency() {
    return Consistency.LINEARIZABLE;
  }

  /** Returns the number of entries in a node, which is also the largest atomic batch. */
  public int nodeCapacity() {
    return settings.nodeCapacity();
  }

  /** Returns how batches enter the tree. */
  public Insertion insertion() {
    return settings.insertion();
  }

  /** Returns the kernel that this heap runs on once it is large or much used. */
  public Kernel kernel() {
    return Kernel.orFastest(settings.kernel());
  }

  private @Nullable Entry<V> front(boolean remove) {
    if (isPlainlyEmpty()) {
      return null;
    }
    long free = engine.lock();
    try {
      V value = heap.minValue();
      if (value == null) {
        return null;
      }
      Entry<V> entry = new Entry<>(heap.minKey(), value);
      if (remove) {
        heap.dropMin();
      }
      return entry;
    } finally {
      try {
        engine.unlock();
      } catch (StackOverflowError e) {
        engine.lock.state = free;
      }
    }
  }

  private boolean rekey(SlotHandle<V> handle, long key, boolean mayRise) {
    long free = engine.lock();
    try {
      if (!handle.isQueued()) {
        return false;
      }
      if (key < handle.key() || (mayRise && key > handle.key())) {
        heap.changeKey(handle, key);
      }
      return true;
    } finally {
      try {
        engine.unlock();
      } catch (StackOverflowError e) {
        engine.lock.state = free;
      }
    }
  }

  /** Keeps consumers that poll an empty heap off the lock that producers need. */
  private boolean isPlainlyEmpty() {
    long stamp = engine.lock.stamp();
    return heap.size() == 0 && engine.lock.validate(stamp);
  }

  /** Configures a {@link BatchedHeap}. */
  public static final class Builder {
    private Settings settings = Settings.defaults();

    private Builder() {}

    /**
     * Sets the number of entries in a node. The default is 256.
     *
     * @throws IllegalArgumentException unless it is a power of two from 2 to 4,096
     */
    public Builder nodeCapacity(int nodeCapacity) {
      settings = settings.with(nodeCapacity);
      return this;
    }

    /** Sets how batches enter the tree. The default is {@link Insertion#TOP_DOWN}. */
    public Builder insertion(Insertion insertion) {
      settings = settings.with(insertion);
      return this;
    }

    /** Sets the kernel. The default is {@link Kernel#preferred()}. */
    public Builder kernel(Kernel kernel) {
      settings = settings.with(kernel);
      return this;
    }

    /**
     * Returns an empty heap.
     *
     * @throws IllegalStateException if the kernel is not available
     */
    public <V> BatchedHeap<V> build() {
      return new BatchedHeap<>(settings);
    }
  }
}
