package io.concurrentpq.internal;

import org.jspecify.annotations.Nullable;

/** Argument checks, so that every queue refuses the same things in the same words. */
public final class Checks {

  /** The most entries that a bounded structure holds. */
  public static final int MAX_ENTRIES = 1 << 29;

  private Checks() {}

  public static void value(long key, @Nullable Object value) {
    if (value == null) {
      throw new NullPointerException("value is null for key " + key);
    }
  }

  public static void range(int keys, int values, int offset, int length) {
    if (offset < 0 || length < 0 || length > Math.min(keys, values) - offset) {
      throw new IndexOutOfBoundsException(
          "offset %d and length %d do not fit %d keys and %d values"
              .formatted(offset, length, keys, values));
    }
  }

  public static void batch(long[] keys, @Nullable Object[] values, int offset, int length) {
    range(keys.length, values.length, offset, length);
    for (int i = offset; i < offset + length; i++) {
      if (values[i] == null) {
        throw new NullPointerException("values[" + i + "] is null");
      }
    }
  }

  /** Refuses to take a queue of {@code size} entries past {@link #MAX_ENTRIES}. */
  public static void room(int size, int added) {
    if (added > MAX_ENTRIES - size) {
      throw new IllegalStateException(
          "cannot add " + added + " to " + size + " entries: the limit is " + MAX_ENTRIES);
    }
  }

  public static int between(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " must be from " + least + " to " + most + ", but is " + value);
    }
    return value;
  }

  /** Returns the exception for a handle that the called queue did not make. */
  public static RuntimeException foreign(@Nullable Object handle) {
    return handle == null
        ? new NullPointerException("handle is null")
        : new IllegalArgumentException("handle belongs to another queue: " + handle);
  }

  /**
   * Never called. A tool that minimizes a jar keeps our service file for BlockHound, so it must
   * also find a reference to the class that the file names. Every queue uses this class.
   */
  @SuppressWarnings("UnusedMethod")
  private static Class<?> keptInMinimizedJars() {
    return LockWaitsIntegration.class;
  }
}
