package io.concurrentpq.examples.graph;

import java.util.Arrays;

/** A directed graph in compressed rows. Vertices count from 0, in the order of their ids. */
public final class Graph {
  private final int[] firstArc;
  private final int[] heads;
  private final long[] weights;
  private final long[] ids;

  Graph(int[] firstArc, int[] heads, long[] weights, long[] ids) {
    this.firstArc = firstArc;
    this.heads = heads;
    this.weights = weights;
    this.ids = ids;
  }

  public int vertices() {
    return ids.length;
  }

  public int arcs() {
    return heads.length;
  }

  /** Returns the vertex's id as its file spells it. */
  public long id(int vertex) {
    return ids[vertex];
  }

  /** Returns the vertex with this id, or a negative number. */
  public int vertex(long id) {
    return Arrays.binarySearch(ids, id);
  }

  /** Returns this graph with every arc weighing 1. */
  public Graph unweighted() {
    long[] ones = new long[weights.length];
    Arrays.fill(ones, 1);
    return new Graph(firstArc, heads, ones, ids);
  }

  /** The arcs that leave {@code v} run from {@code firstArc(v)} up to {@code firstArc(v + 1)}. */
  int firstArc(int vertex) {
    return firstArc[vertex];
  }

  int head(int arc) {
    return heads[arc];
  }

  long weight(int arc) {
    return weights[arc];
  }
}
