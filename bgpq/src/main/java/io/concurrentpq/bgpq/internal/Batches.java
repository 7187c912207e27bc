package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.Run;

/**
 * Cuts batch calls into {@linkplain Blocks blocks}. The root lock is free between two blocks, so
 * the work that one thread's block causes in the tree overlaps with other threads' blocks.
 *
 * @param <A> the type of the caller's array of values
 */
public final class Batches<A> {
  private final Engine engine;
  private final Blocks<A> blocks;

  private Batches(Engine engine, Blocks<A> blocks) {
    this.engine = engine;
    this.blocks = blocks;
  }

  public static Batches<long[]> of(Engine engine) {
    return new Batches<>(engine, new LongBlocks(engine));
  }

  public static <V> Batches<V[]> of(ValueHeap<V> heap) {
    return new Batches<>(heap.engine, new ValueBlocks<>(heap));
  }

  public void insertAll(long[] keys, A values, int offset, int length) {
    int next = offset;
    int end = offset + length;
    for (; end - next >= engine.nodeCapacity; next += engine.nodeCapacity) {
      blocks.insertFull(keys, values, next);
    }
    if (next < end) {
      blocks.insertPartial(keys, values, next, end - next);
    }
  }

  /** Returns how many entries it has written, which are in ascending order. */
  public int deleteMin(long[] keys, A values, int offset, int max) {
    int count = blocks.delete(keys, values, offset, Math.min(max, engine.nodeCapacity));
    if (count == max || count < engine.nodeCapacity) {
      return count;
    }
    try {
      long[] spare = engine.spares.takeRun();
      Object spareValues = blocks.spareValues(spare);
      for (int taken = count; taken == engine.nodeCapacity && count < max; ) {
        int next = offset + count;
        taken = blocks.delete(keys, values, next, Math.min(max - count, engine.nodeCapacity));
        count += taken;
        mergeBlock(keys, values, offset, next, next + taken, spare, spareValues);
      }
      engine.spares.giveBack(spare);
    } catch (OutOfMemoryError e) {
      // Without the count, the entries already taken would be lost.
    }
    return count;
  }

  /**
   * Merges the block from {@code middle} to {@code end} with the entries before it. They are out of
   * order only if another thread has inserted smaller keys since the previous block.
   */
  private static void mergeBlock(
      long[] keys,
      Object values,
      int start,
      int middle,
      int end,
      long[] spare,
      Object spareValues) {
    if (middle == end || keys[middle - 1] <= keys[middle]) {
      return;
    }
    int early = BlockMerge.firstAbove(keys, middle, end, keys[middle - 1]) - middle;
    int spareKeys = Run.capacity(spare);
    System.arraycopy(keys, middle, spare, spareKeys, early);
    System.arraycopy(values, middle, spareValues, 0, early);
    int unmoved = middle;
    for (int i = early - 1; i >= 0; i--) {
      long key = spare[spareKeys + i];
      int index = unmoved == start ? start : BlockMerge.firstAbove(keys, start, unmoved, key);
      System.arraycopy(keys, index, keys, index + i + 1, unmoved - index);
      System.arraycopy(values, index, values, index + i + 1, unmoved - index);
      keys[index + i] = key;
      System.arraycopy(spareValues, i, values, index + i, 1);
      unmoved = index;
    }
  }
}
