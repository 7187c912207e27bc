package io.concurrentpq.examples.grid;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.examples.queues.Team;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Parallel A* with the octile heuristic, one query at a time.
 *
 * <p>With several workers or a relaxed queue, the first arrival at the goal need not be the best.
 * So the search goes on until the queue is empty, dropping whatever cannot beat the best arrival so
 * far.
 */
public final class AStar {

  /** Costs are fixed-point, so that they add exactly and compare as keys. */
  private static final long STRAIGHT = 1L << 32;

  private static final long DIAGONAL = Math.round(Math.sqrt(2) * STRAIGHT);
  private static final long UNSEEN = Long.MAX_VALUE;

  private final Grid grid;
  private final Team team;
  private final AtomicLongArray costs;

  /**
   * The cells that each worker saw first. Only they are reset, so a query costs what it explores.
   */
  private final List<Cells> seen;

  private int goal;

  /** The result of a query. The length is infinite if there is no path. */
  public record Route(double length, long deleteMins, long wastedWork) {}

  public AStar(Grid grid, Team team) {
    this.grid = grid;
    this.team = team;
    this.costs = new AtomicLongArray(grid.width() * grid.height());
    for (int cell = 0; cell < costs.length(); cell++) {
      costs.setPlain(cell, UNSEEN);
    }
    this.seen = Stream.generate(Cells::new).limit(team.threads()).toList();
  }

  public Route solve(int start, int newGoal) throws InterruptedException {
    explored().forEach(cell -> costs.setPlain(cell, UNSEEN));
    seen.forEach(Cells::clear);
    goal = newGoal;
    ConcurrentPQ<Integer> queue = team.newQueue();
    reach(start, 0, queue, seen.get(0));
    long deleteMins =
        team.loop(queue)
            .run(
                (estimate, cell, worker) ->
                    expand(cell, estimate, queue, seen.get(worker.index())));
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

  private void expand(int cell, long estimate, ConcurrentPQ<Integer> queue, Cells own) {
    long cost = estimate - heuristic(cell);
    if (cost > costs.get(cell) || estimate >= costs.get(goal)) {
      return;
    }
    int x = cell % grid.width();
    int y = cell / grid.width();
    for (int dy = -1; dy <= 1; dy++) {
      for (int dx = -1; dx <= 1; dx++) {
        if (grid.canStep(x, y, dx, dy)) {
          reach(grid.cell(x + dx, y + dy), cost + step(dx, dy), queue, own);
        }
      }
    }
  }

  private void reach(int cell, long cost, ConcurrentPQ<Integer> queue, Cells own) {
    if (cost >= costs.get(cell)) {
      return;
    }
    long old = costs.getAndAccumulate(cell, cost, Math::min);
    if (old == UNSEEN) {
      own.add(cell);
    }
    if (cost < old) {
      queue.insert(cost + heuristic(cell), cell);
    }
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
