package io.concurrentpq.examples.grid;

/**
 * A query between two cells, with its published length and the line of the file that asked it.
 *
 * @param decimals how many the length was written with
 */
public record Scenario(long line, String map, int start, int goal, double length, int decimals) {

  /**
   * Lengths are published to six significant digits, or rounded to a file's number of decimals.
   * They give 0 where there is no path.
   */
  public boolean matches(double found, int decimalsOfFile) {
    double tolerance = 1e-5 * length + 0.5 * Math.pow(10, -decimalsOfFile);
    return Double.isInfinite(found) ? length == 0 : Math.abs(found - length) <= tolerance;
  }
}
