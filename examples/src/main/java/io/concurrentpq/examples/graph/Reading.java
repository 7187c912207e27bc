package io.concurrentpq.examples.graph;

import java.util.List;

/**
 * A graph, and how its file was understood.
 *
 * @param direction {@code directed}, {@code undirected} or {@code mixed}
 * @param weightColumn the name or number of the column that gave the weights, or {@code none}
 * @param warnings what was read, but may not be what the file's author meant
 */
public record Reading(
    Graph graph, Format format, String direction, String weightColumn, List<String> warnings) {}
