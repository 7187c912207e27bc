package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Collects arcs between arbitrary ids, numbering each id as it first appears. */
final class SparseArcs {
  private final Lines lines;
  private final ArcList arcs = new ArcList();

  /** Random, so that no file can make the ids collide. */
  private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

  /** An open-addressed table of an id's number plus one. */
  private int[] table = new int[1024];

  private long[] ids = new long[512];
  private int count;

  SparseArcs(Lines lines) {
    this.lines = lines;
  }

  void add(long tail, long head, long weight) {
    if (arcs.size() == ArcList.MAX_ARCS) {
      throw lines.error("there are more arcs than the limit of " + ArcList.MAX_ARCS);
    }
    arcs.add(number(tail), number(head), weight);
  }

  Graph toGraph() {
    if (count == 0) {
      throw lines.error("the file has no arcs");
    }
    long[] ascending = Arrays.copyOf(ids, count);
    Arrays.sort(ascending);
    int[] vertexOf = new int[count];
    for (int vertex = 0; vertex < count; vertex++) {
      vertexOf[number(ascending[vertex])] = vertex;
    }
    return arcs.toGraph(ascending, number -> vertexOf[number]);
  }

  private int number(long id) {
    int slot = find(id);
    if (table[slot] != 0) {
      return table[slot] - 1;
    }
    if (count == ArcList.MAX_VERTICES) {
      throw lines.error("there are more vertices than the limit of " + ArcList.MAX_VERTICES);
    }
    ids[count++] = id;
    table[slot] = count;
    if (count == ids.length) {
      ids = Arrays.copyOf(ids, 2 * count);
      table = new int[2 * ids.length];
      for (int i = 0; i < count; i++) {
        table[find(ids[i])] = i + 1;
      }
    }
    return count - 1;
  }

  private int find(long id) {
    long mixed = id * multiplier;
    int slot = (int) (((mixed ^ (mixed >>> 32)) * multiplier) >>> 33) & (table.length - 1);
    while (table[slot] != 0 && ids[table[slot] - 1] != id) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }
}
