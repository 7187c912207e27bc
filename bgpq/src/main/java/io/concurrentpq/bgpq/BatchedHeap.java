package io.concurrentpq.bgpq;

import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.bgpq.internal.Batches;
import io.concurrentpq.bgpq.internal.TableHandle;
import io.concurrentpq.bgpq.internal.ValueHeap;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import org.jspecify.annotations.Nullable;

/**
 * A linearizable heap whose nodes hold sorted batches of entries (BGPQ: Chen, Hua, Jin and Zhang,
 * 2021).
 *
 * <p>A batch call of up to {@link #nodeCapacity()} entries is atomic. A longer one is a series of
 * such calls, and other threads' calls can take effect between them. The entries of a batch delete
 * of any length are in ascending order. Ties leave in any order. The limit is 2<sup>29</sup>
 * entries.
 *
 * <p>Every call but {@code size} takes amortised O(log n) time for each entry. Most single calls
 * touch only the root; about one in {@code nodeCapacity} also merges a batch along one path of the
 * tree, while other calls go on. A removal or a key change leaves a cancelled entry behind. Later
 * calls clear those away a node at a time, and a delete skips any that are ahead of its entry.
 *
 * @param <V> the type of the values
 */
public final class BatchedHeap<V> implements MutablePQ<V> {
  private final Options options;
  private final ValueHeap<V> heap;
  private final Batches<V[]> batches;

  private BatchedHeap(Options options) {
    this.options = options;
    this.heap = new ValueHeap<>(options.newEngine());
    this.batches = Batches.of(heap);
  }

  /** Returns an empty heap with the default options. */
  public static <V> BatchedHeap<V> create() {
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
    heap.engine.lock();
    try {
      heap.insert(key, value);
    } finally {
      heap.engine.unlock();
    }
  }

  @Override
  public void insertAll(long[] keys, V[] values, int offset, int length) {
    StackCheck.ensureRoom();
    Checks.batch(keys, values, offset, length);
    batches.insertAll(keys, values, offset, length);
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    StackCheck.ensureRoom();
    return front(true);
  }

  @Override
  public int deleteMin(long[] keys, V[] values, int offset, int max) {
    StackCheck.ensureRoom();
    Checks.range(keys.length, values.length, offset, max);
    return isPlainlyEmpty() ? 0 : batches.deleteMin(keys, values, offset, max);
  }

  @Override
  public @Nullable Entry<V> peek() {
    StackCheck.ensureRoom();
    return front(false);
  }

  @Override
  public Handle<V> add(long key, V value) {
    StackCheck.ensureRoom();
    Checks.value(key, value);
    TableHandle<V> handle = heap.newHandle(value);
    heap.engine.lock();
    try {
      heap.add(key, handle);
      return handle;
    } finally {
      heap.engine.unlock();
    }
  }

  @Override
  public boolean changeKey(Handle<V> handle, long key) {
    StackCheck.ensureRoom();
    return rekey(heap.own(handle), key, true);
  }

  @Override
  public boolean decreaseKey(Handle<V> handle, long key) {
    StackCheck.ensureRoom();
    return rekey(heap.own(handle), key, false);
  }

  @Override
  public boolean remove(Handle<V> handle) {
    StackCheck.ensureRoom();
    TableHandle<V> own = heap.own(handle);
    heap.engine.lock();
    try {
      if (!own.isQueued()) {
        return false;
      }
      heap.remove(own);
      return true;
    } finally {
      heap.engine.unlock();
    }
  }

  @Override
  public int size() {
    return heap.engine.rootLock.sizeOf(heap);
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
    return options.nodeCapacity();
  }

  /** Returns how batches enter the tree. */
  public Insertion insertion() {
    return options.insertion();
  }

  /** Returns the kernel that this heap runs on once it is large or much used. */
  public Kernel kernel() {
    return Kernel.orFastest(options.kernel());
  }

  private @Nullable Entry<V> front(boolean remove) {
    if (isPlainlyEmpty()) {
      return null;
    }
    heap.engine.lock();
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
      heap.engine.unlock();
    }
  }

  private boolean rekey(TableHandle<V> handle, long key, boolean mayRise) {
    heap.engine.lock();
    try {
      if (!handle.isQueued()) {
        return false;
      }
      if (key < handle.key() || (mayRise && key > handle.key())) {
        heap.changeKey(handle, key);
      }
      return true;
    } finally {
      heap.engine.unlock();
    }
  }

  /** Keeps consumers that poll an empty heap off the lock that producers need. */
  private boolean isPlainlyEmpty() {
    long stamp = heap.engine.rootLock.stamp();
    return heap.size() == 0 && heap.engine.rootLock.validate(stamp);
  }

  /** Configures a {@link BatchedHeap}. */
  public static final class Builder {
    private Options options = Options.defaults();

    private Builder() {}

    /**
     * Sets the number of entries in a node. The default is 1,024.
     *
     * @throws IllegalArgumentException unless it is a power of two from 2 to 4,096
     */
    public Builder nodeCapacity(int nodeCapacity) {
      options = options.with(nodeCapacity);
      return this;
    }

    /** Sets how batches enter the tree. The default is {@link Insertion#TOP_DOWN}. */
    public Builder insertion(Insertion insertion) {
      options = options.with(insertion);
      return this;
    }

    /** Sets the kernel. The default is {@link Kernel#preferred()}. */
    public Builder kernel(Kernel kernel) {
      options = options.with(kernel);
      return this;
    }

    /**
     * Returns an empty heap.
     *
     * @throws IllegalStateException if the kernel is not available
     */
    public <V> BatchedHeap<V> build() {
      StackCheck.ensureRoom();
      return new BatchedHeap<>(options);
    }
  }
}
