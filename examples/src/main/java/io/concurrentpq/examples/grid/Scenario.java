package io.concurrentpq.examples.grid;

/** A query between two cells, with its published length and the place in the file that asked it. */
public record Scenario(long line, String map, int start, int goal, double length) {

  /** Published lengths have six significant digits. They give 0 where there is no path. */
  public boolean matches(double found) {
    return Double.isInfinite(found) ? length == 0 : Math.abs(found - length) <= 1e-5 * length;
  }
}
