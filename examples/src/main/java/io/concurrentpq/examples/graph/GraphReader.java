package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.nio.file.Path;

/** Reads a graph in DIMACS form or as an edge list, whichever its first line shows. */
public final class GraphReader {

  private GraphReader() {}

  public static Graph read(Path file) {
    try (Lines lines = Lines.open(file)) {
      Row row = new Row(lines);
      if (!row.next()) {
        throw lines.error("the file has no arcs");
      }
      return DimacsReader.recognises(row)
          ? new DimacsReader(lines, row).read()
          : EdgeListReader.read(lines, row);
    }
  }
}
