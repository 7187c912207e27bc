package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A winner tree over a fixed number of slots. Elements never move; each node names the slot of the
 * least element below it, so the root names the first.
 *
 * <p>A removal replays one path with one comparison a level, where a binary heap makes two. The
 * opponents on that path are known before any comparison, so their cache misses overlap, and only
 * slot numbers are written, which need no collector barrier.
 *
 * <p>If the comparator throws, the method that called it has changed nothing.
 */
final class Tournament<E> {
  private static final int NOBODY = -1;

  private final Comparator<? super E> comparator;
  private final @Nullable Object[] elements;

  /** Breaks ties, if they are FIFO. */
  private final long @Nullable [] arrivals;

  /**
   * The root is at 1, the children of n are at 2n and 2n + 1, and the second half is the leaves.
   */
  private final int[] winners;

  /** The capacity is a power of two. */
  Tournament(Comparator<? super E> comparator, boolean fifoTies, int capacity) {
    this.comparator = comparator;
    this.elements = new Object[capacity];
    this.arrivals = fifoTies ? new long[capacity] : null;
    this.winners = new int[2 * capacity];
    Arrays.fill(winners, NOBODY);
  }

  int capacity() {
    return elements.length;
  }

  /** Returns the slot of the first element, of which there must be one. */
  int champion() {
    return winners[1];
  }

  boolean isOccupied(int slot) {
    return elements[slot] != null;
  }

  @SuppressWarnings("unchecked")
  E element(int slot) {
    return (E) requireNonNull(elements[slot]);
  }

  long arrival(int slot) {
    return arrivals == null ? 0 : arrivals[slot];
  }

  /** Puts an element in an empty slot. */
  void add(int slot, E element, long arrival) {
    int top = leaf(slot);
    // An ancestor often has the winner just beaten, which needs no second comparison.
    int beaten = NOBODY;
    for (; top > 1; top >>= 1) {
      int rival = winners[top >> 1];
      if (rival != beaten && !precedes(element, arrival, element(rival), rival)) {
        break;
      }
      beaten = rival;
    }
    crown(slot, top);
    elements[slot] = element;
    if (arrivals != null) {
      arrivals[slot] = arrival;
    }
  }

  void remove(int slot) {
    withdraw(slot);
    elements[slot] = null;
  }

  void replace(int slot, E element, long arrival) {
    int top = withdraw(slot);
    try {
      add(slot, element, arrival);
    } catch (Throwable e) {
      crown(slot, top);
      throw e;
    }
  }

  /** Returns a copy with twice the slots, in which each element has the slot it has here. */
  Tournament<E> doubled() {
    Tournament<E> copy = new Tournament<>(comparator, arrivals != null, 2 * capacity());
    System.arraycopy(elements, 0, copy.elements, 0, capacity());
    if (arrivals != null) {
      System.arraycopy(arrivals, 0, copy.arrivals, 0, capacity());
    }
    // This tree becomes the new root's left subtree.
    copy.winners[1] = winners[1];
    for (int width = 1; width <= capacity(); width *= 2) {
      System.arraycopy(winners, width, copy.winners, 2 * width, width);
    }
    return copy;
  }

  /** Replays the matches that the slot won, without it, and returns the highest of them. */
  private int withdraw(int slot) {
    int top = champion() == slot ? 1 : highestWin(slot);
    int node = leaf(slot);
    int best = NOBODY;
    winners[node] = NOBODY;
    while (best == NOBODY && node > top) {
      best = winners[node ^ 1];
      node >>= 1;
      winners[node] = best;
    }
    if (node > top) {
      try {
        replay(node, top);
      } catch (Throwable e) {
        crown(slot, top);
        throw e;
      }
    }
    return top;
  }

  /** Carries a node's winner up to {@code top}, through a match at each level. */
  private void replay(int start, int top) {
    int best = winners[start];
    for (int node = start; node > top; node >>= 1) {
      int rival = winners[node ^ 1];
      if (rival != NOBODY) {
        // In this form C2 picks without a branch. Carrying the best element along stops that.
        best = precedes(element(rival), arrival(rival), element(best), best) ? rival : best;
      }
      winners[node >> 1] = best;
    }
  }

  private int highestWin(int slot) {
    int node = leaf(slot);
    while (node > 1 && winners[node >> 1] == slot) {
      node >>= 1;
    }
    return node;
  }

  /** Makes the slot the winner from its leaf up to {@code top}. */
  private void crown(int slot, int top) {
    for (int node = leaf(slot); node >= top; node >>= 1) {
      winners[node] = slot;
    }
  }

  private boolean precedes(E element, long arrival, E other, int otherSlot) {
    int order = comparator.compare(element, other);
    return (arrivals != null && order == 0) ? arrival < arrivals[otherSlot] : order < 0;
  }

  private int leaf(int slot) {
    return capacity() + slot;
  }
}
