package io.concurrentpq.examples.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** Events numbered in order of time, each with later events that depend on it. */
public final class Events {
  public static final int MAX_EVENTS = 50_000_000;
  public static final int MAX_DEPENDENCIES = 200_000_000;

  final int[][] dependents;
  final int[][] prerequisites;

  /**
   * Gives each event this many dependents, at geometrically distributed distances with this mean.
   * Those that would fall past the last event, or repeat, are left out.
   */
  public Events(int count, int dependentsEach, double meanDistance, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double logOfGoingOn = Math.log1p(-1 / meanDistance);
    dependents = new int[count][];
    int[] needed = new int[count];
    for (int event = 0; event < count; event++) {
      int source = event;
      dependents[event] =
          DoubleStream.generate(
                  () -> source + 1 + Math.floor(Math.log1p(-random.nextDouble()) / logOfGoingOn))
              .limit(dependentsEach)
              .filter(later -> later < count)
              .mapToInt(later -> (int) later)
              .distinct()
              .toArray();
      for (int dependent : dependents[event]) {
        needed[dependent]++;
      }
    }
    prerequisites = new int[count][];
    Arrays.setAll(prerequisites, event -> new int[needed[event]]);
    for (int event = 0; event < count; event++) {
      for (int dependent : dependents[event]) {
        prerequisites[dependent][--needed[dependent]] = event;
      }
    }
  }

  public int count() {
    return dependents.length;
  }
}
