package io.concurrentpq.contract;

/** The length of a random test. A soak multiplies it, and PIT, which repeats it, divides it. */
public final class Rounds {
  private Rounds() {}

  public static int of(int usual) {
    int rounds = usual * Integer.getInteger("test.effort", 1);
    return Math.max(1, rounds / Integer.getInteger("test.brevity", 1));
  }
}
