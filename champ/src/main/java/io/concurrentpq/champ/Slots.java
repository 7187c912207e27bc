package io.concurrentpq.champ;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.Positions;
import org.jspecify.annotations.Nullable;

/**
 * The slots of a binary heap, from position 1. Each has a lock, a tag, a key and an item.
 *
 * <p>Each level is a row of {@link Page}s, so a slot never moves and no insert allocates much. A
 * level is dropped only when it and the one above are empty; so a thread that has locked an
 * occupied slot may use it, and its parent, freely. Locks are taken in order of position.
 *
 * @param <T> the type of the items
 */
class Slots<T> {
  static final long EMPTY = 0;

  /** The entry is settled: no ancestor has a larger key, but for one that is locked and sinking. */
  static final long AVAILABLE = 1;

  final WaitPolicy waitPolicy = new WaitPolicy();

  private static final int PAGE_BITS = 14;

  /** Read without a lock. A page that a thread misses holds only entries yet to climb to it. */
  @SuppressWarnings("unchecked")
  private final @Nullable Page<T>[] @Nullable [] levels = (Page<T>[][]) new Page<?>[Integer.SIZE][];

  /** Called, under its lock, when a slot has received an item. */
  void stored(T item, int position) {}

  /** Under the count lock, allocates the position's page if need be, and locks the position. */
  @SuppressWarnings("unchecked")
  final void lockNew(int position) {
    int depth = Positions.level(position);
    @Nullable Page<T>[] pages = levels[depth];
    if (pages == null) {
      pages = (Page<T>[]) new Page<?>[Math.max(1, (1 << depth) >> PAGE_BITS)];
      levels[depth] = pages;
    }
    if (find(position) == null) {
      pages[(position - (1 << depth)) >> PAGE_BITS] =
          new Page<>(1 << Math.min(depth, PAGE_BITS), waitPolicy);
    }
    page(position).lock(index(position));
  }

  /** Locks the slot and returns true, or returns false with nothing locked if it is empty. */
  boolean lockIfOccupied(int position) {
    Page<T> page = find(position);
    return page != null && page.lockIfOccupied(index(position));
  }

  /**
   * Fails for a slot whose entry is still climbing. A child cannot be compared with that entry,
   * because a larger one may yet replace it.
   */
  final boolean tryLockSettled(int position) {
    return page(position).tryLockSettled(index(position));
  }

  final void unlock(int position) {
    page(position).unlock(index(position));
  }

  final void unlock(int position, long tag) {
    page(position).unlock(index(position), tag);
  }

  /** Returns, without locking, whether the slot is unlocked and either settled or empty. */
  final boolean isQuiet(int position) {
    Page<T> page = find(position);
    return page == null || page.isQuiet(index(position));
  }

  final long tag(int position) {
    return page(position).tag(index(position));
  }

  final void setTag(int position, long tag) {
    page(position).setTag(index(position), tag);
  }

  final long key(int position) {
    return page(position).key(index(position));
  }

  final void setKey(int position, long key) {
    page(position).setKey(index(position), key);
  }

  final T item(int position) {
    return page(position).item(index(position));
  }

  final void put(int position, long tag, long key, T item) {
    Page<T> page = page(position);
    int index = index(position);
    page.setKey(index, key);
    page.setItem(index, item);
    page.setTag(index, tag);
    stored(item, position);
  }

  final void move(int from, int to) {
    put(to, tag(from), key(from), item(from));
  }

  /** Swaps a slot with its parent if its key is smaller, and says so. Both are locked. */
  final boolean raise(int position) {
    return raise(page(position / 2), page(position), position);
  }

  /** Under the count lock, empties and unlocks the heap's last slot. */
  final void vacateLast(int position) {
    Page<T> page = page(position);
    page.setItem(index(position), null);
    page.unlock(index(position), EMPTY);
    levels[Positions.level(position) + 2] = null;
  }

  /** Sinks the entry in a locked slot, hand over hand, and unlocks wherever it ends. */
  final void siftDown(int start) {
    Page<T> page = page(start);
    int position = start;
    while (true) {
      int child = 2 * position;
      Page<T> below = find(child);
      int left = index(child);
      // In both orders of filling, a left child comes before its sibling and leaves after it.
      if (below == null || !below.lockIfOccupied(left)) {
        break;
      }
      if (below.lockIfOccupied(left + 1)) {
        child += below.key(left + 1) < below.key(left) ? 1 : 0;
        below.unlock(index(child) ^ 1);
      }
      if (!raise(page, below, child)) {
        below.unlock(index(child));
        break;
      }
      page.unlock(index(position));
      page = below;
      position = child;
    }
    page.unlock(index(position));
  }

  private boolean raise(Page<T> above, Page<T> page, int position) {
    int index = index(position);
    int parent = index(position >> 1);
    long risingKey = page.key(index);
    long sinkingKey = above.key(parent);
    if (risingKey >= sinkingKey) {
      return false;
    }
    long risingTag = page.tag(index);
    long sinkingTag = above.tag(parent);
    T rising = page.item(index);
    T sinking = above.item(parent);
    above.setKey(parent, risingKey);
    page.setKey(index, sinkingKey);
    above.setItem(parent, rising);
    page.setItem(index, sinking);
    above.setTag(parent, risingTag);
    page.setTag(index, sinkingTag);
    stored(rising, position >> 1);
    stored(sinking, position);
    return true;
  }

  private Page<T> page(int position) {
    return requireNonNull(find(position));
  }

  private @Nullable Page<T> find(int position) {
    int depth = Positions.level(position);
    @Nullable Page<T>[] pages = levels[depth];
    return pages == null ? null : pages[(position - (1 << depth)) >> PAGE_BITS];
  }

  private static int index(int position) {
    return (position - Integer.highestOneBit(position)) & ((1 << PAGE_BITS) - 1);
  }
}
