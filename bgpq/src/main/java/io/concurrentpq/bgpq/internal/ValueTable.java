package io.concurrentpq.bgpq.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Holds the values, so that only indexes move through a heap and its moves need no collector
 * barriers. Its owner's lock guards it.
 *
 * <p>A cursor sweeps the table for free indexes, and at least a third is kept free. A free list
 * would reuse indexes at random and dirty one collector card per insert; a sweep fills a card at a
 * time.
 */
final class ValueTable {
  private static final int PAGE_BITS = 16;
  private static final int PAGE = 1 << PAGE_BITS;
  private static final int BLOCK = Long.SIZE;

  /** A table no larger than this is not worth shrinking. */
  private static final int SMALL = 1024;

  /** The first page doubles up to the full size; after that the table grows by whole pages. */
  private @Nullable Object[][] pages = {new Object[BLOCK]};

  /** A bit for each index that is empty but still spoken for. */
  private long[] vacated = new long[1];

  private int capacity = BLOCK;
  private int used;

  /**
   * The first index of the block under the cursor, and a bit for each index known to be free there.
   */
  private int block;

  private long freeInBlock = -1;

  int capacity() {
    return capacity;
  }

  int put(Object value) {
    if (freeInBlock == 0) {
      if (used > capacity - capacity / 3) {
        grow();
      }
      sweep();
    }
    int index = store(value);
    used++;
    return index;
  }

  Object get(int index) {
    return requireNonNull(peek(index));
  }

  @Nullable Object peek(int index) {
    return pages[index >> PAGE_BITS][index & (PAGE - 1)];
  }

  private void replace(int index, @Nullable Object value) {
    pages[index >> PAGE_BITS][index & (PAGE - 1)] = value;
  }

  void free(int index) {
    replace(index, null);
    used--;
  }

  /**
   * Lets go of an index's value but keeps its number in use, until {@link #freeIfVacated}. It
   * stores null, because any other marker would dirty a collector card.
   */
  void vacate(int index) {
    replace(index, null);
    vacated[index / BLOCK] |= 1L << index;
  }

  /**
   * Returns 1 if it freed the index, and otherwise 0. It has no branch, and reads only the bitmap.
   */
  int freeIfVacated(int index) {
    int bit = (int) (vacated[index / BLOCK] >>> index) & 1;
    vacated[index / BLOCK] &= ~(1L << index);
    used -= bit;
    return bit;
  }

  boolean isSparse() {
    return used < capacity >> 4 && capacity > SMALL;
  }

  /**
   * Lowers the capacity, when no index is vacated. The caller then {@link #relocate}s every index
   * in use, and {@link #trim}s.
   */
  void beginShrink() {
    int wanted = Math.max(3 * used, SMALL);
    capacity = wanted < PAGE ? Integer.highestOneBit(wanted - 1) << 1 : (wanted + PAGE - 1) & -PAGE;
    block = 0;
    freeInBlock = 0;
  }

  /** Moves the index's value below the capacity if it is not there, and returns where it is. */
  int relocate(int index) {
    if (index < capacity) {
      return index;
    }
    Object value = get(index);
    replace(index, null);
    if (freeInBlock == 0) {
      sweep();
    }
    return store(value);
  }

  void trim() {
    vacated = new long[capacity / BLOCK];
    pages = Arrays.copyOf(pages, (capacity + PAGE - 1) >> PAGE_BITS);
    if (capacity < PAGE) {
      pages[0] = Arrays.copyOf(pages[0], capacity);
    }
  }

  private int store(Object value) {
    int index = block + Long.numberOfTrailingZeros(freeInBlock);
    replace(index, value);
    freeInBlock &= freeInBlock - 1;
    return index;
  }

  private void sweep() {
    long free = 0;
    while (free == 0) {
      block = block + BLOCK < capacity ? block + BLOCK : 0;
      @Nullable Object[] page = pages[block >> PAGE_BITS];
      int start = block & (PAGE - 1);
      for (int i = BLOCK - 1; i >= 0; i--) {
        free = 2 * free + (page[start + i] == null ? 1 : 0);
      }
      free &= ~vacated[block / BLOCK];
    }
    freeInBlock = free;
  }

  private void grow() {
    int blocks = (capacity + Math.min(capacity, PAGE)) / BLOCK;
    if (vacated.length < blocks) {
      vacated = Arrays.copyOf(vacated, blocks + blocks / 2);
    }
    if (capacity < PAGE) {
      pages[0] = Arrays.copyOf(pages[0], 2 * capacity);
      capacity *= 2;
      return;
    }
    int count = capacity >> PAGE_BITS;
    if (count == pages.length) {
      pages = Arrays.copyOf(pages, 2 * count);
    }
    pages[count] = new Object[PAGE];
    capacity += PAGE;
  }
}
