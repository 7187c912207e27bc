package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Turns the rows that a reader has understood into arcs, by the user's hints. */
final class Edges {
  static final int NO_WEIGHT = -1;

  final Lines lines;
  final Row row;
  final Hints hints;
  final ArcList arcs = new ArcList();
  final List<String> warnings = new ArrayList<>();

  private String weightColumn = "none";
  private boolean someDirected;
  private boolean someUndirected;

  Edges(Lines lines, Row row, Hints hints) {
    this.lines = lines;
    this.row = row;
    this.hints = hints;
  }

  /** Notes where the weights come from. */
  void weighBy(String column) {
    weightColumn = hints.unweighted() ? weightColumn : column;
  }

  /** Adds an edge, whose weight is in a field of the present row. */
  void add(int tail, int head, int weightField, boolean undirected) {
    boolean both = undirected || hints.undirected();
    someUndirected |= both;
    someDirected |= !both;
    addArc(tail, head, weightField);
    if (both && tail != head) {
      addArc(head, tail, weightField);
    }
  }

  /** Adds one arc of an undirected edge whose other arc has a row of its own. */
  void addHalf(int tail, int head, int weightField) {
    someUndirected = true;
    addArc(tail, head, weightField);
  }

  /** Reads an id of a format that counts its vertices from 1. */
  int fromOne(int field, int vertices) {
    int id = (int) row.whole(field, "vertex id", vertices);
    if (id == 0) {
      throw lines.error("there is a vertex 0, but this format counts from 1");
    }
    return id;
  }

  Reading finish(Format format, Graph graph) {
    String direction = !someUndirected ? "directed" : someDirected ? "mixed" : "undirected";
    return new Reading(graph, format, direction, weightColumn, List.copyOf(warnings));
  }

  private void addArc(int tail, int head, int field) {
    if (arcs.size() == ArcList.MAX_ARCS) {
      throw lines.error("there are more arcs than the limit of " + ArcList.MAX_ARCS);
    }
    long plain = (field == NO_WEIGHT || hints.unweighted()) ? 1 : row.plainAmount(field);
    if (plain >= 0) {
      arcs.add(tail, head, plain);
      return;
    }
    BigDecimal weight = row.decimal(field, "weight", "; --unweighted ignores the weights");
    if (weight.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw row.refuse(field, "weight", "is over the limit of " + Long.MAX_VALUE);
    } else if (weight.scale() > 0) {
      arcs.add(tail, head, weight);
    } else {
      arcs.add(tail, head, weight.longValueExact());
    }
  }
}
