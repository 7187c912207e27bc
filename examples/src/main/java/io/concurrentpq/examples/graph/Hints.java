package io.concurrentpq.examples.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a graph file.
 *
 * @param format null to go by the content
 * @param columns the names or numbers of FROM, TO and perhaps WEIGHT; or none
 */
public record Hints(
    @Nullable Format format, List<String> columns, boolean undirected, boolean unweighted) {

  public static final Hints NONE = new Hints(null, List.of(), false, false);
}
