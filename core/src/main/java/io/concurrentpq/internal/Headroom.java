package io.concurrentpq.internal;

/**
 * Makes a {@link StackOverflowError} come early, before a step that must not stop half way.
 *
 * <p>Any call can overflow the stack, and a library cannot reserve stack as the JDK's locks do. A
 * frequent step therefore makes its calls first and commits with plain stores. A rare one, for
 * which that would be contorted, first shows here that the stack has room for it.
 */
public final class Headroom {

  /** Compiled, a level takes some 80 bytes and 2 ns. Interpreted, it takes three times the room. */
  private static final int SHALLOW_LEVELS = 20;

  private static final int DEEP_LEVELS = 64;

  private Headroom() {}

  /** Returns only if there is room for a few small frames. */
  public static void shallow() {
    descend(SHALLOW_LEVELS, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** Returns only if there is room for a few dozen frames, as parking or a merge needs. */
  public static void deep() {
    descend(DEEP_LEVELS, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** Returns only if there is room to reach another class's own call of {@link #deep}. */
  public static void twiceDeep() {
    descend(2 * DEEP_LEVELS, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** The arguments are needed after the call, so that even a compiled frame has to hold them. */
  private static long descend(
      int levels, long a, long b, long c, long d, long e, long f, long g, long h) {
    if (levels == 0) {
      return 0;
    }
    long below = descend(levels - 1, b + 1, c + 1, d + 1, e + 1, f + 1, g + 1, h + 1, a + 1);
    return (((below + a) ^ b) + ((below + c) ^ d)) ^ (((below + e) ^ f) + ((below + g) ^ h));
  }
}
