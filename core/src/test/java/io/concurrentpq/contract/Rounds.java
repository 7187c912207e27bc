package io.concurrentpq.contract;

/** The length of a random test. A soak multiplies it, and PIT, which repeats it, divides it. */
public final class Rounds {
  static final int EFFORT = Integer.getInteger("test.effort", 1);

  private Rounds() {}

  public static int of(int usual) {
    return Math.max(1, usual * EFFORT / Integer.getInteger("test.brevity", 1));
  }

  /** For a test that a soak should not lengthen by its usual factor. */
  public static int of(int usual, int inASoak) {
    return EFFORT > 1 ? inASoak : of(usual);
  }
}
