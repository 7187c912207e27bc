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
 * A thread-safe priority queue that is designed for inserting and removing entries in large
 * batches. It is a heap in which each node holds a sorted batch of entries, after the BGPQ design
 * of Chen, Hua, Jin and Zhang (2021).
 *
 * <pre>{@code
 * BatchedHeap<String> heap = BatchedHeap.create();
 * heap.insertAll(new long[] {3, 1, 2}, new String[] {"c", "a", "b"}, 0, 3);
 *
 * long[] keys = new long[2];
 * String[] values = new String[2];
 * int count = heap.deleteMin(keys, values, 0, 2); // 2, and values holds "a" and "b"
 * }</pre>
 *
 * <p>The heap is {@linkplain Consistency#LINEARIZABLE linearizable}. Inserting or removing a batch
 * of up to {@link #nodeCapacity()} entries is atomic. A larger batch is split into parts of that
 * size, and other threads' operations can take effect between the parts. A batch removal of any
 * size returns its entries in ascending key order.
 *
 * <p>Entries with equal keys are removed in an unspecified order. The heap holds at most
 * 2<sup>29</sup> entries. The memory consistency effects are those of {@link
 * io.concurrentpq.ConcurrentPQ}.
 *
 * <p>Operations take amortised O(log n) time for each entry. Most operations on a single entry
 * touch only the root. About one in {@code nodeCapacity} also merges a batch along one path of the
 * tree, which does not hold up operations on the root.
 *
 * <p>Removing an entry through its handle, or changing its key, leaves a stale entry in the heap.
 * Later operations discard stale entries one node at a time. {@code deleteMin} and {@code peek}
 * must skip all the stale entries ahead of the first live one, so a single call can be slow after a
 * great many neighbouring keys have been removed.
 *
 * @param <V> the type of the values
 * @see LongBatchedHeap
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

  /**
   * Creates an empty heap with the default settings.
   *
   * @param <V> the type of the values
   * @return the new heap
   * @throws IllegalArgumentException if the system property {@code io.concurrentpq.kernel} has an
   *     invalid value
   * @throws IllegalStateException if that property selects a kernel that is not available
   */
  public static <V> BatchedHeap<V> create() {
    return builder().build();
  }

  /**
   * Returns a new builder with the default settings.
   *
   * @return the builder
   * @throws IllegalArgumentException if the system property {@code io.concurrentpq.kernel} has an
   *     invalid value
   */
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

  /**
   * {@return the number of entries in a node, which is also the size of the largest atomic batch}
   */
  public int nodeCapacity() {
    return options.nodeCapacity();
  }

  /** {@return the strategy by which this heap inserts a full node} */
  public Insertion insertion() {
    return options.insertion();
  }

  /**
   * Returns the kernel that this heap uses to sort and merge. If the kernel was chosen
   * automatically, this is the one that the heap uses once it is large or heavily used.
   *
   * @return the kernel
   * @see Kernel#preferred()
   */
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

  /** Tests for emptiness without locking, so that polling consumers do not delay producers. */
  private boolean isPlainlyEmpty() {
    long stamp = heap.engine.rootLock.stamp();
    return heap.size() == 0 && heap.engine.rootLock.validate(stamp);
  }

  /**
   * A builder of {@link BatchedHeap} instances. A builder may be reused, but is not thread-safe.
   */
  public static final class Builder {
    private Options options = Options.defaults();

    private Builder() {}

    /**
     * Sets the number of entries in a node, which is also the size of the largest atomic batch. The
     * default is 1,024.
     *
     * @param nodeCapacity the number of entries
     * @return this builder
     * @throws IllegalArgumentException if {@code nodeCapacity} is not a power of two from 2 to
     *     4,096
     */
    public Builder nodeCapacity(int nodeCapacity) {
      options = options.with(nodeCapacity);
      return this;
    }

    /**
     * Sets the strategy by which the heap inserts a full node. The default is {@link
     * Insertion#TOP_DOWN}.
     *
     * @param insertion the strategy
     * @return this builder
     * @throws NullPointerException if {@code insertion} is null
     */
    public Builder insertion(Insertion insertion) {
      options = options.with(insertion);
      return this;
    }

    /**
     * Sets the kernel that the heap uses to sort and merge, whatever its size. By default, the
     * kernel is chosen as {@link Kernel#preferred()} describes.
     *
     * @param kernel the kernel
     * @return this builder
     * @throws NullPointerException if {@code kernel} is null
     */
    public Builder kernel(Kernel kernel) {
      options = options.with(kernel);
      return this;
    }

    /**
     * Creates an empty heap with this builder's settings.
     *
     * @param <V> the type of the values
     * @return the new heap
     * @throws IllegalStateException if the selected kernel is not {@linkplain Kernel#isAvailable
     *     available}
     */
    public <V> BatchedHeap<V> build() {
      StackCheck.ensureRoom();
      return new BatchedHeap<>(options);
    }
  }
}
