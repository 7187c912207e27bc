package io.concurrentpq.worklist.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of places for entries. An entry is a key with either a number or an object, so
 * that one implementation serves both loops.
 */
final class Entries {
  private final long[] pairs;
  private final @Nullable Object @Nullable [] objects;

  Entries(int capacity, boolean holdsObjects) {
    pairs = new long[2 * capacity];
    objects = holdsObjects ? new Object[capacity] : null;
  }

  long key(int place) {
    return pairs[2 * place];
  }

  long number(int place) {
    return pairs[2 * place + 1];
  }

  /** Returns the object, if the entries have any, and lets go of it. */
  @Nullable Object removeObject(int place) {
    if (objects == null) {
      return null;
    }
    Object object = objects[place];
    objects[place] = null;
    return object;
  }

  void removeObjects() {
    if (objects != null) {
      Arrays.fill(objects, null);
    }
  }

  void set(int place, long key, long number, @Nullable Object object) {
    pairs[2 * place] = key;
    pairs[2 * place + 1] = number;
    if (objects != null) {
      objects[place] = object;
    }
  }
}
