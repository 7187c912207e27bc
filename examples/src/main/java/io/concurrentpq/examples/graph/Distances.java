package io.concurrentpq.examples.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.stream.LongStream;

/** The result of a shortest-path search. */
public final class Distances {
  static final long UNREACHED = Long.MAX_VALUE;

  private final Graph graph;
  private final int source;
  private final long[] distances;
  private final long deleteMins;

  Distances(Graph graph, int source, long[] distances, long deleteMins) {
    this.graph = graph;
    this.source = source;
    this.distances = distances;
    this.deleteMins = deleteMins;
  }

  /** Returns the length of a path and one more arc, or {@link #UNREACHED} if that overflows. */
  static long extend(long distance, long weight) {
    return weight >= UNREACHED - distance ? UNREACHED : distance + weight;
  }

  public long reached() {
    return finite().count();
  }

  public long max() {
    return finite().max().orElse(0);
  }

  /**
   * Returns the sum over the reached vertices.
   *
   * @throws ArithmeticException if the sum, or a vertex's distance, does not fit a long
   */
  public long sum() {
    long sum = 0;
    for (int vertex = 0; vertex < distances.length; vertex++) {
      if (distances[vertex] != UNREACHED) {
        requireNeighboursReached(vertex);
        if (distances[vertex] > Long.MAX_VALUE - sum) {
          throw new ArithmeticException("the sum of the distances overflows 64 bits");
        }
        sum += distances[vertex];
      }
    }
    return sum;
  }

  public long deleteMins() {
    return deleteMins;
  }

  /** Returns the deletes beyond the one that each reached vertex needs. */
  public long wastedWork() {
    return deleteMins - reached();
  }

  public boolean sameAs(Distances other) {
    return Arrays.equals(distances, other.distances);
  }

  /** Writes a row for each vertex. What does not exist is an empty cell. */
  public void writeCsv(OutputStream out) throws IOException {
    int[] predecessors = predecessors();
    Writer csv = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    csv.write("vertex,distance,predecessor\n");
    for (int vertex = 0; vertex < distances.length; vertex++) {
      String distance = distances[vertex] == UNREACHED ? "" : Long.toString(distances[vertex]);
      String predecessor =
          predecessors[vertex] < 0 ? "" : Long.toString(graph.id(predecessors[vertex]));
      csv.write(graph.id(vertex) + "," + distance + "," + predecessor + "\n");
    }
    csv.flush();
  }

  /**
   * A search over the tight arcs gives one tree whatever the thread timing, and no zero-weight
   * cycle.
   */
  private int[] predecessors() {
    int[] predecessors = new int[distances.length];
    Arrays.fill(predecessors, -1);
    int[] found = new int[distances.length];
    found[0] = source;
    for (int next = 0, count = 1; next < count; next++) {
      int tail = found[next];
      for (int arc = graph.firstArc(tail); arc < graph.firstArc(tail + 1); arc++) {
        int head = graph.head(arc);
        if (head != source
            && predecessors[head] < 0
            && distances[head] - distances[tail] == graph.weight(arc)) {
          predecessors[head] = tail;
          found[count++] = head;
        }
      }
    }
    return predecessors;
  }

  private void requireNeighboursReached(int vertex) {
    for (int arc = graph.firstArc(vertex); arc < graph.firstArc(vertex + 1); arc++) {
      if (distances[graph.head(arc)] == UNREACHED) {
        throw new ArithmeticException(
            "the distance to vertex " + graph.id(graph.head(arc)) + " overflows 64 bits");
      }
    }
  }

  private LongStream finite() {
    return Arrays.stream(distances).filter(distance -> distance != UNREACHED);
  }
}
