package io.concurrentpq.examples.grid;

import io.concurrentpq.examples.queues.BestCosts;
import io.concurrentpq.examples.queues.SearchLoop;
import io.concurrentpq.worklist.LongStealingLoop.Worker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Parallel A* with the octile heuristic, one query at a time.
 *
 * <p>With several workers or a relaxed queue, the first arrival at the goal need not be the best.
 * So the search goes on until no entry is left, discarding whatever cannot beat the best arrival so
 * far.
 */
public final class AStar {

  /** Costs are fixed-point, so that they add exactly and compare as keys. */
  private static final long STRAIGHT = 1L << 32;

  private static final long DIAGONAL = Math.round(Math.sqrt(2) * STRAIGHT);
  private static final long UNSEEN = BestCosts.NONE;

  private final Grid grid;
  private final SearchLoop loop;
  private final BestCosts costs;

  /**
   * The cells that each worker saw first. Only they are reset, so a query costs what it explores.
   */
  private final List<Cells> seen;

  private int goal;

  /** The result of a query. The length is infinite if there is no path. */
  public record Route(double length, long deleteMins, long wastedWork) {}

  public AStar(Grid grid, SearchLoop loop) {
    this.grid = grid;
    this.loop = loop;
    this.costs = new BestCosts(grid.width() * grid.height(), loop);
    this.seen = Stream.generate(Cells::new).limit(loop.threads()).toList();
  }

  public Route solve(int start, int newGoal) throws InterruptedException {
    explored().forEach(costs::forget);
    seen.forEach(Cells::clear);
    goal = newGoal;
    costs.lower(start, 0);
    seen.get(0).add(start);
    long deleteMins = loop.run(new long[] {heuristic(start)}, new long[] {start}, this::expand);
    long best = costs.get(goal);
    // Every search must expand the cells that look better than the goal; the rest depends on luck.
    long needed = explored().filter(cell -> costs.get(cell) + heuristic(cell) < best).count();
    return new Route(
        best == UNSEEN ? Double.POSITIVE_INFINITY : (double) best / STRAIGHT,
        deleteMins,
        deleteMins - needed);
  }

  /** Returns the cells that the last query reached. */
  public IntStream explored() {
    return seen.stream().flatMapToInt(cells -> Arrays.stream(cells.numbers, 0, cells.count));
  }

  /** Returns the last query's path, from the goal back to the start. */
  public IntStream path() {
    return IntStream.iterate(
        goal, cell -> cell >= 0 && costs.get(cell) != UNSEEN, this::predecessor);
  }

  private void expand(long estimate, long number, Worker worker) {
    int cell = (int) number;
    long cost = estimate - heuristic(cell);
    if (cost > costs.get(cell) || estimate >= costs.get(goal)) {
      return;
    }
    int x = cell % grid.width();
    int y = cell / grid.width();
    for (int dy = -1; dy <= 1; dy++) {
      for (int dx = -1; dx <= 1; dx++) {
        if (grid.canStep(x, y, dx, dy)) {
          reach(grid.cell(x + dx, y + dy), cost + step(dx, dy), worker);
        }
      }
    }
  }

  private void reach(int cell, long cost, Worker worker) {
    long old = costs.lower(cell, cost);
    if (cost >= old) {
      return;
    }
    if (old == UNSEEN) {
      seen.get(worker.index()).add(cell);
    }
    if (cell == goal) {
      worker.discardFrom(cost);
    }
    worker.add(cost + heuristic(cell), cell);
  }

  private int predecessor(int cell) {
    int x = cell % grid.width();
    int y = cell / grid.width();
    for (int dy = -1; dy <= 1; dy++) {
      for (int dx = -1; dx <= 1; dx++) {
        if (grid.isOpen(x + dx, y + dy)
            && grid.canStep(x + dx, y + dy, -dx, -dy)
            && costs.get(grid.cell(x + dx, y + dy)) == costs.get(cell) - step(dx, dy)) {
          return grid.cell(x + dx, y + dy);
        }
      }
    }
    return -1;
  }

  private long heuristic(int cell) {
    int dx = Math.abs(cell % grid.width() - goal % grid.width());
    int dy = Math.abs(cell / grid.width() - goal / grid.width());
    return DIAGONAL * Math.min(dx, dy) + STRAIGHT * Math.abs(dx - dy);
  }

  private static long step(int dx, int dy) {
    return dx == 0 || dy == 0 ? STRAIGHT : DIAGONAL;
  }

  private static final class Cells {
    int[] numbers = new int[256];
    int count;

    /** Keeps the counts of two workers out of one cache line. */
    @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
    private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7, pad8, pad9, padA, padB, padC, padD;

    void add(int cell) {
      if (count == numbers.length) {
        numbers = Arrays.copyOf(numbers, 2 * count);
      }
      numbers[count++] = cell;
    }

    void clear() {
      count = 0;
    }
  }
}
