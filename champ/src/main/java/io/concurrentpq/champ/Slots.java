package io.concurrentpq.champ;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Positions;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The slots of a binary heap, from position 1. Each has a lock, a tag, a key and an item.
 *
 * <p>There is one array per level, so a slot never moves. A level is dropped only when it and the
 * one above are empty; so a thread that has locked an occupied slot may use it, and its parent,
 * freely. Locks are taken in order of position.
 *
 * @param <T> the type of the items
 */
class Slots<T> {
  static final long EMPTY = 0;

  /** The entry is settled: no ancestor has a larger key, but for one that is locked and sinking. */
  static final long AVAILABLE = 1;

  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

  /** Each slot has two words side by side: its tag above its lock bit, and its key. */
  private static final class Level {
    final long[] words;
    final @Nullable Object[] items;

    Level(int slots) {
      words = new long[2 * slots];
      items = new Object[slots];
    }
  }

  // Read without a lock. A level that a thread misses holds only entries that have yet to climb to
  // it.
  private final @Nullable Level[] levels = new Level[Integer.SIZE];

  /** Called, under its lock, when a slot has received an item. */
  void placed(T item, int position) {}

  /** Under the count lock, allocates the position's level if need be, and locks the position. */
  final void lockNew(int position) {
    int depth = Positions.level(position);
    if (levels[depth] == null) {
      levels[depth] = new Level(1 << depth);
    }
    lock(level(position), word(position));
  }

  /** Locks the slot and returns true, or returns false with nothing locked if it is empty. */
  boolean lockIfOccupied(int position) {
    Level level = levels[Positions.level(position)];
    if (level == null) {
      return false;
    }
    int word = word(position);
    if (lock(level, word) != EMPTY) {
      return true;
    }
    WORDS.setRelease(level.words, word, EMPTY);
    return false;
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

  final boolean tryLock(int position) {
    long[] words = level(position).words;
    long seen = (long) WORDS.getOpaque(words, word(position));
    return (seen & 1) == 0 && WORDS.compareAndSet(words, word(position), seen, seen | 1);
  }

  final void unlock(int position) {
    unlock(position, tag(position));
  }

  final void unlock(int position, long tag) {
    WORDS.setRelease(level(position).words, word(position), tag << 1);
  }

  /** Returns, without locking, whether the slot is unlocked and either settled or empty. */
  final boolean isQuiet(int position) {
    Level level = levels[Positions.level(position)];
    long word = level == null ? EMPTY : (long) WORDS.getVolatile(level.words, word(position));
    return word == EMPTY || word == AVAILABLE << 1;
  }

  final long tag(int position) {
    return level(position).words[word(position)] >>> 1;
  }

  final void setTag(int position, long tag) {
    WORDS.setOpaque(level(position).words, word(position), (tag << 1) | 1);
  }

  final long key(int position) {
    return level(position).words[word(position) + 1];
  }

  final void setKey(int position, long key) {
    level(position).words[word(position) + 1] = key;
  }

  @SuppressWarnings("unchecked")
  final T item(int position) {
    return (T) requireNonNull(level(position).items[word(position) >> 1]);
  }

  final void put(int position, long tag, long key, T item) {
    Level level = level(position);
    int word = word(position);
    level.words[word + 1] = key;
    level.items[word >> 1] = item;
    WORDS.setOpaque(level.words, word, (tag << 1) | 1);
    placed(item, position);
  }

  final void move(int from, int to) {
    put(to, tag(from), key(from), item(from));
  }

  final void swap(int a, int b) {
    long tag = tag(a);
    long key = key(a);
    T item = item(a);
    move(b, a);
    put(b, tag, key, item);
  }

  /** Under the count lock, empties and unlocks the heap's last slot. */
  final void vacateLast(int position) {
    level(position).items[word(position) >> 1] = null;
    unlock(position, EMPTY);
    levels[Positions.level(position) + 2] = null;
  }

  /** Sinks the entry in a locked slot, hand over hand, and unlocks wherever it ends. */
  final void siftDown(int start) {
    int position = start;
    // In both orders of filling, a left child comes before its sibling and leaves after it.
    while (lockIfOccupied(2 * position)) {
      int child = 2 * position;
      if (lockIfOccupied(child + 1)) {
        boolean right = key(child + 1) < key(child);
        unlock(right ? child : child + 1);
        child += right ? 1 : 0;
      }
      if (key(child) >= key(position)) {
        unlock(child);
        break;
      }
      swap(position, child);
      unlock(position);
      position = child;
    }
    unlock(position);
  }

  /** Returns the slot's tag. */
  private static long lock(Level level, int word) {
    for (int attempt = 0; ; attempt = Backoff.pause(attempt)) {
      long seen = (long) WORDS.getOpaque(level.words, word);
      if ((seen & 1) == 0 && WORDS.compareAndSet(level.words, word, seen, seen | 1)) {
        return seen >>> 1;
      }
    }
  }

  private Level level(int position) {
    return requireNonNull(levels[Positions.level(position)]);
  }

  private static int word(int position) {
    return 2 * (position - Integer.highestOneBit(position));
  }
}
