package io.concurrentpq.champ;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Positions;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The slots of a binary heap, from position 1. Each has a lock, a tag, a key and an item.
 *
 * <p>There is one {@link Level} per depth, so a slot never moves. A level is dropped only when it
 * and the one above are empty; so a thread that has locked an occupied slot may use it, and its
 * parent, freely. Locks are taken in order of position.
 *
 * @param <T> the type of the items
 */
class Slots<T> {
  static final long EMPTY = 0;

  /** The entry is settled: no ancestor has a larger key, but for one that is locked and sinking. */
  static final long AVAILABLE = 1;

  final Traffic traffic = new Traffic();

  /** Read without a lock. A level that a thread misses holds only entries yet to climb to it. */
  @SuppressWarnings("unchecked")
  private final @Nullable Level<T>[] levels = (Level<T>[]) new Level<?>[Integer.SIZE];

  /** Called, under its lock, when a slot has received an item. */
  void placed(T item, int position) {}

  /** Under the count lock, allocates the position's level if need be, and locks the position. */
  final void lockNew(int position) {
    int depth = Positions.level(position);
    if (levels[depth] == null) {
      levels[depth] = new Level<>(1 << depth, traffic);
    }
    level(position).lock(index(position));
  }

  /** Locks the slot and returns true, or returns false with nothing locked if it is empty. */
  boolean lockIfOccupied(int position) {
    Level<T> level = levels[Positions.level(position)];
    return level != null && level.lockIfOccupied(index(position));
  }

  /**
   * Locks the root, which must be occupied, and returns its entry. If that fails, nothing is
   * locked.
   */
  final <V> Entry<V> lockRoot(Function<T, V> valueOf) {
    lockIfOccupied(1);
    try {
      return new Entry<>(key(1), valueOf.apply(item(1)));
    } catch (OutOfMemoryError e) {
      unlock(1);
      throw e;
    }
  }

  /**
   * A slot that still climbs is no measure for its child: a larger entry may yet take its place.
   */
  final boolean tryLockSettled(int position) {
    return level(position).tryLockSettled(index(position));
  }

  final void unlock(int position) {
    level(position).unlock(index(position));
  }

  final void unlock(int position, long tag) {
    level(position).unlock(index(position), tag);
  }

  /** Returns, without locking, whether the slot is unlocked and either settled or empty. */
  final boolean isQuiet(int position) {
    Level<T> level = levels[Positions.level(position)];
    return level == null || level.isQuiet(index(position));
  }

  final long tag(int position) {
    return level(position).tag(index(position));
  }

  final void setTag(int position, long tag) {
    level(position).setTag(index(position), tag);
  }

  final long key(int position) {
    return level(position).key(index(position));
  }

  final void setKey(int position, long key) {
    level(position).setKey(index(position), key);
  }

  final T item(int position) {
    return level(position).item(index(position));
  }

  final void put(int position, long tag, long key, T item) {
    Level<T> level = level(position);
    int index = index(position);
    level.setKey(index, key);
    level.setItem(index, item);
    level.setTag(index, tag);
    placed(item, position);
  }

  final void move(int from, int to) {
    put(to, tag(from), key(from), item(from));
  }

  /** Swaps a slot with its parent if its key is smaller, and says so. Both are locked. */
  final boolean raise(int position) {
    return raise(level(position / 2), level(position), position, index(position));
  }

  /** Under the count lock, empties and unlocks the heap's last slot. */
  final void vacateLast(int position) {
    Level<T> level = level(position);
    level.setItem(index(position), null);
    level.unlock(index(position), EMPTY);
    levels[Positions.level(position) + 2] = null;
  }

  /** Sinks the entry in a locked slot, hand over hand, and unlocks wherever it ends. */
  final void siftDown(int start) {
    Level<T> level = level(start);
    int index = index(start);
    for (int depth = Positions.level(start) + 1; ; depth++) {
      Level<T> below = levels[depth];
      int child = 2 * index;
      // In both orders of filling, a left child comes before its sibling and leaves after it.
      if (below == null || !below.lockIfOccupied(child)) {
        break;
      }
      if (below.lockIfOccupied(child + 1)) {
        child += below.key(child + 1) < below.key(child) ? 1 : 0;
        below.unlock(child ^ 1);
      }
      if (!raise(level, below, (1 << depth) + child, child)) {
        below.unlock(child);
        break;
      }
      level.unlock(index);
      level = below;
      index = child;
    }
    level.unlock(index);
  }

  private boolean raise(Level<T> above, Level<T> level, int position, int index) {
    int parent = index >> 1;
    long risingKey = level.key(index);
    long sinkingKey = above.key(parent);
    if (risingKey >= sinkingKey) {
      return false;
    }
    long risingTag = level.tag(index);
    long sinkingTag = above.tag(parent);
    T rising = level.item(index);
    T sinking = above.item(parent);
    above.setKey(parent, risingKey);
    level.setKey(index, sinkingKey);
    above.setItem(parent, rising);
    level.setItem(index, sinking);
    above.setTag(parent, risingTag);
    level.setTag(index, sinkingTag);
    placed(rising, position >> 1);
    placed(sinking, position);
    return true;
  }

  private Level<T> level(int position) {
    return requireNonNull(levels[Positions.level(position)]);
  }

  private static int index(int position) {
    return position - (1 << Positions.level(position));
  }
}
