package io.concurrentpq.partition.internal;

import io.concurrentpq.partition.internal.directory.PositionSet;
import java.util.Arrays;

/**
 * The order of a comparing front: a winner tree over the indexes of a leaf. Entries never move;
 * each match names the least entry below it, so the top one names the first.
 *
 * <p>A removal replays one path with one comparison a level, where a binary heap makes two. The
 * opponents on that path are known before any comparison, so their cache misses overlap, and only
 * numbers are written, which need no collector barrier.
 *
 * <p>A method that throws has changed nothing.
 */
final class Tournament<V> {
  static final int NOBODY = -1;

  private final ComparingPartition<V> owner;
  private Leaf leaf;
  private final int capacity;

  /** The top is at 1, below n are 2n and 2n + 1, and the second half is the entries themselves. */
  private final int[] winners;

  /** A stack of the gaps below the leaf's count. Its height is the leaf's dead. */
  private final short[] gaps;

  /**
   * Plays all matches among a leaf's entries, and changes nothing in it.
   *
   * @param capacity a power of two from 2 that covers the leaf's count
   */
  Tournament(ComparingPartition<V> owner, Leaf leaf, int capacity, PositionSet absent) {
    this.owner = owner;
    this.leaf = leaf;
    this.capacity = capacity;
    winners = new int[2 * capacity];
    gaps = new short[capacity];
    Arrays.fill(winners, NOBODY);
    long[] marked = absent.of(leaf);
    int height = 0;
    for (int index = 0; index < leaf.count; index++) {
      if (leaf.items[index] == null || PositionSet.has(marked, index)) {
        gaps[height++] = (short) index;
      } else {
        winners[capacity + index] = index;
      }
    }
    playAll();
  }

  /** Makes a copy with twice the room, without a comparison. The other has no gaps. */
  Tournament(Tournament<V> full) {
    owner = full.owner;
    leaf = full.leaf;
    capacity = 2 * full.capacity;
    winners = new int[2 * capacity];
    gaps = new short[capacity];
    Arrays.fill(winners, NOBODY);
    winners[1] = full.winners[1];
    for (int width = 1; width < capacity; width *= 2) {
      System.arraycopy(full.winners, width, winners, 2 * width, width);
    }
  }

  /** Reuses an empty tournament for a leaf that has no gaps and fits. */
  void reload(Leaf next) {
    Leaf spent = leaf;
    leaf = next;
    try {
      for (int index = 0; index < next.count; index++) {
        winners[capacity + index] = index;
      }
      playAll();
    } catch (Throwable e) {
      leaf = spent;
      Arrays.fill(winners, NOBODY);
      throw e;
    }
  }

  int capacity() {
    return capacity;
  }

  /** Returns the index of the first entry, or {@link #NOBODY}. */
  int champion() {
    return winners[1];
  }

  /** Adds an entry, for which there is room, and returns its hint. */
  int add(long arrival, Object value, Object item) {
    int[] winners = this.winners;
    Leaf leaf = this.leaf;
    int index = leaf.dead == 0 ? leaf.count : gaps[leaf.dead - 1];
    int hint = PositionHints.of(leaf, index);
    int top = capacity + index;
    // A higher match often has the winner just beaten, which needs no second comparison.
    for (int beaten = NOBODY; top > 1; top >>= 1) {
      int rival = winners[top >> 1];
      if (rival != beaten && owner.compare(arrival, value, leaf, rival) >= 0) {
        break;
      }
      beaten = rival;
    }
    for (int match = capacity + index; match >= top; match >>= 1) {
      winners[match] = index;
    }
    leaf.items[index] = item;
    if (leaf.keys.length != 0) {
      leaf.keys[index] = arrival;
    }
    if (leaf.dead == 0) {
      leaf.count++;
    } else {
      leaf.dead--;
    }
    return hint;
  }

  /** Replays the matches that an entry won, without it, and vacates its position. */
  void remove(int index, boolean leaving) {
    int[] winners = this.winners;
    int start = capacity + index;
    int top = winners[1] == index ? 1 : start;
    while (top > 1 && winners[top >> 1] == index) {
      top >>= 1;
    }
    int match = start;
    winners[match] = NOBODY;
    for (int best = NOBODY; best == NOBODY && match > top; match >>= 1) {
      best = winners[match ^ 1];
      winners[match >> 1] = best;
    }
    try {
      replay(match, top);
      owner.vacate(leaf, index, leaving);
    } catch (Throwable e) {
      for (match = start; match >= top; match >>= 1) {
        winners[match] = index;
      }
      throw e;
    }
    gaps[leaf.dead - 1] = (short) index;
  }

  private void playAll() {
    for (int match = capacity - 1; match > 0; match--) {
      int left = winners[2 * match];
      int right = winners[2 * match + 1];
      winners[match] = left == NOBODY || (right != NOBODY && beats(right, left)) ? right : left;
    }
  }

  /** Carries a match's winner up to {@code top}. */
  private void replay(int start, int top) {
    int[] winners = this.winners;
    int best = winners[start];
    for (int match = start; match > top; match >>= 1) {
      int rival = winners[match ^ 1];
      if (rival != NOBODY) {
        // In this form C2 picks without a branch. Carrying the best value along stops that.
        best = beats(rival, best) ? rival : best;
      }
      winners[match >> 1] = best;
    }
  }

  private boolean beats(int index, int other) {
    return owner.compare(leaf, index, other) < 0;
  }
}
