package io.concurrentpq.examples.graph;

import java.util.Arrays;
import java.util.Locale;

/** The kinds of graph file that can be read. */
public enum Format {
  DIMACS,
  MATRIX_MARKET,
  KONECT,
  METIS,
  /** An edge list or table, with or without a header. */
  EDGES;

  public static Format named(String name) {
    for (Format format : values()) {
      if (format.toString().equalsIgnoreCase(name)) {
        return format;
      }
    }
    throw new IllegalArgumentException(
        "unknown format '" + name + "'; choose from " + Arrays.toString(values()));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
