package io.concurrentpq.worklist.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of positions for entries. An entry is a key with either a number or an object, so
 * that one implementation serves both loops.
 */
final class Entries {
  private final long[] pairs;
  private final @Nullable Object @Nullable [] objects;

  Entries(int capacity, boolean holdsObjects) {
    pairs = new long[2 * capacity];
    objects = holdsObjects ? new Object[capacity] : null;
  }

  long key(int position) {
    return pairs[2 * position];
  }

  long number(int position) {
    return pairs[2 * position + 1];
  }

  /** Returns the object, if the entries have any, and lets go of it. */
  @Nullable Object removeObject(int position) {
    if (objects == null) {
      return null;
    }
    Object object = objects[position];
    objects[position] = null;
    return object;
  }

  void removeObjects() {
    if (objects != null) {
      Arrays.fill(objects, null);
    }
  }

  void set(int position, long key, long number, @Nullable Object object) {
    pairs[2 * position] = key;
    pairs[2 * position + 1] = number;
    if (objects != null) {
      objects[position] = object;
    }
  }
}
