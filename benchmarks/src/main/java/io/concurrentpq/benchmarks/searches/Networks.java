package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.GraphReader;
import io.concurrentpq.examples.graph.Graphs;
import io.concurrentpq.examples.graph.Hints;
import java.nio.file.Files;
import java.nio.file.Path;

/** The graphs that shortest paths are measured on. */
public final class Networks {

  /** DIMACS's road graph. It is not in the repository; {@code -Ddata=FOLDER} says where it is. */
  private static final Path NEW_YORK_FILE =
      Path.of(System.getProperty("data", "../shared/data"), "graphs", "USA-road-d.NY.gr.gz");

  private Networks() {}

  /** Returns the name of New York if its file is at hand, or else of generated streets. */
  public static String roads() {
    return Files.exists(NEW_YORK_FILE) ? "new-york" : "road";
  }

  /** A name such as {@code 5%} is the probability of an arc in the CHAMP paper's graph. */
  public static Graph named(String name) {
    return switch (name) {
      case "new-york" -> GraphReader.read(NEW_YORK_FILE, Hints.NONE).graph();
      case "road" -> Graphs.roadLike(500, 1);
      case "unweighted" -> Graphs.roadLike(500, 1).unweighted();
      case "streets" -> Graphs.roadLike(2000, 1);
      case "skewed" -> Graphs.skewed(1_000_000, 16_000_000, 1);
      case "small-skewed" -> Graphs.skewed(100_000, 1_600_000, 1);
      default -> Graphs.random(8_000, Double.parseDouble(name.replace("%", "")) / 100, 1);
    };
  }

  /** Returns what a reader knows the graph as. */
  public static String title(String name) {
    return switch (name) {
      case "new-york" -> "New York's roads, 264,000 crossings";
      case "road" -> "Generated streets, 250,000 crossings";
      case "streets" -> "Generated streets, 4 million crossings";
      case "skewed" -> "Skewed degrees, a million vertices, 16 million arcs";
      case "small-skewed" -> "Skewed degrees, 100,000 vertices, 1.6 million arcs";
      default -> name;
    };
  }

  /** In New York, the vertex that the file calls 30. */
  public static int source(String name) {
    return name.equals("new-york") ? 29 : 0;
  }
}
