package io.concurrentpq.examples.graph;

import java.util.SplittableRandom;

/** Generated graphs. The same arguments give the same graph. */
public final class Graphs {

  private Graphs() {}

  /** A square of two-way streets, a tenth of them missing, with a fast road every 16th. */
  public static Graph roadLike(int side, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ArcList arcs = new ArcList();
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        int vertex = row * side + column;
        if (column + 1 < side) {
          addStreet(arcs, random, vertex, vertex + 1, row % 16 == 0);
        }
        if (row + 1 < side) {
          addStreet(arcs, random, vertex, vertex + side, column % 16 == 0);
        }
      }
    }
    return arcs.toGraph(0, side * side);
  }

  /** Each possible arc exists with the given probability and weighs 1 to 100. */
  public static Graph random(int vertices, double probability, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ArcList arcs = new ArcList();
    for (int tail = 0; tail < vertices; tail++) {
      for (int head = 0; head < vertices; head++) {
        if (head != tail && random.nextDouble() < probability) {
          arcs.add(tail, head, random.nextInt(1, 101));
        }
      }
    }
    return arcs.toGraph(0, vertices);
  }

  /**
   * Arcs of weight 1 to 1,000, whose ends are drawn so that degrees follow a power law of exponent
   * 2.5. Vertex 0 is the largest hub, and the others are scattered.
   */
  public static Graph skewed(int vertices, int arcCount, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ArcList arcs = new ArcList();
    for (int arc = 0; arc < arcCount; arc++) {
      arcs.add(
          skewedVertex(vertices, random), skewedVertex(vertices, random), random.nextInt(1, 1001));
    }
    return arcs.toGraph(0, vertices);
  }

  private static int skewedVertex(int vertices, SplittableRandom random) {
    double uniform = random.nextDouble();
    long rank = (long) (vertices * uniform * uniform * uniform);
    // Multiplying by a prime above any count of vertices permutes them.
    return (int) (rank * 2_654_435_761L % vertices);
  }

  private static void addStreet(ArcList arcs, SplittableRandom random, int a, int b, boolean fast) {
    if (fast || random.nextInt(10) > 0) {
      int weight = random.nextInt(100, 1000) / (fast ? 3 : 1);
      arcs.add(a, b, weight);
      arcs.add(b, a, weight);
    }
  }
}
