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

  private int allocated = BLOCK;

  /** Values are stored below this index. It is less than {@link #allocated} during a shrink. */
  private int capacity = BLOCK;

  private int used;

  /**
   * The first index of the block under the cursor, and a bit for each index known to be free there.
   */
  private int block;

  private long freeInBlock = -1;

  /** Makes sure that the next {@code count} calls of {@link #put} allocate nothing. */
  void reserve(int count) {
    while (isCrowded(used + count)) {
      grow();
    }
  }

  int put(Object value) {
    if (freeInBlock == 0) {
      reserve(0);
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

  boolean isVacated(int index) {
    return (vacated[index / BLOCK] & 1L << index) != 0;
  }

  boolean isSparse() {
    return used < allocated >> 4 && allocated > SMALL;
  }

  /**
   * Lowers the capacity of a sparse table. The caller then {@link #relocate}s the values beyond it,
   * while the table stays in use, and calls {@link #finishShrink}.
   */
  void beginShrinkIfSparse() {
    if (!isSparse()) {
      return;
    }
    int wanted = Math.max(3 * used, SMALL);
    capacity = wanted < PAGE ? Integer.highestOneBit(wanted - 1) << 1 : (wanted + PAGE - 1) & -PAGE;
    block = 0;
    freeInBlock = 0;
  }

  boolean isBeyondCapacity(int index) {
    return index >= capacity;
  }

  /** Moves a value below the capacity, unless room has run short there, and returns its index. */
  int relocate(int index) {
    if (isCrowded(used)) {
      return index;
    }
    Object value = get(index);
    replace(index, null);
    if (freeInBlock == 0) {
      sweep();
    }
    return store(value);
  }

  /** Lets go of the storage beyond the capacity, if no index there is in use. */
  void finishShrink() {
    if (capacity == allocated || usedBelowCapacity() < used) {
      return;
    }
    long[] fewerBits = Arrays.copyOf(vacated, capacity / BLOCK);
    @Nullable Object[][] fewerPages = Arrays.copyOf(pages, (capacity + PAGE - 1) >> PAGE_BITS);
    if (capacity < PAGE) {
      fewerPages[0] = Arrays.copyOf(pages[0], capacity);
    }
    vacated = fewerBits;
    pages = fewerPages;
    allocated = capacity;
  }

  private boolean isCrowded(int count) {
    return count > capacity - capacity / 3;
  }

  private int usedBelowCapacity() {
    int count = capacity;
    for (int start = 0; start < capacity; start += BLOCK) {
      count -= Long.bitCount(freeIn(start));
    }
    return count;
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
      free = freeIn(block);
    }
    freeInBlock = free;
  }

  /** Returns a bit for each free index of the block that starts at {@code first}. */
  private long freeIn(int first) {
    @Nullable Object[] page = pages[first >> PAGE_BITS];
    int start = first & (PAGE - 1);
    long empty = 0;
    for (int i = BLOCK - 1; i >= 0; i--) {
      empty = 2 * empty + (page[start + i] == null ? 1 : 0);
    }
    return empty & ~vacated[first / BLOCK];
  }

  /** Gives up a shrink if one is under way, and otherwise allocates. */
  private void grow() {
    if (capacity == allocated) {
      allocateMore();
    }
    capacity = allocated;
  }

  private void allocateMore() {
    int more = Math.min(allocated, PAGE);
    int blocks = (allocated + more) / BLOCK;
    if (vacated.length < blocks) {
      vacated = Arrays.copyOf(vacated, blocks + blocks / 2);
    }
    if (allocated < PAGE) {
      pages[0] = Arrays.copyOf(pages[0], 2 * allocated);
    } else {
      int count = allocated >> PAGE_BITS;
      if (count == pages.length) {
        pages = Arrays.copyOf(pages, 2 * count);
      }
      pages[count] = new Object[PAGE];
    }
    allocated += more;
  }
}
