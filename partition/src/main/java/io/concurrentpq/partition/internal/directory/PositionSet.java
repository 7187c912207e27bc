package io.concurrentpq.partition.internal.directory;

import java.util.IdentityHashMap;
import java.util.Map;

/** A set of positions, as a bitmap for each leaf that has any. */
public final class PositionSet {
  private static final long[] NO_BITS = {};

  private final Map<LeafHeader, long[]> bitmaps;

  /** Makes an empty set, whose positions may lie in so many leaves. */
  public PositionSet(int leaves) {
    this.bitmaps = leaves == 0 ? Map.of() : new IdentityHashMap<>(leaves);
  }

  public static PositionSet none() {
    return new PositionSet(0);
  }

  public static boolean has(long[] bitmap, int index) {
    return bitmap.length != 0 && (bitmap[index / Long.SIZE] & (1L << index)) != 0;
  }

  /** Returns the leaf's bitmap, which is empty if it has no mark. */
  public long[] of(LeafHeader leaf) {
    return bitmaps.getOrDefault(leaf, NO_BITS);
  }

  /** Returns a bitmap for the caller to mark a leaf's positions in. */
  public long[] start(LeafHeader leaf, int positions) {
    long[] bitmap = new long[positions / Long.SIZE + 1];
    bitmaps.put(leaf, bitmap);
    return bitmap;
  }
}
