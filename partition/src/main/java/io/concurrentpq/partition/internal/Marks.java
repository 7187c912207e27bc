package io.concurrentpq.partition.internal;

import java.util.IdentityHashMap;
import java.util.Map;

/** A set of places, as a bitmap for each leaf that has any. */
final class Marks {
  private final Map<Leaf, long[]> bitmaps;
  private final Leaf[] pages;

  /** The places can lie only in these pages. */
  Marks(Leaf[] pages) {
    this.pages = pages;
    this.bitmaps = pages.length == 0 ? Map.of() : new IdentityHashMap<>(pages.length);
  }

  static Marks none() {
    return new Marks(new Leaf[0]);
  }

  static boolean has(long[] bitmap, int index) {
    return bitmap.length != 0 && (bitmap[index / Long.SIZE] & (1L << index)) != 0;
  }

  /** Returns the leaf's bitmap, which is empty if it has no mark. */
  long[] of(Leaf leaf) {
    return bitmaps.getOrDefault(leaf, Leaf.NO_KEYS);
  }

  /** Returns a bitmap for the caller to mark a leaf's places in. */
  long[] start(Leaf leaf) {
    long[] bitmap = new long[leaf.count / Long.SIZE + 1];
    bitmaps.put(leaf, bitmap);
    return bitmap;
  }

  /** The caller has headroom. */
  void vacateAll(Partition<?> partition) {
    for (Leaf leaf : pages) {
      long[] bitmap = of(leaf);
      for (int word = 0; word < bitmap.length; word++) {
        for (long bits = bitmap[word]; bits != 0; bits &= bits - 1) {
          partition.vacate(leaf, word * Long.SIZE + Long.numberOfTrailingZeros(bits), true);
        }
      }
    }
  }
}
