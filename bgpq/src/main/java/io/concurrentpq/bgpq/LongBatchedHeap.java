package io.concurrentpq.bgpq;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.bgpq.internal.Batches;
import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import org.jspecify.annotations.Nullable;

/**
 * A version of {@link BatchedHeap} for primitive {@code long} values. It holds no object
 * references, and needs about 16 bytes for each entry. It does not support handles. It does not
 * implement {@link ConcurrentPQ}, but has the same methods with {@code long} in place of the value
 * type.
 *
 * <pre>{@code
 * LongBatchedHeap heap = LongBatchedHeap.create();
 * heap.insertAll(new long[] {3, 1, 2}, new long[] {30, 10, 20}, 0, 3);
 * LongEntry first = heap.deleteMin(); // key 1, value 10
 * }</pre>
 *
 * <p>The heap is thread-safe and {@linkplain Consistency#LINEARIZABLE linearizable}. Inserting or
 * removing a batch of up to {@link #nodeCapacity()} entries is atomic. A larger batch is split into
 * parts of that size, and other threads' operations can take effect between the parts.
 *
 * <p>Every {@code long} is a valid key, and entries with equal keys are removed in an unspecified
 * order. The heap holds at most 2<sup>29</sup> entries. No method waits for an entry to arrive.
 *
 * <p>Memory consistency effects: what a thread does before it inserts an entry
 * <i>happens-before</i> what another thread does after it receives that entry from {@code
 * deleteMin} or {@code peek}.
 */
public final class LongBatchedHeap {
  private final Options options;
  private final Engine engine;
  private final Batches<long[]> batches;

  private LongBatchedHeap(Options options) {
    this.options = options;
    this.engine = options.newEngine();
    this.batches = Batches.of(engine);
  }

  /**
   * Creates an empty heap with the default settings.
   *
   * @return the new heap
   * @throws IllegalArgumentException if the system property {@code io.concurrentpq.kernel} has an
   *     invalid value
   * @throws IllegalStateException if that property selects a kernel that is not available
   */
  public static LongBatchedHeap create() {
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

  /**
   * Inserts an entry.
   *
   * @param key the priority of the entry, where smaller keys are removed first
   * @param value the value of the entry
   * @throws IllegalStateException if the heap has reached its maximum size
   */
  public void insert(long key, long value) {
    StackCheck.ensureRoom();
    engine.lock();
    try {
      Checks.room(engine.size(), 1);
      engine.reserve();
      engine.add(key, value);
    } finally {
      engine.unlock();
    }
  }

  /**
   * Inserts a range of entries from two parallel arrays. The arrays are not modified. The insertion
   * is atomic if {@code length} is at most {@link #nodeCapacity()}.
   *
   * @param keys the keys of the entries
   * @param values the values of the entries, each at the same index as its key
   * @param offset the index of the first entry in both arrays
   * @param length the number of entries to insert
   * @throws IndexOutOfBoundsException if {@code offset} or {@code length} is negative, or the range
   *     extends past the end of either array
   * @throws NullPointerException if either array is null
   * @throws IllegalStateException if the heap reaches its maximum size
   */
  public void insertAll(long[] keys, long[] values, int offset, int length) {
    StackCheck.ensureRoom();
    Checks.range(keys.length, values.length, offset, length);
    batches.insertAll(keys, values, offset, length);
  }

  /**
   * Removes and returns an entry with the smallest key.
   *
   * @return the removed entry, or {@code null} if the heap is empty
   */
  public @Nullable LongEntry deleteMin() {
    StackCheck.ensureRoom();
    return front(true);
  }

  /**
   * Removes up to {@code max} entries with the smallest keys, and stores them in two parallel
   * arrays in ascending key order. The removal is atomic if {@code max} is at most {@link
   * #nodeCapacity()}.
   *
   * <p>If the JVM runs out of memory after at least one entry has been removed, this method returns
   * the number removed so far instead of throwing the error. Otherwise, a result less than {@code
   * max} means that the heap became empty.
   *
   * @param keys the array that receives the keys
   * @param values the array that receives the values
   * @param offset the index at which to store the first entry in both arrays
   * @param max the maximum number of entries to remove
   * @return the number of entries removed and stored
   * @throws IndexOutOfBoundsException if {@code offset} or {@code max} is negative, or {@code
   *     offset + max} exceeds the length of either array
   * @throws NullPointerException if either array is null
   */
  public int deleteMin(long[] keys, long[] values, int offset, int max) {
    StackCheck.ensureRoom();
    Checks.range(keys.length, values.length, offset, max);
    return isPlainlyEmpty() ? 0 : batches.deleteMin(keys, values, offset, max);
  }

  /**
   * Returns an entry with the smallest key, without removing it.
   *
   * @return the entry, or {@code null} if the heap is empty
   */
  public @Nullable LongEntry peek() {
    StackCheck.ensureRoom();
    return front(false);
  }

  /** {@return the number of entries in this heap} */
  public int size() {
    return engine.rootLock.sizeOf(engine);
  }

  /** {@return whether this heap contains no entries} */
  public boolean isEmpty() {
    return isPlainlyEmpty() || size() == 0;
  }

  /**
   * Returns how strictly this heap keeps its entries in key order.
   *
   * @return {@link Consistency#LINEARIZABLE}
   */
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

  private @Nullable LongEntry front(boolean remove) {
    if (isPlainlyEmpty()) {
      return null;
    }
    engine.lock();
    try {
      if (!engine.exposeMin()) {
        return null;
      }
      LongEntry entry = new LongEntry(engine.key(0), engine.payload(0));
      if (remove) {
        engine.dropMin();
      }
      return entry;
    } finally {
      engine.unlock();
    }
  }

  /** Tests for emptiness without locking, so that polling consumers do not delay producers. */
  private boolean isPlainlyEmpty() {
    long stamp = engine.rootLock.stamp();
    return engine.size() == 0 && engine.rootLock.validate(stamp);
  }

  /**
   * A builder of {@link LongBatchedHeap} instances. A builder may be reused, but is not
   * thread-safe.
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
     * @return the new heap
     * @throws IllegalStateException if the selected kernel is not {@linkplain Kernel#isAvailable
     *     available}
     */
    public LongBatchedHeap build() {
      StackCheck.ensureRoom();
      return new LongBatchedHeap(options);
    }
  }
}
