package io.concurrentpq.examples.graph;

/**
 * A graph, and how its file was understood.
 *
 * @param direction {@code directed}, {@code undirected} or {@code mixed}
 * @param weightColumn the name or number of the column that gave the weights, or {@code none}
 */
public record Reading(Graph graph, Format format, String direction, String weightColumn) {}
