package io.concurrentpq.bgpq;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.bgpq.internal.Batches;
import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BatchedHeap} of {@code long} values, which holds no references and needs about 16 bytes
 * an entry. Its methods keep the contracts of their namesakes in {@link ConcurrentPQ}.
 *
 * <p>It is linearizable. A batch call of up to {@link #nodeCapacity()} entries is atomic. A longer
 * one is a series of such calls, and other threads' calls can take effect between them. The entries
 * of a batch delete of any length are in ascending order. Ties leave in any order. The limit is
 * 2<sup>29</sup> entries.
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

  /** Returns an empty heap with the default options. */
  public static LongBatchedHeap create() {
    return builder().build();
  }

  /** Returns a builder with the default options. */
  public static Builder builder() {
    return new Builder();
  }

  /** Adds an entry. */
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

  /** Adds the entries at {@code offset} to {@code offset + length - 1} of the two arrays. */
  public void insertAll(long[] keys, long[] values, int offset, int length) {
    StackCheck.ensureRoom();
    Checks.range(keys.length, values.length, offset, length);
    batches.insertAll(keys, values, offset, length);
  }

  /** Removes and returns an entry with the smallest key, or returns null if the heap is empty. */
  public @Nullable LongEntry deleteMin() {
    StackCheck.ensureRoom();
    return front(true);
  }

  /** Moves up to {@code max} of the smallest entries to the arrays, and returns how many. */
  public int deleteMin(long[] keys, long[] values, int offset, int max) {
    StackCheck.ensureRoom();
    Checks.range(keys.length, values.length, offset, max);
    return isPlainlyEmpty() ? 0 : batches.deleteMin(keys, values, offset, max);
  }

  /** Returns an entry with the smallest key and leaves it queued, or null if the heap is empty. */
  public @Nullable LongEntry peek() {
    StackCheck.ensureRoom();
    return front(false);
  }

  /** Returns the number of entries. */
  public int size() {
    return engine.rootLock.sizeOf(engine);
  }

  /** Returns whether the heap is empty. */
  public boolean isEmpty() {
    return isPlainlyEmpty() || size() == 0;
  }

  /** Returns {@link Consistency#LINEARIZABLE}. */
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

  /** Keeps consumers that poll an empty heap off the lock that producers need. */
  private boolean isPlainlyEmpty() {
    long stamp = engine.rootLock.stamp();
    return engine.size() == 0 && engine.rootLock.validate(stamp);
  }

  /** Configures a {@link LongBatchedHeap}. */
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
    public LongBatchedHeap build() {
      StackCheck.ensureRoom();
      return new LongBatchedHeap(options);
    }
  }
}
