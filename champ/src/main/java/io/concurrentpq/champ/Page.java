package io.concurrentpq.champ;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Up to 16,384 slots of one level of a heap, indexed from 0. A slot consists of an item and two
 * adjacent words. The first word holds the tag and, in its lowest bit, the lock. The second holds
 * the key. A caller must hold a slot's lock to read or change it.
 *
 * @param <T> the type of the items
 */
final class Page<T> {
  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final long LOCKED = 1;
  private static final long SETTLED_AND_FREE = Slots.AVAILABLE << 1;

  private final long[] words;
  private final @Nullable Object[] items;

  private final WaitPolicy waitPolicy;

  Page(int slots, WaitPolicy waitPolicy) {
    this.waitPolicy = waitPolicy;
    words = new long[2 * slots];
    items = new Object[slots];
  }

  /** Returns the slot's tag. */
  long lock(int index) {
    for (int attempt = 0; ; attempt = waitPolicy.pause(attempt)) {
      long seen = (long) WORDS.getOpaque(words, 2 * index);
      if ((seen & LOCKED) == 0 && WORDS.compareAndSet(words, 2 * index, seen, seen | LOCKED)) {
        return seen >>> 1;
      }
    }
  }

  /** Locks the slot and returns true, or returns false with nothing locked if it is empty. */
  boolean lockIfOccupied(int index) {
    if (lock(index) != Slots.EMPTY) {
      return true;
    }
    unlock(index, Slots.EMPTY);
    return false;
  }

  /** Locks the slot if it is unlocked and settled. */
  boolean tryLockSettled(int index) {
    return WORDS.compareAndSet(words, 2 * index, SETTLED_AND_FREE, SETTLED_AND_FREE | LOCKED);
  }

  void unlock(int index) {
    unlock(index, tag(index));
  }

  void unlock(int index, long tag) {
    WORDS.setRelease(words, 2 * index, tag << 1);
  }

  /** Returns, without locking, whether the slot is unlocked and either settled or empty. */
  boolean isQuiet(int index) {
    long word = (long) WORDS.getVolatile(words, 2 * index);
    return word == Slots.EMPTY || word == SETTLED_AND_FREE;
  }

  long tag(int index) {
    return words[2 * index] >>> 1;
  }

  void setTag(int index, long tag) {
    WORDS.setOpaque(words, 2 * index, (tag << 1) | LOCKED);
  }

  long key(int index) {
    return words[2 * index + 1];
  }

  void setKey(int index, long key) {
    words[2 * index + 1] = key;
  }

  @SuppressWarnings("unchecked")
  T item(int index) {
    return (T) requireNonNull(items[index]);
  }

  void setItem(int index, @Nullable T item) {
    items[index] = item;
  }
}
