package io.concurrentpq.examples.grid;

import java.util.BitSet;
import java.util.SplittableRandom;

/** A map of open, water and blocked cells. A cell's number is {@code y * width + x}. */
public final class Grid {
  static final int MAX_SIDE = 1 << 16;
  static final int MAX_CELLS = 1 << 27;

  private final int width;
  private final int height;
  private final BitSet open;

  /** The open cells that can be entered only from their own kind. */
  private final BitSet water;

  Grid(int width, int height, BitSet open, BitSet water) {
    this.water = water;
    this.width = width;
    this.height = height;
    this.open = open;
  }

  /**
   * A square with that share of its cells blocked at random, as in the BGPQ paper, but open
   * corners.
   */
  public static Grid random(int side, double blocked, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    BitSet open = new BitSet(side * side);
    for (int cell = 0; cell < side * side; cell++) {
      int steps = cell % side + cell / side;
      open.set(cell, random.nextDouble() >= blocked || steps < 4 || steps > 2 * side - 6);
    }
    return new Grid(side, side, open, new BitSet());
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public int cell(int x, int y) {
    return y * width + x;
  }

  boolean isOpen(int x, int y) {
    return x >= 0 && x < width && y >= 0 && y < height && open.get(cell(x, y));
  }

  /** A step goes to one of the eight neighbours, and may not cut a blocked corner. */
  boolean canStep(int x, int y, int dx, int dy) {
    boolean afloat = water.get(cell(x, y));
    return (dx != 0 || dy != 0)
        && canEnter(x + dx, y + dy, afloat)
        && (dx == 0 || dy == 0 || (canEnter(x + dx, y, afloat) && canEnter(x, y + dy, afloat)));
  }

  private boolean canEnter(int x, int y, boolean afloat) {
    return isOpen(x, y) && (afloat || !water.get(cell(x, y)));
  }
}
