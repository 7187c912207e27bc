package io.concurrentpq.partition.internal.directory;

import io.concurrentpq.partition.internal.order.Bits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The ranked leaves with their lower bounds, highest first, so that the lowest leaves at no cost. A
 * bound is a key or, under a comparator, the leaf's own least value.
 *
 * @param <L> the type of the leaves
 */
public final class LeafIndex<L extends LeafHeader> {
  private static final long[] NO_KEYS = {};
  private static final Object[] NO_VALUES = {};

  public L[] leaves;
  public long[] keys = NO_KEYS;
  public @Nullable Object[] values = NO_VALUES;
  public int count;

  /** The empty array gives {@link #leaves} its type. */
  public LeafIndex(L[] none) {
    leaves = none;
  }

  public L lowest() {
    return leaves[count - 1];
  }

  /** Allocates what the next {@link #insert} needs, and gives back what has long been spare. */
  public void reserve() {
    if (count == leaves.length || 8 * count + 64 < leaves.length) {
      int capacity = 2 * count + 4;
      long[] newKeys = Arrays.copyOf(keys, capacity);
      @Nullable Object[] newValues = Arrays.copyOf(values, capacity);
      leaves = Arrays.copyOf(leaves, capacity);
      keys = newKeys;
      values = newValues;
    }
  }

  public void insert(int rank, L leaf, long key, @Nullable Object value) {
    shift(rank, rank + 1, value != null);
    leaves[rank] = leaf;
    keys[rank] = key;
    values[rank] = value;
    leaf.ranked = true;
    count++;
  }

  @SuppressWarnings("NullAway") // What lies past the count is never read.
  public void remove(int rank) {
    leaves[rank].ranked = false;
    shift(rank + 1, rank, values[rank] != null);
    count--;
    leaves[count] = null;
    values[count] = null;
  }

  public void setBound(int rank, long key, @Nullable Object value) {
    keys[rank] = key;
    values[rank] = value;
  }

  /** Searches from both ends, where most changes are. */
  public int rankOf(L leaf) {
    int high = 0;
    int low = count - 1;
    while (leaves[high] != leaf && leaves[low] != leaf) {
      high++;
      low--;
    }
    return leaves[high] == leaf ? high : low;
  }

  /** Returns the rank of the highest leaf whose bound is not above the key. There is one. */
  public int rankFor(long key) {
    int rank = 0;
    for (int span = count; span > 1; span -= span >> 1) {
      int half = span >> 1;
      rank += half & -Bits.below(key, keys[rank + half - 1]);
    }
    return rank;
  }

  /** As {@link #rankFor} for many keys. Four searches go in step, so that the loads overlap. */
  public void ranksFor(long[] wanted, int length, int[] ranks) {
    long[] bounds = keys;
    long top = bounds[0];
    // With the keys capped at the highest bound, no difference overflows unless the bounds' does.
    int grouped = top - bounds[count - 1] < 0 ? 0 : length & -4;
    for (int i = 0; i < grouped; i += 4) {
      long first = Math.min(wanted[i], top);
      long second = Math.min(wanted[i + 1], top);
      long third = Math.min(wanted[i + 2], top);
      long fourth = Math.min(wanted[i + 3], top);
      int a = 0;
      int b = 0;
      int c = 0;
      int d = 0;
      for (int span = count; span > 1; span -= span >> 1) {
        int half = span >> 1;
        a += half & (int) ((first - bounds[a + half - 1]) >> 63);
        b += half & (int) ((second - bounds[b + half - 1]) >> 63);
        c += half & (int) ((third - bounds[c + half - 1]) >> 63);
        d += half & (int) ((fourth - bounds[d + half - 1]) >> 63);
      }
      ranks[i] = a;
      ranks[i + 1] = b;
      ranks[i + 2] = c;
      ranks[i + 3] = d;
    }
    for (int i = grouped; i < length; i++) {
      ranks[i] = rankFor(wanted[i]);
    }
  }

  private void shift(int from, int to, boolean withValues) {
    System.arraycopy(leaves, from, leaves, to, count - from);
    System.arraycopy(keys, from, keys, to, count - from);
    if (withValues) {
      System.arraycopy(values, from, values, to, count - from);
    }
  }
}
